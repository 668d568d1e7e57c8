"""(Dec-D-DPAS): whether a set fits between two fronts, which are its start and its goal.

A front holds a time for each machine but the first, counted from when the set starts on the first. The
boundary state is the front between the two parts. With one machine there are no fronts, and every set fits.
"""

import math
from fractions import Fraction

from problems.models import INFINITE, FlowShop, members
from problems.recurrences.base import RECURRENCES, Dimensions, Recurrence, Solve, Split, Subproblem


@RECURRENCES.add
class Decision(Recurrence):
    scans_objective = is_yes_or_no = has_approximation = True
    model: FlowShop

    def __init__(self, model: FlowShop) -> None:
        self.model = model
        times = model.horizon + 1
        self.dimensions = Dimensions("decision", model.n, times, times, model.machines)

    @staticmethod
    def boundary_shape(sizes: Dimensions) -> tuple[int, ...]:
        return (sizes.times,) * (sizes.machines - 1)

    @staticmethod
    def start_shape(sizes: Dimensions) -> tuple[int, ...]:
        return sizes.boundary_shape

    @staticmethod
    def row_shape(sizes: Dimensions) -> tuple[int, ...]:
        # A front's last coordinate is stored in the entry, and is no part of its index.
        return sizes.boundary_shape[:-1]

    def whole(self, objective: int) -> Subproblem:
        later_machines = self.model.machines - 1
        return Subproblem((1 << self.model.n) - 1, (0,) * later_machines, (objective,) * later_machines)

    def combine(self, subproblem: Subproblem, split: Split, solve: Solve) -> int:
        if any(middle > end for middle, end in zip(split.boundary, subproblem.goal, strict=True)):
            return INFINITE
        if solve(Subproblem(split.first, subproblem.start, split.boundary)) >= INFINITE:
            return INFINITE
        shift = sum(self.model.p[job][0] for job in members(split.first))
        start = tuple(time - shift for time in split.boundary)
        goal = tuple(time - shift for time in subproblem.goal)
        return solve(Subproblem(subproblem.jobs ^ split.first, start, goal))

    @staticmethod
    def rounding_unit(longest: int, n: int, machines: int, epsilon: float) -> Fraction:
        """K = εP/(n+m−1): a critical path has n+m−1 operations, and each grows by less than K."""
        return Fraction(repr(epsilon)) * longest / (n + machines - 1)

    def rounded(self, epsilon: float) -> Recurrence:
        """The paper's Algorithm 6, for any number of machines. Where K ≤ 1, rounding would only add work."""
        model = self.model
        unit = self.rounding_unit(max(map(max, model.p)), model.n, model.machines, epsilon)
        if unit <= 1:
            return self
        return Decision(FlowShop(tuple(tuple(math.ceil(time / unit) for time in job) for job in model.p)))
