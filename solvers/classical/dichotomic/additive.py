"""(Add-D-DPAS). A set's start fixes its end, so it has one label and no boundary state."""

from problems.recurrences.additive import Additive
from solvers.classical.dichotomic.halving import solve_by_halving
from solvers.contract import Outcome
from solvers.run import Run


def solve(recurrence: Additive, run: Run) -> Outcome:
    return solve_by_halving(recurrence.model, run)
