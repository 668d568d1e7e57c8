"""The clock of a flow shop with up to three machines. Missing machines take no time.

For a target makespan c, machine 1 may run with no gap from time 0, and machine 3 with no gap up to c. Only
machine 2 is left to schedule. The clock is its lag: how long it stays busy after the jobs so far have left
machine 1. The start also holds the block's room, which is the time from its start on machine 1 to its start
on machine 3. A job moves the room by its drift, p₃ − p₁.
"""

from typing import Any

from problems.models import FlowShop, members
from problems.recurrences.base import RECURRENCES, Dimensions, Recurrence, Subproblem
from problems.recurrences.clock import Clock
from problems.recurrences.decision import Decision


@RECURRENCES.add
class ShopClock(Clock):
    has_approximation = True
    most_machines = 3
    rebuilt = ("first", "last")
    rounding_unit = staticmethod(Decision.rounding_unit)
    model: FlowShop

    def __init__(self, model: FlowShop) -> None:
        self.model = model
        self.first, self.second, self.third = zip(*((*job, 0, 0)[:3] for job in model.p), strict=True)
        times = model.horizon + 1
        self.dimensions = Dimensions(
            "shop_clock", model.n, times, times, model.machines, sum(self.second) + 1
        )

    @staticmethod
    def start_shape(sizes: Dimensions) -> tuple[int, ...]:
        return sizes.span, sizes.times

    @staticmethod
    def dpas_passes(sizes: Dimensions) -> int:
        """Without a third machine, the last lag gives the makespan."""
        return sizes.bisections if sizes.machines == 3 else 1

    def objective_at(self, value: int) -> int:
        return sum(self.first) + value

    def whole(self, objective: int) -> Subproblem:
        return Subproblem((1 << self.model.n) - 1, (0, objective - sum(self.third)))

    def start_after(self, subproblem: Subproblem, first: int, clock: int) -> tuple[int, ...]:
        return clock, subproblem.start[1] + sum(self.third[job] - self.first[job] for job in members(first))

    def rounded(self, epsilon: float) -> Recurrence:
        model: Any = Decision(self.model).rounded(epsilon).model
        return self if model is self.model else type(self)(model)
