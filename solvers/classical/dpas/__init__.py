"""The one-job recurrences on dense arrays, from the one real start, with no pruning."""

from problems.instance import Instance
from problems.recurrences import recurrence_of
from solvers.contract import Outcome
from solvers.run import Run


def solve(instance: Instance, run: Run) -> Outcome:
    return run.load(__name__, instance.definition.recurrence).solve(recurrence_of(instance), run)
