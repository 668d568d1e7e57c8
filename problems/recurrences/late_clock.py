"""The clock of weighted late jobs. Some optimum has all its late jobs last, which needs freedom from arcs.

Let L be one more than the latest due date. A clock below L is a time, and every job so far is punctual. A
clock of L + x means that the late jobs have begun, and cost x so far.
"""

from dataclasses import replace

from problems.models import SingleMachine
from problems.recurrences.base import RECURRENCES, Dimensions, Recurrence, Subproblem
from problems.recurrences.clock import Clock


@RECURRENCES.add
class LateClock(Clock):
    rebuilt = ("last",)
    model: SingleMachine

    def __init__(self, model: SingleMachine) -> None:
        self.model = model
        # Every job ends from 0 to the horizon, so dates beyond those change nothing.
        self.due = tuple(min(max(-1, date), model.horizon) for date in model.due)
        self.late_from, costs = max(self.due) + 1, model.cost_bound + 1
        self.dimensions = Dimensions(
            "late_clock", model.n, model.horizon + 1, costs, span=self.late_from + costs
        )

    @classmethod
    def typical(cls, model: SingleMachine) -> Recurrence:
        """The clock's range is widest where the due dates are late."""
        return cls(replace(model, due=(model.horizon,) * model.n))

    def objective_at(self, value: int) -> int:
        return max(0, value - self.late_from)

    def whole(self, objective: int) -> Subproblem:
        return Subproblem((1 << self.model.n) - 1, (0,), (self.late_from + objective,))

    def start_after(self, subproblem: Subproblem, first: int, clock: int) -> tuple[int, ...]:
        return (clock,)
