"""Tables that are built as dense rows, one start at a time."""

import itertools
from abc import abstractmethod
from functools import partial
from typing import Any, ClassVar

import numpy as np

from problems.models import INFINITE, members
from problems.recurrences import Place, Subproblem
from problems.recurrences.base import subset_counts
from solvers.host.compiled import Array, kernel
from solvers.hybrid.tables.base import Built, SubsetTable
from solvers.kernels.dense.base import DenseRows
from solvers.kernels.fronts import order_of
from solvers.kernels.labels import labels_of

# Python spends this much on each start of a built table, beside its entries.
_BYTES_A_START = 1024


@kernel
def _best_label(offsets: Array, labels: Array, size: int, goal: Array, wanted: int) -> tuple[int, Array]:
    """Among the whole set's labels within `goal`: the least coordinate `wanted`, and its order."""
    least, best = INFINITE, -1
    for row in range(offsets[-2], offsets[-1]):
        fits = labels[row, wanted] < least
        for column in range(len(goal)):
            fits &= labels[row, column + 1] <= goal[column]
        if fits:
            least, best = labels[row, wanted], row
    return least, order_of(labels, best, size if best >= 0 else 0)


class RowsTable(SubsetTable):
    rows: ClassVar[type[DenseRows]]

    def order(self, subproblem: Subproblem) -> list[int]:
        """A schedule that achieves an entry."""
        jobs = list(members(subproblem.jobs))
        return [jobs[place] for place in self._best(subproblem)[1]]

    @abstractmethod
    def _best(self, subproblem: Subproblem) -> tuple[int, Array]:
        """One entry from scratch, and its order within the set."""

    @abstractmethod
    def _entry(self, rows: Any, subproblem: Subproblem) -> int:
        """One entry of rows that were built from the subproblem's start."""

    def _value(self, subproblem: Subproblem) -> int:
        return self._best(subproblem)[0]

    def _build_first(self, largest: int) -> Built:
        rows = self.rows(self._recurrence, self._recurrence.whole(0).start, largest, self._run)
        return Built(partial(self._entry, rows), rows.operations)

    def _build_middle(self, largest: int) -> Built:
        starts = itertools.product(*map(range, self._sizes.start_shape))
        built = {start: self.rows(self._recurrence, start, largest, self._run) for start in starts}
        operations = sum(rows.operations for rows in built.values())
        return Built(lambda subproblem: self._entry(built[subproblem.start], subproblem), operations)

    def _table_bytes(self, place: Place, n: int, largest: int) -> int:
        overhead = _BYTES_A_START * self._sizes.starts * (place == "middle")
        return self._dense_bytes(self.rows, place, n, largest) + overhead

    def _dense_bytes(self, rows: type[DenseRows], place: Place, n: int, largest: int) -> int:
        sets = 1 + subset_counts(n)[largest][0]
        return self._sizes.table_width(place) * sets * rows.entry_bytes(self._recurrence)

    def _least_label(
        self, subproblem: Subproblem, start: tuple[int, ...], coordinate: int
    ) -> tuple[int, Array]:
        """From the label `start`: the least value of one coordinate within the goal, and its order."""
        form = labels_of(self._recurrence.model)
        jobs = form.jobs_in(self._jobs, subproblem.jobs)
        offsets, labels, _ = form.subset_fronts(jobs, np.array(start), len(jobs), self._run.stop)
        self._run.check()
        return _best_label(offsets, labels, len(jobs), np.array(subproblem.goal, dtype=np.int64), coordinate)
