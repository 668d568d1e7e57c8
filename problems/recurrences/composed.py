"""(Comp-D-DPAS): the earliest end of a set from time t, at a cost of at most ε.

The start is (t,) and the goal is (ε,). The boundary state is the first part's share of ε. The ranges T and E
reach past the last release date.
"""

from problems.models import INFINITE, SingleMachine
from problems.recurrences.base import RECURRENCES, Dimensions, Recurrence, Solve, Split, Subproblem


@RECURRENCES.add
class Composed(Recurrence):
    scans_objective = True
    model: SingleMachine

    def __init__(self, model: SingleMachine) -> None:
        self.model = model
        self.dimensions = Dimensions("composed", model.n, model.horizon + 1, model.cost_bound + 1)

    @staticmethod
    def boundary_shape(sizes: Dimensions) -> tuple[int, ...]:
        return (sizes.costs,)

    @staticmethod
    def last_width(sizes: Dimensions) -> int:
        """Nothing follows a last block, so its least cost from each start tells whether it fits."""
        return sizes.times

    def whole(self, objective: int) -> Subproblem:
        return Subproblem((1 << self.model.n) - 1, (0,), (objective,))

    def combine(self, subproblem: Subproblem, split: Split, solve: Solve) -> int:
        rest = subproblem.goal[0] - split.boundary[0]
        if rest < 0 or self.breaks_an_arc(subproblem, split):
            return INFINITE
        middle = solve(Subproblem(split.first, subproblem.start, split.boundary))
        if middle >= INFINITE:
            return INFINITE
        return solve(Subproblem(subproblem.jobs ^ split.first, (middle,), (rest,)))
