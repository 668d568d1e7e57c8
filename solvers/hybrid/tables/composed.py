"""The earliest end of each small set, at every start and under every cost bound."""

from typing import Any

from problems.models import INFINITE
from problems.recurrences import Place, Subproblem
from solvers.host.compiled import Array
from solvers.hybrid.tables import TABLES
from solvers.hybrid.tables.base import Built
from solvers.hybrid.tables.rows import RowsTable
from solvers.kernels.dense.composed import ComposedRows, LeastCostRows


@TABLES.add
class ComposedTable(RowsTable):
    rows = ComposedRows

    def _best(self, subproblem: Subproblem) -> tuple[int, Array]:
        return self._least_label(subproblem, (*subproblem.start, 0), coordinate=0)

    def _as_last(self, value: int) -> int:
        """Nothing follows a last block, so it only matters whether it fits."""
        return 0 if value < INFINITE else INFINITE

    def _entry(self, rows: Any, subproblem: Subproblem) -> int:
        end = int(rows.row(subproblem.jobs)[subproblem.goal[0]])
        return end if end < rows.infinite else INFINITE

    def _build_last(self, largest: int) -> Built:
        rows = LeastCostRows(self._recurrence, (), largest, self._run)

        def fits(subproblem: Subproblem) -> int:
            jobs, (start,), (goal,) = subproblem
            return 0 if rows.row(jobs)[start] <= min(goal, rows.infinite - 1) else INFINITE

        return Built(fits, rows.operations)

    def _table_bytes(self, place: Place, n: int, largest: int) -> int:
        if place == "last":
            return self._dense_bytes(LeastCostRows, place, n, largest)
        return super()._table_bytes(place, n, largest)
