"""(Add-D-DPAS): the least cost of a set from time t. The start is (t,), with no goal or boundary state."""

from problems.models import INFINITE, SingleMachine, members
from problems.recurrences.base import RECURRENCES, Dimensions, Recurrence, Solve, Split, Subproblem


@RECURRENCES.add
class Additive(Recurrence):
    model: SingleMachine

    def __init__(self, model: SingleMachine) -> None:
        self.model = model
        # With costs linear in time, a later start adds a known term, so T = {0} (Example 2).
        self.start_matters = bool(model.due or model.deadline or model.penalty)
        times = model.horizon + 1 if self.start_matters else 1
        self.dimensions = Dimensions("additive", model.n, times, model.cost_bound + 1)

    @staticmethod
    def starts_are_alike(sizes: Dimensions) -> bool:
        return sizes.times == 1

    def whole(self, objective: int = 0) -> Subproblem:
        return Subproblem((1 << self.model.n) - 1, (0,))

    def combine(self, subproblem: Subproblem, split: Split, solve: Solve) -> int:
        second = subproblem.jobs ^ split.first
        if self.breaks_an_arc(subproblem, split):
            return INFINITE
        value = solve(Subproblem(split.first, subproblem.start))
        if value >= INFINITE:
            return INFINITE
        delay = sum(self.model.p[job] for job in members(split.first))
        if self.start_matters:
            value += solve(Subproblem(second, (subproblem.start[0] + delay,)))
        else:
            value += delay * sum(self.model.weight[job] for job in members(second))
            value += solve(Subproblem(second, subproblem.start))
        return min(value, INFINITE)
