"""Every split's value under the additive recurrence, from one forward and one backward subset table."""

import math
from functools import lru_cache
from random import Random

import numpy as np

from problems.recurrences import Split, Subproblem
from problems.recurrences.additive import Additive
from solvers.compiled import Array, job_matrix, kernel, next_subset
from solvers.kernels.additive import fill, mirrored, starting_at, word_for
from solvers.kernels.fronts import jobs_in
from solvers.kernels.subsets import gather, rank_of, slices, spread, subset_at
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


class AdditiveLandscape:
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
        wanted = rng.randrange(self.marked(threshold))
        rank = _marked_rank(self._values, self._counts, self._threshold, wanted)
        return Split(spread(subset_at(rank, self._first), self._jobs))


class AdditiveLandscapes:
    estimated = False

    def __init__(self, recurrence: Additive, run: Run) -> None:
        self._jobs, self._run = job_matrix(recurrence.model), run
        self._word, self._infinite = word_for(recurrence.model)
        self.of = lru_cache(maxsize=256)(self._build)

    @staticmethod
    def bytes_for(recurrence: Additive, n: int) -> int:
        return (2**n + math.comb(n, n // 2)) * np.dtype(word_for(recurrence.model)[0]).itemsize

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
