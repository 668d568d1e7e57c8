"""The clock of a largest cost. A target turns costs that never fall into deadlines.

The clock is the time. The start also holds the target, on which every step depends.
"""

from problems.models.largest_cost import LargestCost
from problems.recurrences.base import RECURRENCES, Dimensions, Subproblem
from problems.recurrences.clock import Clock


@RECURRENCES.add
class DeadlineClock(Clock):
    rebuilt = ("first", "middle", "last")
    model: LargestCost

    def __init__(self, model: LargestCost) -> None:
        self.model = model
        times = model.horizon + 1
        self.dimensions = Dimensions("deadline_clock", model.n, times, model.cost_bound + 1, span=times)

    @staticmethod
    def dpas_passes(sizes: Dimensions) -> int:
        return sizes.bisections

    def objective_at(self, value: int) -> int:
        """DPAS makes only one pass where every schedule costs the same."""
        return 0

    def whole(self, objective: int) -> Subproblem:
        return Subproblem((1 << self.model.n) - 1, (0, objective))

    def start_after(self, subproblem: Subproblem, first: int, clock: int) -> tuple[int, ...]:
        return clock, subproblem.start[1]
