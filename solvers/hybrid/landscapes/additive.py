"""Every split's value under the additive recurrence, from one forward and one backward subset table."""

import math
from collections.abc import Sequence
from functools import lru_cache
from random import Random
from typing import Any

import numpy as np

from problems.models import INFINITE
from problems.recurrences import Split, Subproblem
from problems.recurrences.additive import Additive
from solvers.compiled import Array, P, job_matrix, kernel, next_subset, stopped
from solvers.hybrid.landscapes.base import Landscape, Landscapes
from solvers.hybrid.landscapes.held_values import held_chances, list_of
from solvers.hybrid.plan import Search
from solvers.hybrid.schedule import Kind
from solvers.kernels.additive import fill, fill_plain, mirrored, starting_at, word_for
from solvers.kernels.fronts import jobs_in
from solvers.kernels.subsets import BINOMIALS, gather, rank_of, slices, spread, subset_at
from solvers.run import Run

_BLOCK = 4096


@kernel
def _add_layer(
    values: Array, table: Array, size: int, begin: int, end: int, flip: int, infinite: int
) -> None:
    """Add to each split's value the entry of its first part, or with `flip`, of the rest."""
    subset = subset_at(begin, size)
    for rank in range(begin, end):
        values[rank] = min(infinite, values[rank] + table[subset ^ flip])
        subset = next_subset(subset)


@kernel
def _running_counts(values: Array, threshold: int) -> Array:
    """How many values lie below the threshold, up to the end of each block."""
    counts = np.empty((len(values) + _BLOCK - 1) // _BLOCK, dtype=np.int64)
    limit, total = values.dtype.type(threshold), 0
    for index in range(len(counts)):
        block = values[index * _BLOCK : (index + 1) * _BLOCK]
        for place in range(len(block)):
            total += block[place] < limit
        counts[index] = total
    return counts


@kernel
def _marked_rank(values: Array, counts: Array, threshold: int, wanted: int) -> int:
    block = 0
    while counts[block] <= wanted:
        block += 1
    rank, seen = block * _BLOCK - 1, counts[block - 1] if block else 0
    while seen <= wanted:
        rank += 1
        seen += values[rank] < threshold
    return rank


@kernel
def _grouped(values: Array, infinite: int) -> tuple[Array, Array]:
    distinct, counts, groups = np.sort(values), np.zeros(len(values)), 0
    for value in distinct:
        if value >= infinite:
            break
        if not groups or value != distinct[groups - 1]:
            distinct[groups] = value
            groups += 1
        counts[groups - 1] += 1
    return distinct[:groups], counts[:groups]


@kernel
def _outcomes(jobs: Array, first: int, iterations: Array) -> tuple[Array, Array]:
    """The values that one inner search on these jobs may end with, and their chances."""
    table, values = (
        np.empty(1 << len(jobs), dtype=np.int64),
        np.zeros(BINOMIALS[len(jobs), first], dtype=np.int64),
    )
    fill_plain(table, jobs, first, INFINITE)
    _add_layer(values, table, first, 0, len(values), 0, INFINITE)
    fill_plain(table, mirrored(jobs), len(jobs) - first, INFINITE)
    _add_layer(values, table, first, 0, len(values), len(table) - 1, INFINITE)
    distinct, counts = _grouped(values, INFINITE)
    return distinct, held_chances(counts, float(len(values)), iterations)


@kernel
def _inner_chances(
    jobs: Array,
    firsts: Array,
    sizes: tuple[int, int],
    lists: tuple[Array, Array],
    threshold: int,
    stop: Array,
) -> Array:
    """For each first half: the chance that the two halves' searches end with a sum below the threshold."""
    chances = np.zeros(len(firsts))
    for index in range(len(firsts)):
        if stopped(stop):
            break
        first, second = (
            jobs_in(jobs, False, firsts[index]),
            jobs_in(jobs, False, ((1 << len(jobs)) - 1) ^ firsts[index]),
        )
        early, early_chances = _outcomes(first, sizes[0], lists[0])
        late, late_chances = _outcomes(starting_at(second, first[:, P].sum()), sizes[1], lists[1])
        fitting, late_total = 0, 0.0
        for group in range(len(early) - 1, -1, -1):
            while fitting < len(late) and early[group] + late[fitting] < threshold:
                late_total += late_chances[fitting]
                fitting += 1
            chances[index] += early_chances[group] * late_total
    return chances


class AdditiveLandscape(Landscape):
    def __init__(self, values: Array, infinite: int, jobs: int, first: int) -> None:
        self._values, self._infinite, self._jobs, self._first = values, infinite, jobs, first
        self._threshold, self._counts = -1, np.zeros(1, dtype=np.int64)
        self._least = int(values.min())

    def any_marked(self, threshold: int) -> bool:
        return self._least < min(threshold, self._infinite)

    def marked(self, threshold: int) -> int:
        if min(threshold, self._infinite) != self._threshold:
            self._threshold = min(threshold, self._infinite)
            self._counts = _running_counts(self._values, self._threshold)
        return int(self._counts[-1])

    def is_marked(self, split: Split, threshold: int) -> bool:
        return int(self._values[rank_of(gather(split.first, self._jobs))]) < min(threshold, self._infinite)

    def draw_marked(self, threshold: int, rng: Random) -> Split:
        return self._marked_split(rng.randrange(self.marked(threshold)))

    def every_marked(self, threshold: int, rng: Random) -> list[Split]:
        return [self._marked_split(wanted) for wanted in range(self.marked(threshold))]

    def value_counts(self) -> tuple[Array, Array]:
        return _grouped(self._values.astype(np.int64), self._infinite)

    def _marked_split(self, wanted: int) -> Split:
        rank = _marked_rank(self._values, self._counts, self._threshold, wanted)
        return Split(spread(subset_at(rank, self._first), self._jobs))


class AdditiveLandscapes(Landscapes):
    most_splits = 256

    def __init__(self, recurrence: Additive, run: Run) -> None:
        self._jobs, self._run = job_matrix(recurrence.model), run
        self._word, self._infinite = word_for(recurrence.model)
        self._cached = lru_cache(maxsize=256)(self._build)

    @staticmethod
    def bytes_for(recurrence: Any, n: int) -> int:
        return (2**n + math.comb(n, n // 2)) * np.dtype(word_for(recurrence.model)[0]).itemsize

    def of(self, subproblem: Subproblem, first: int, kind: Kind) -> AdditiveLandscape:
        return self._cached(subproblem, first)

    def inner_chances(self, top: Search, splits: Sequence[Split], threshold: int) -> list[float]:
        early, late = top.inner
        firsts, lists = np.array([split.first for split in splits]), (list_of(early), list_of(late))

        def chances(piece: tuple[int, int]) -> Array:
            return _inner_chances(
                self._jobs, firsts[slice(*piece)], (early.first, late.first), lists, threshold, self._run.stop
            )

        # Below some twenty jobs, handing work to a thread costs more than the work.
        return np.concatenate(
            self._run.map(chances, slices(len(firsts), 16 if top.size > 18 else len(firsts)))
        ).tolist()

    def _build(self, subproblem: Subproblem, first: int) -> AdditiveLandscape:
        jobs = starting_at(jobs_in(self._jobs, False, subproblem.jobs), subproblem.start[0])
        table = np.empty(1 << len(jobs), dtype=self._word)
        values = np.zeros(math.comb(len(jobs), first), dtype=self._word)
        for direction, size, flip in ((jobs, first, 0), (mirrored(jobs), len(jobs) - first, len(table) - 1)):
            fill(table, direction, size, self._infinite, self._run)

            def add(piece: tuple[int, int], flip: int = flip) -> None:
                _add_layer(values, table, first, *piece, flip, self._infinite)

            self._run.map(add, slices(len(values), 1 << 20))
        return AdditiveLandscape(values, self._infinite, subproblem.jobs, first)


LANDSCAPES = AdditiveLandscapes
