"""The (subset, share) pairs of the composed recurrence, counted from the two parts' Pareto fronts.

A cell pairs a step of the first part's front with a step of the second part's front from that makespan.
For any ε, the shares in a cell are an interval, and all have the same value.
"""

import math
from functools import lru_cache
from random import Random

import numpy as np

from problems.models import INFINITE
from problems.recurrences import Split, Subproblem
from problems.recurrences.composed import Composed
from solvers.compiled import Array, job_matrix, kernel, next_subset, stopped
from solvers.kernels.fronts import doubled, fronts_bytes, jobs_in, subset_fronts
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
def _cells(
    jobs: Array, parent: int, offsets: Array, labels: Array, size: int, begin: int, end: int, stop: Array
) -> Array:
    cells, count = np.empty((2 * (end - begin), 6), dtype=np.int64), 0
    start, subset = np.zeros(2, dtype=np.int64), subset_at(begin, size)
    for _ in range(begin, end):
        if stopped(stop):
            break
        second = jobs_in(jobs, False, ((1 << len(jobs)) - 1) ^ subset)
        for row in range(offsets[subset], offsets[subset + 1]):
            start[0] = labels[row, 0]
            later_offsets, later, _ = subset_fronts(second, False, start, len(second), stop)
            for later_row in range(later_offsets[-2], later_offsets[-1]):
                if count == len(cells):
                    cells = doubled(cells)
                cells[count, _FIRST] = spread(subset, parent)
                cells[count, _SHARE_FROM] = labels[row, 1]
                cells[count, _SHARE_TO] = _step_end(labels, offsets[subset], offsets[subset + 1], row)
                cells[count, _REST_FROM] = later[later_row, 1]
                cells[count, _REST_TO] = _step_end(later, later_offsets[-2], later_offsets[-1], later_row)
                cells[count, _VALUE] = later[later_row, 0]
                count += 1
        subset = next_subset(subset)
    return cells[:count]


@kernel
def _shares(cells: Array, cell: int, bound: int, threshold: int) -> tuple[int, int]:
    """A cell's marked shares, as a range."""
    low = max(cells[cell, _SHARE_FROM], bound - cells[cell, _REST_TO])
    high = min(cells[cell, _SHARE_TO], bound - cells[cell, _REST_FROM]) + 1
    return low, max(low, high) if cells[cell, _VALUE] < threshold else low


@kernel
def _running_counts(cells: Array, bound: int, threshold: int) -> Array:
    # A count can pass 2^63, so these are floats, which are exact to 2^53.
    counts = np.zeros(len(cells) + 1)
    for cell in range(len(cells)):
        low, high = _shares(cells, cell, bound, threshold)
        counts[cell + 1] = counts[cell] + (high - low)
    return counts


@kernel
def _holds(cells: Array, first: int, share: int, bound: int, threshold: int) -> bool:
    cell, above = 0, len(cells)
    while cell < above:
        middle = (cell + above) // 2
        cell, above = (middle + 1, above) if cells[middle, _FIRST] < first else (cell, middle)
    while cell < len(cells) and cells[cell, _FIRST] == first:
        low, high = _shares(cells, cell, bound, threshold)
        if low <= share < high:
            return True
        cell += 1
    return False


class ComposedLandscape:
    def __init__(self, cells: Array, bound: int) -> None:
        self._cells, self._bound = cells, bound
        self._threshold, self._marked = -1, 0

    def any_marked(self, threshold: int) -> bool:
        return self.marked(threshold) > 0

    def marked(self, threshold: int) -> int:
        if threshold != self._threshold:
            self._threshold, self._counts = threshold, _running_counts(self._cells, self._bound, threshold)
            self._marked = int(self._counts[-1])
        return self._marked

    def is_marked(self, split: Split, threshold: int) -> bool:
        return _holds(self._cells, split.first, split.guess[0], self._bound, threshold)

    def draw_marked(self, threshold: int, rng: Random) -> Split:
        wanted = (1 - rng.random()) * self.marked(threshold)
        cell = int(self._counts.searchsorted(wanted)) - 1
        share = rng.randrange(*_shares(self._cells, cell, self._bound, threshold))
        return Split(int(self._cells[cell, _FIRST]), (share,))


class ComposedLandscapes:
    estimated = False

    def __init__(self, recurrence: Composed, run: Run) -> None:
        self._jobs, self._run = job_matrix(recurrence.model), run
        self._everything = recurrence.whole(0).jobs
        # Cells do not depend on ε, so those of the top search serve every step of the scan.
        self._top_cells = lru_cache(maxsize=1)(self._build_cells)
        self._inner_cells = lru_cache(maxsize=1024)(self._build_cells)

    @staticmethod
    def bytes_for(recurrence: Composed, n: int) -> int:
        return fronts_bytes(n, 2) + 4 * 48 * math.comb(n, n // 2)

    def of(self, subproblem: Subproblem, first: int) -> ComposedLandscape:
        cells = self._top_cells if subproblem.jobs == self._everything else self._inner_cells
        return ComposedLandscape(cells(subproblem.jobs, subproblem.start[0], first), subproblem.bound[0])

    def _build_cells(self, parent: int, start: int, first: int) -> Array:
        jobs, stop = jobs_in(self._jobs, False, parent), self._run.stop
        offsets, labels, _ = subset_fronts(jobs, False, np.array([start, 0]), first, stop)
        pieces = slices(math.comb(len(jobs), first), 1024)
        return np.concatenate(
            self._run.map(lambda piece: _cells(jobs, parent, offsets, labels, first, *piece, stop), pieces)
        )


LANDSCAPES = ComposedLandscapes
