"""The earliest end of each small set, at every start and under every cost bound."""

from problems.models import INFINITE
from problems.recurrences import Subproblem
from solvers.compiled import Array
from solvers.hybrid.tables.base import Table
from solvers.kernels.dense.composed import ComposedRows


class ComposedTable(Table):
    rows = ComposedRows

    def _best(self, subproblem: Subproblem) -> tuple[int, Array]:
        return self._least_label(subproblem, (*subproblem.start, 0), coordinate=0)

    def _look_up(self, subproblem: Subproblem) -> int:
        rows = self._built[subproblem.start]
        end = int(rows.row(subproblem.jobs)[subproblem.bound[0]])
        return end if end < rows.never else INFINITE


TABLE = ComposedTable
