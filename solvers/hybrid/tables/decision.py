"""Whether each small set fits between each pair of fronts."""

from typing import Any

from problems.models import INFINITE, FlowShop, members
from problems.recurrences import Subproblem
from problems.recurrences.decision import Decision
from solvers.host.compiled import Array
from solvers.hybrid.tables import TABLES
from solvers.hybrid.tables.base import Built
from solvers.hybrid.tables.rows import RowsTable
from solvers.kernels.dense.decision import DecisionRows


@TABLES.add
class DecisionTable(RowsTable):
    rows = DecisionRows

    def _best(self, subproblem: Subproblem) -> tuple[int, Array]:
        end, order = self._least_label(subproblem, (0, *subproblem.start), coordinate=0)
        return 0 if end < INFINITE else INFINITE, order

    def _entry(self, rows: Any, subproblem: Subproblem) -> int:
        return 0 if rows.fits(subproblem.jobs, subproblem.goal) else INFINITE

    def _build_last(self, largest: int) -> Built:
        """Run backward from the makespan, a last block must leave each machine free until its start."""
        mirror = Decision(FlowShop(tuple(times[::-1] for times in self._recurrence.model.rows)))
        rows = DecisionRows(mirror, mirror.whole(0).start, largest, self._run)

        def fits(subproblem: Subproblem) -> int:
            jobs, start, goal = subproblem
            if not goal:
                return 0
            on_last, *on_others = (goal[-1] - time for time in (*start[::-1], 0))
            work = sum(mirror.model.p[job][0] for job in members(jobs))
            return 0 if work <= on_last and rows.fits(jobs, on_others) else INFINITE

        return Built(fits, rows.operations)
