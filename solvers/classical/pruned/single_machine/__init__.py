"""Any sum of job costs on one machine: Lagrangian bounds, and ever wider beams through the subset DP."""

from collections.abc import Callable

from problems.models import SingleMachine
from solvers.classical.incumbent import Incumbent
from solvers.classical.precedence_rules import ranked
from solvers.classical.pruned import FORMS, Form
from solvers.classical.pruned.single_machine.rounds import Search
from solvers.classical.pruned.single_machine.timeline import renumbered
from solvers.run import Run


def first_schedule(model: SingleMachine, run: Run) -> Incumbent:
    """A locally optimal schedule, and the bound that has each job alone on the machine."""
    return _by_rank(model, run, lambda search: None)


def search(model: SingleMachine, run: Run) -> Incumbent:
    return _by_rank(model, run, Search.prove)


def _by_rank(model: SingleMachine, run: Run, work: Callable[[Search], None]) -> Incumbent:
    """The search settles ties by the jobs' numbers, so it gets them numbered by rank."""
    jobs = ranked(model)
    started = Search(renumbered(model, jobs), run)
    work(started)
    return started.best.carried_to(model, jobs)


FORMS.add(Form(first_schedule, search), __name__)
