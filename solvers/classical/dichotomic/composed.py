"""(Comp-D-DPAS). The shares worth trying are the costs of the first half's undominated labels."""

from problems.recurrences.composed import Composed
from solvers.classical.dichotomic.halving import solve_by_halving
from solvers.contract import Outcome
from solvers.run import Run


def solve(recurrence: Composed, run: Run) -> Outcome:
    return solve_by_halving(recurrence.model, run)
