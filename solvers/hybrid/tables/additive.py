"""The least cost of each small set, at every start."""

from problems.models import INFINITE
from problems.recurrences import Subproblem
from solvers.compiled import Array
from solvers.hybrid.tables.base import Table
from solvers.kernels.dense.additive import AdditiveRows


class AdditiveTable(Table):
    rows = AdditiveRows
    builds_by_default = True

    @property
    def _separate_starts(self) -> tuple[int, ...]:
        return ()  # One row holds every start.

    def _best(self, subproblem: Subproblem) -> tuple[int, Array]:
        return self._least_label(subproblem, (*subproblem.start, 0), coordinate=1)

    def _look_up(self, subproblem: Subproblem) -> int:
        rows = self._built[()]
        cost = int(rows.row(subproblem.jobs)[subproblem.start[0]])
        return cost if cost < rows.never else INFINITE


TABLE = AdditiveTable
