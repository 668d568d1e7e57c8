"""One piece: the best cut of some jobs among those that put the chosen pinned jobs first.

A piece holds only plain data, so any process can work on it.
"""

import itertools
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from problems.models import members
from problems.recurrences import Recurrence
from solvers.classical.buckets.frontier import JOIN, LOAD, STORE, least_sum, over_layer
from solvers.classical.buckets.scheme import Scheme
from solvers.host.compiled import Array
from solvers.kernels.passes import Pass, passes_for
from solvers.kernels.passes.layers import Layer, Layers
from solvers.run import Run


class Stretch(NamedTuple):
    """Jobs that lie together in the schedule, between two sets whose values are known."""

    jobs: tuple[int, ...]
    before: int = 0
    after: int = 0
    # None stands for the value of the empty set.
    before_value: int | None = None
    after_value: int | None = None

    def parts(self, cut: "Cut") -> tuple["Stretch", "Stretch"]:
        """The second side counts on the cut's very value, so the first is held to it."""
        second = _mask(self.jobs) ^ cut.first
        return (
            self._replace(jobs=(*members(cut.first),), after=self.after | second, after_value=-cut.value),
            self._replace(jobs=(*members(second),), before=self.before | cut.first, before_value=cut.value),
        )


class Cut(NamedTuple):
    """The jobs that go first, and their forward value. Cuts compare by their worth, and never tie."""

    worth: int
    first: int
    value: int


class Piece(NamedTuple):
    recurrence: Recurrence
    objective: int
    stretch: Stretch
    # The stretch's last jobs are the pinned ones. These are those of them that go first.
    early: tuple[int, ...]
    # A piece that runs forward only has the last value of all for its worth, and finds no cut.
    is_one_way: bool = False


class Solved(NamedTuple):
    cut: Cut
    operations: int
    words: int


def _mask(jobs: Sequence[int]) -> int:
    return sum(1 << job for job in jobs)


def early_choices(stretch: Stretch, pinned: int) -> Iterator[tuple[int, ...]]:
    return itertools.combinations(stretch.jobs[len(stretch.jobs) - 2 * pinned :], pinned)


class _Work:
    """All of a piece's memory is one array: the frontier, and then layers that take its two ends in turn."""

    def __init__(self, piece: Piece, run: Run, advance: Callable[[int], None]) -> None:
        passes, whole = passes_for(piece.recurrence, run), piece.recurrence.whole(piece.objective)
        self.piece, self.run, self._advance, self.operations = piece, run, advance, 0
        self.forward, self.backward = passes.forward(whole), passes.backward(whole)
        scheme = Scheme(len(piece.stretch.jobs), len(piece.early))
        self.words = np.empty(scheme.words, dtype=passes.word)
        self.frontier = self.words[: scheme.frontier_words]
        self.beside_frontier = self.words[scheme.frontier_words :]

    def layers(self, one: Pass, largest: int, words: Array) -> Iterator[Layer]:
        """The largest lies at the front of `words`."""
        layers = Layers(
            one, self.run, lambda size, count: words[-count:] if (largest - size) % 2 else words[:count]
        )
        for layer in layers.up_to(largest):
            self._advance(layer.size * len(layer.values))
            yield layer
        self.operations += layers.operations

    def from_the_start(self, jobs: Sequence[int]) -> Pass:
        return self.forward.over(jobs, self.piece.stretch.before, self.piece.stretch.before_value)

    def from_the_end(self, jobs: Sequence[int]) -> Pass:
        return self.backward.over(jobs, self.piece.stretch.after, self.piece.stretch.after_value)

    def to_the_middle(self) -> Cut:
        jobs = self.piece.stretch.jobs
        if self.piece.is_one_way:
            *_, everything = self.layers(self.from_the_start(jobs), len(jobs), self.words)
            return Cut(int(everything.values[0]), 0, 0)
        *_, early = self.layers(self.from_the_start(jobs), len(jobs) - len(jobs) // 2, self.words)
        *_, late = self.layers(self.from_the_end(jobs), len(jobs) // 2, self.beside_frontier)
        worth, index = least_sum(early.values, late.values)
        return Cut(
            worth, _mask([jobs[at] for at in members(early.subset_at(index))]), int(early.values[index])
        )

    def across_the_frontier(self) -> Cut:
        jobs, early = self.piece.stretch.jobs, self.piece.early
        free, all_pinned = jobs[: -2 * len(early)], (1 << len(early)) - 1
        late, size = [job for job in jobs[len(free) :] if job not in early], len(jobs) - len(early)
        for layer in self.layers(self.from_the_start([*free, *early]), size, self.beside_frontier):
            over_layer(STORE, layer, all_pinned, self.frontier, self.run)
        if self.piece.is_one_way:
            onward = self.forward.over([*free, *late], self.piece.stretch.before | _mask(early))
            for layer in self.layers(onward, size, self.beside_frontier):
                over_layer(LOAD, layer, 0, self.frontier, self.run)
            return Cut(int(layer.values[0]), _mask(early), 0)
        backward = self.layers(self.from_the_end([*free, *late]), size, self.beside_frontier)
        worth, last = min(over_layer(JOIN, layer, all_pinned, self.frontier, self.run) for layer in backward)
        first = len(self.frontier) - 1 ^ last
        return Cut(worth, _mask([*early, *(free[at] for at in members(first))]), int(self.frontier[first]))


def solve_piece(piece: Piece, run: Run, advance: Callable[[int], None] = lambda operations: None) -> Solved:
    """`advance` is told of the operations as they are done."""
    work = _Work(piece, run, advance)
    cut = work.across_the_frontier() if piece.early else work.to_the_middle()
    return Solved(cut, work.operations, len(work.words))
