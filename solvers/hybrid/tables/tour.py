"""The shortest path through each small set, between every two cities outside it."""

from typing import Any

import numpy as np

from problems.models import INFINITE
from problems.models.tour import Tour
from problems.recurrences import Place, Subproblem
from problems.recurrences.base import subset_counts
from problems.recurrences.tour import Paths
from solvers.host.compiled import Array
from solvers.hybrid.tables import TABLES
from solvers.hybrid.tables.base import Built
from solvers.hybrid.tables.rows import RowsTable
from solvers.kernels.dense.tour import TourRows
from solvers.kernels.paths import roads_within, shortest_path


@TABLES.add
class TourTable(RowsTable):
    rows = TourRows
    builds_by_default = True

    def order(self, subproblem: Subproblem) -> list[int]:
        """Each piece brings the city that it leaves, so the pieces make up the tour."""
        return [*subproblem.start, *super().order(subproblem)]

    def _best(self, subproblem: Subproblem) -> tuple[int, Array]:
        roads = roads_within(self._jobs, subproblem.jobs, subproblem.start[0], subproblem.goal[0])
        best = shortest_path(roads, self._run.stop)
        self._run.check()
        return best

    def _entry(self, rows: Any, subproblem: Subproblem) -> int:
        length = int(rows.row(subproblem.jobs)[subproblem.goal[0]])
        return length if length < rows.infinite else INFINITE

    def _build_last(self, largest: int) -> Built:
        """With every road turned round, a last block is a first one."""
        turned = Paths(Tour(tuple(map(tuple, np.transpose(self._jobs).tolist()))))
        rows = TourRows(turned, turned.whole().start, largest, self._run)
        return Built(lambda entry: self._entry(rows, entry._replace(goal=entry.start)), rows.operations)

    def _table_bytes(self, place: Place, n: int, largest: int) -> int:
        sets = 1 + subset_counts(n - 1)[min(largest, n - 1)][0]
        return sets * n ** (2 if place == "middle" else 1) * TourRows.entry_bytes(self._recurrence)
