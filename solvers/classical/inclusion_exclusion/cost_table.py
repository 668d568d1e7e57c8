"""A table of costs has the states of any single machine, but no structure for a first schedule to use."""

from itertools import permutations

from problems.models import INFINITE
from problems.models.cost_table import CostTable
from solvers.classical.inclusion_exclusion import FORMS, Form
from solvers.classical.inclusion_exclusion.single_machine import transitions
from solvers.classical.incumbent import Incumbent
from solvers.run import Run


def first_schedule(model: CostTable, run: Run) -> Incumbent:
    """Put first the jobs with most forbidden ends, then move one job at a time while that pays."""
    best, before = Incumbent(model), None
    order = sorted(range(model.n), key=lambda job: -model.costs[job].count(INFINITE))
    best.offer(order)
    while best.cost != before:
        run.check()
        before = best.cost
        for old, new in permutations(range(model.n), 2):
            moved = list(best.order or order)
            moved.insert(new, moved.pop(old))
            best.offer(moved)
    return best


FORMS.add(Form(first_schedule, transitions), __name__)
