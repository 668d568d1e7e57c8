"""A marked set with every item's value in one array."""

from abc import abstractmethod
from collections.abc import Sequence
from functools import lru_cache, partial
from random import Random

import numpy as np

from problems.recurrences import Recurrence, Split, Subproblem
from solvers.host.compiled import Array, kernel
from solvers.hybrid.marked_sets.base import MarkedSet, MarkedSets
from solvers.hybrid.marked_sets.held_values import held_chances, list_of
from solvers.hybrid.plan import Search
from solvers.hybrid.rounds.base import Kind
from solvers.kernels.subsets import gather, rank_of, spread, subset_at
from solvers.run import Run

_BLOCK = 4096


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
def grouped(values: Array, infinite: int) -> tuple[Array, Array]:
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
def chance_of_sum_below(early: tuple[Array, Array], late: tuple[Array, Array], threshold: int) -> float:
    """Each of two searches ends with one of some values, in rising order, with the chances beside them."""
    fitting, late_total, chance = 0, 0.0, 0.0
    for group in range(len(early[0]) - 1, -1, -1):
        while fitting < len(late[0]) and early[0][group] + late[0][fitting] < threshold:
            late_total += late[1][fitting]
            fitting += 1
        chance += early[1][group] * late_total
    return chance


class ListedMarkedSet(MarkedSet):
    """`values` is indexed by the first part's rank within `jobs`, and then by the boundary state."""

    def __init__(self, values: Array, infinite: int, jobs: int, first: int) -> None:
        self._values, self._infinite, self._jobs, self._first = values.ravel(), infinite, jobs, first
        self._by_split = values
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
        value = self._by_split[rank_of(gather(split.first, self._jobs)), *split.boundary]
        return int(value) < min(threshold, self._infinite)

    def draw_marked(self, threshold: int, rng: Random) -> Split:
        return self._marked_split(rng.randrange(self.marked(threshold)))

    def every_marked(self, threshold: int, rng: Random) -> list[Split]:
        return [self._marked_split(wanted) for wanted in range(self.marked(threshold))]

    def value_counts(self) -> tuple[Array, Array]:
        return grouped(self._values.astype(np.int64), self._infinite)

    def _marked_split(self, wanted: int) -> Split:
        item = _marked_rank(self._values, self._counts, self._threshold, wanted)
        rank, *boundary = map(int, np.unravel_index(item, self._by_split.shape))
        return Split(spread(subset_at(rank, self._first), self._jobs), tuple(boundary))


class ListedMarkedSets(MarkedSets):
    """For a recurrence whose parts' values add up, so that its two inner searches are independent."""

    def __init__(self, recurrence: Recurrence, run: Run) -> None:
        self._recurrence, self._run = recurrence, run
        self._cached = lru_cache(maxsize=256)(self._build)
        self._outcomes = lru_cache(maxsize=256)(self._inner_outcomes)

    @abstractmethod
    def _build(self, subproblem: Subproblem, first: int) -> ListedMarkedSet: ...

    def of(self, subproblem: Subproblem, first: int, kind: Kind) -> ListedMarkedSet:
        return self._cached(subproblem, first)

    def inner_chances(self, top: Search, splits: Sequence[Split], threshold: int) -> list[float]:
        chances = []
        for split in splits:
            halves: list[Subproblem] = []
            self._recurrence.combine(self._recurrence.whole(0), split, partial(_noted, halves))
            early, late = map(self._outcomes, top.inner, halves)
            chances.append(chance_of_sum_below(early, late, threshold))
        return chances

    def _inner_outcomes(self, search: Search, half: Subproblem) -> tuple[Array, Array]:
        values, counts = self._cached(half, search.first).value_counts()
        return values, held_chances(counts, float(search.domain), list_of(search))


def _noted(asked: list[Subproblem], part: Subproblem) -> int:
    asked.append(part)
    return 0
