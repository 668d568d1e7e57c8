"""The (subset, share) pairs of the composed recurrence, counted from the two parts' Pareto fronts.

A cell pairs a step of the first part's front with a step of the second part's front from that makespan.
For any ε, the shares in a cell are an interval, and all have the same value. An existence search needs only
coarse cells, which join all steps of the second front and keep its least cost.
"""

import math
from collections.abc import Callable
from functools import lru_cache, partial
from random import Random
from typing import Any

import numpy as np

from problems.models import INFINITE
from problems.recurrences import Split, Subproblem
from problems.recurrences.composed import Composed
from solvers.host.compiled import Array, kernel, next_subset, stopped
from solvers.hybrid.marked_sets import MARKED_SETS
from solvers.hybrid.marked_sets.base import MarkedSet, MarkedSets, yes_counts
from solvers.hybrid.rounds.base import Kind
from solvers.kernels.fronts import doubled, fronts_bytes
from solvers.kernels.job_matrix import job_matrix
from solvers.kernels.labels.single_machine import jobs_in, subset_fronts
from solvers.kernels.least_cost import in_smith_order, least_cost
from solvers.kernels.subsets import slices, spread, subset_at
from solvers.run import Run

_FIRST, _SHARE_FROM, _SHARE_TO, _REST_FROM, _REST_TO, _VALUE = range(6)


@kernel
def _step_end(labels: Array, begin: int, end: int, row: int) -> int:
    """The largest cost bound under which this label is still the earliest of its front."""
    last = INFINITE
    for other in range(begin, end):
        if labels[other, 1] > labels[row, 1]:
            last = min(last, labels[other, 1] - 1)
    return last


@kernel
def _set_cell(cells: Array, row: int, values: tuple[int, int, int, int, int, int]) -> None:
    for column in range(len(values)):
        cells[row, column] = values[column]


@kernel
def _coarse_cells(
    jobs: Array,
    parent: int,
    early: tuple[Array, Array],
    size: int,
    ranks: tuple[int, int],
    may_wait: bool,
    is_priced: bool,
    stop: Array,
) -> Array:
    """One cell for each step of a first part's front. Its value is only that part's end."""
    offsets, labels = early
    cells, count = np.empty((2 * (ranks[1] - ranks[0]), 6), dtype=np.int64), 0
    subset, seen = subset_at(ranks[0], size), np.zeros((1 << (len(jobs) - size), 3), dtype=np.int64)
    for _ in range(ranks[0], ranks[1]):
        if stopped(stop):
            break
        second = in_smith_order(jobs_in(jobs, ((1 << len(jobs)) - 1) ^ subset)) if is_priced else jobs
        for row in range(offsets[subset], offsets[subset + 1]):
            if count == len(cells):
                cells = doubled(cells)
            end, share_to = labels[row, 0], _step_end(labels, offsets[subset], offsets[subset + 1], row)
            rest = least_cost(second, end, may_wait, seen, count + 1, stop) if is_priced else 0
            _set_cell(cells, count, (spread(subset, parent), labels[row, 1], share_to, rest, INFINITE, end))
            count += 1
        subset = next_subset(subset)
    return cells[:count]


@kernel
def _refined(jobs: Array, parent: int, coarse: Array, stop: Array) -> Array:
    """Part each coarse cell by the steps of the second part's front.

    `jobs` are those of the whole instance.
    """
    cells, count = np.empty((2 * len(coarse), 6), dtype=np.int64), 0
    start = np.zeros(2, dtype=np.int64)
    for cell in coarse:
        second, start[0] = jobs_in(jobs, parent ^ cell[_FIRST]), cell[_VALUE]
        offsets, later, _ = subset_fronts(second, start, len(second), stop)
        for row in range(offsets[-2], offsets[-1]):
            if count == len(cells):
                cells = doubled(cells)
            rest_to = _step_end(later, offsets[-2], offsets[-1], row)
            shares = cell[_SHARE_FROM], cell[_SHARE_TO], later[row, 1], rest_to
            _set_cell(cells, count, (cell[_FIRST], *shares, later[row, 0]))
            count += 1
    return cells[:count]


@kernel
def _shares(cells: Array, cell: int, goal: int, threshold: int) -> tuple[int, int]:
    """A cell's marked shares, as a range."""
    low = max(cells[cell, _SHARE_FROM], goal - cells[cell, _REST_TO])
    high = min(cells[cell, _SHARE_TO], goal - cells[cell, _REST_FROM]) + 1
    return low, max(low, high) if cells[cell, _VALUE] < threshold else low


@kernel
def _running_counts(cells: Array, goal: int, threshold: int) -> Array:
    # A count can pass 2^63, so these are floats, which are exact to 2^53.
    counts = np.zeros(len(cells) + 1)
    for cell in range(len(cells)):
        low, high = _shares(cells, cell, goal, threshold)
        counts[cell + 1] = counts[cell] + (high - low)
    return counts


@kernel
def _holds(cells: Array, first: int, share: int, goal: int, threshold: int) -> bool:
    cell, above = 0, len(cells)
    while cell < above:
        middle = (cell + above) // 2
        cell, above = (middle + 1, above) if cells[middle, _FIRST] < first else (cell, middle)
    while cell < len(cells) and cells[cell, _FIRST] == first:
        low, high = _shares(cells, cell, goal, threshold)
        if low <= share < high:
            return True
        cell += 1
    return False


class ComposedMarkedSet(MarkedSet):
    def __init__(self, cells: Array, goal: int) -> None:
        self._cells, self._goal = cells, goal
        self._threshold, self._marked = -1, 0

    def any_marked(self, threshold: int) -> bool:
        return self.marked(threshold) > 0

    def marked(self, threshold: int) -> int:
        if threshold != self._threshold:
            self._threshold, self._counts = threshold, _running_counts(self._cells, self._goal, threshold)
            self._marked = int(self._counts[-1])
        return self._marked

    def is_marked(self, split: Split, threshold: int) -> bool:
        return _holds(self._cells, split.first, split.boundary[0], self._goal, threshold)

    def draw_marked(self, threshold: int, rng: Random) -> Split:
        return self._split_at((1 - rng.random()) * self.marked(threshold), threshold, rng)

    def value_counts(self) -> tuple[Array, Array]:
        counts = np.diff(_running_counts(self._cells, self._goal, INFINITE))
        values, groups = np.unique(self._cells[counts > 0, _VALUE], return_inverse=True)
        return values, np.bincount(groups, counts[counts > 0], len(values)).astype(np.float64)

    def _split_at(self, wanted: float, threshold: int, rng: Random) -> Split:
        cell = int(self._counts.searchsorted(wanted)) - 1
        share = rng.randrange(*_shares(self._cells, cell, self._goal, threshold))
        return Split(int(self._cells[cell, _FIRST]), (share,))


class CoarseMarkedSet(ComposedMarkedSet):
    """Every item with a schedule has the value 0 here, so the only thresholds are 0 and INFINITE."""

    def __init__(self, cells: Array, goal: int, refine: Callable[[Array], Array]) -> None:
        super().__init__(cells, goal)
        self._refine = refine

    def value_counts(self) -> tuple[Array, Array]:
        return yes_counts(self)

    def _split_at(self, wanted: float, threshold: int, rng: Random) -> Split:
        """Any share of the coarse cell would do.

        Refining it gives each seed the same draw as fine cells do.
        """
        cell = int(self._counts.searchsorted(wanted)) - 1
        fine = ComposedMarkedSet(self._refine(self._cells[cell : cell + 1]), self._goal)
        return fine._split_at(min(wanted - self._counts[cell], fine.marked(threshold)), threshold, rng)


@MARKED_SETS.add
class ComposedMarkedSets(MarkedSets):
    def __init__(self, recurrence: Composed, run: Run) -> None:
        self._jobs, self._run = job_matrix(recurrence.model), run
        self._everything = recurrence.whole(0).jobs
        self._may_wait = not (recurrence.model.deadline or recurrence.model.predecessors)
        # Cells do not depend on ε, so those of the top search serve every step of the scan.
        self._top_cells = lru_cache(maxsize=1)(self._build_cells)
        self._inner_cells = lru_cache(maxsize=1024)(self._build_cells)

    @staticmethod
    def bytes_for(recurrence: Any, n: int) -> int:
        return fronts_bytes(n, 2) + 4 * 48 * math.comb(n, n // 2)

    def of(self, subproblem: Subproblem, first: int, kind: Kind) -> ComposedMarkedSet:
        jobs, (start,), (goal,) = subproblem
        cells = (self._top_cells if jobs == self._everything else self._inner_cells)(jobs, start, first, kind)
        if kind == "minimum":
            return ComposedMarkedSet(cells, goal)
        return CoarseMarkedSet(cells, goal, partial(self._refine, jobs))

    def _refine(self, parent: int, coarse: Array) -> Array:
        cells = _refined(self._jobs, parent, coarse, self._run.stop)
        self._run.check()
        return cells

    def _build_cells(self, parent: int, start: int, first: int, kind: Kind) -> Array:
        jobs, stop, is_coarse = jobs_in(self._jobs, parent), self._run.stop, kind == "existence"
        early = subset_fronts(jobs, np.array([start, 0]), first, stop)[:2]

        def cells(ranks: tuple[int, int]) -> Array:
            coarse = _coarse_cells(jobs, parent, early, first, ranks, self._may_wait, is_coarse, stop)
            return coarse if is_coarse else self._refine(parent, coarse)

        return np.concatenate(self._run.map(cells, slices(math.comb(len(jobs), first), 1024)))
