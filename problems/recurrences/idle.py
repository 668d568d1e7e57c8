"""The least cost of a set from time t, with at most k of idle time. It is our own, and not the paper's.

The start is (t,) and the goal is (k,). The boundary state is the idle time before the cut, so the parts'
costs add. A schedule is idle no longer than the latest release date or, if it may wait, than some cost still
falls.
"""

from problems.models import INFINITE, SingleMachine, members
from problems.recurrences.base import RECURRENCES, Dimensions, Recurrence, Solve, Split, Subproblem


@RECURRENCES.add
class Idle(Recurrence):
    is_printed = False
    model: SingleMachine

    def __init__(self, model: SingleMachine) -> None:
        self.model = model
        self.dimensions = Dimensions(
            "idle", model.n, model.horizon + 1, model.cost_bound + 1, span=model.idle_times
        )

    @staticmethod
    def boundary_shape(sizes: Dimensions) -> tuple[int, ...]:
        return (sizes.span,)

    def whole(self, objective: int = 0) -> Subproblem:
        return Subproblem((1 << self.model.n) - 1, (0,), (self.dimensions.span - 1,))

    def claimed_cost(self, value: int, order: list[int]) -> int:
        """Searches that missed the optimum may wait for nothing. The schedule of an order never does."""
        return min(value, self.model.cost(order))

    def combine(self, subproblem: Subproblem, split: Split, solve: Solve) -> int:
        jobs, (start,), (allowed,) = subproblem
        (idle,) = split.boundary
        if idle > allowed or self.breaks_an_arc(subproblem, split):
            return INFINITE
        value = solve(Subproblem(split.first, (start,), (idle,)))
        if value >= INFINITE:
            return INFINITE
        cut = start + idle + sum(self.model.p[job] for job in members(split.first))
        return min(INFINITE, value + solve(Subproblem(jobs ^ split.first, (cut,), (allowed - idle,))))
