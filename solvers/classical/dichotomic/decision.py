"""(Dec-D-DPAS). The fronts worth trying are the first half's undominated ones."""

from problems.recurrences.decision import Decision
from solvers.classical.dichotomic.halving import solve_by_halving
from solvers.contract import Outcome
from solvers.run import Run


def solve(recurrence: Decision, run: Run) -> Outcome:
    return solve_by_halving(recurrence.model, run)
