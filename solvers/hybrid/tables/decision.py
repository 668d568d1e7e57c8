"""Whether each small set fits between each pair of fronts."""

from problems.models import INFINITE
from problems.recurrences import Subproblem
from solvers.compiled import Array
from solvers.hybrid.tables.base import Table
from solvers.kernels.dense.decision import DecisionRows


class DecisionTable(Table):
    rows = DecisionRows

    def _best(self, subproblem: Subproblem) -> tuple[int, Array]:
        end, order = self._least_label(subproblem, (0, *subproblem.start), coordinate=0)
        return 0 if end < INFINITE else INFINITE, order

    def _look_up(self, subproblem: Subproblem) -> int:
        return 0 if self._built[subproblem.start].fits(subproblem.jobs, subproblem.bound) else INFINITE


TABLE = DecisionTable
