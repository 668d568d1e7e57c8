"""Every split's value under the additive recurrence, from one forward and one backward subset table."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from problems.models import INFINITE
from problems.recurrences import Split, Subproblem
from problems.recurrences.additive import Additive
from solvers.host.compiled import Array, kernel, next_subset, stopped
from solvers.hybrid.marked_sets import MARKED_SETS
from solvers.hybrid.marked_sets.held_values import held_chances, list_of
from solvers.hybrid.marked_sets.listed import ListedMarkedSet, ListedMarkedSets, chance_of_sum_below, grouped
from solvers.hybrid.plan import Search
from solvers.kernels.additive import fill, fill_plain, mirrored, starting_at, word_for
from solvers.kernels.job_matrix import P, job_matrix
from solvers.kernels.labels.single_machine import jobs_in
from solvers.kernels.subsets import BINOMIALS, slices, subset_at
from solvers.run import Run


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
def _outcomes(jobs: Array, first: int, iterations: Array) -> tuple[Array, Array]:
    """The values that one inner search on these jobs may end with, and their chances."""
    table = np.empty(1 << len(jobs), dtype=np.int64)
    values = np.zeros(BINOMIALS[len(jobs), first], dtype=np.int64)
    fill_plain(table, jobs, first, INFINITE)
    _add_layer(values, table, first, 0, len(values), 0, INFINITE)
    fill_plain(table, mirrored(jobs), len(jobs) - first, INFINITE)
    _add_layer(values, table, first, 0, len(values), len(table) - 1, INFINITE)
    distinct, counts = grouped(values, INFINITE)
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
        first = jobs_in(jobs, firsts[index])
        second = jobs_in(jobs, ((1 << len(jobs)) - 1) ^ firsts[index])
        early = _outcomes(first, sizes[0], lists[0])
        late = _outcomes(starting_at(second, first[:, P].sum()), sizes[1], lists[1])
        chances[index] = chance_of_sum_below(early, late, threshold)
    return chances


@MARKED_SETS.add
class AdditiveMarkedSets(ListedMarkedSets):
    most_splits = 256

    def __init__(self, recurrence: Additive, run: Run) -> None:
        super().__init__(recurrence, run)
        self._jobs = job_matrix(recurrence.model)
        self._word, self._infinite = word_for(recurrence.model)

    @staticmethod
    def bytes_for(recurrence: Any, n: int) -> int:
        return (2**n + math.comb(n, n // 2)) * np.dtype(word_for(recurrence.model)[0]).itemsize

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

    def _build(self, subproblem: Subproblem, first: int) -> ListedMarkedSet:
        jobs = starting_at(jobs_in(self._jobs, subproblem.jobs), subproblem.start[0])
        table = np.empty(1 << len(jobs), dtype=self._word)
        values = np.zeros(math.comb(len(jobs), first), dtype=self._word)
        for direction, size, flip in ((jobs, first, 0), (mirrored(jobs), len(jobs) - first, len(table) - 1)):
            fill(table, direction, size, self._infinite, self._run)

            def add(piece: tuple[int, int], flip: int = flip) -> None:
                _add_layer(values, table, first, *piece, flip, self._infinite)

            self._run.map(add, slices(len(values), 1 << 20))
        return ListedMarkedSet(values, self._infinite, subproblem.jobs, first)
