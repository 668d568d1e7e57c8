"""What a practitioner would run: a heuristic schedule, then exact search with dominance rules and bounds."""

from collections.abc import Callable
from typing import Any, NamedTuple

from problems.instance import Instance
from problems.models import Model
from problems.support.finder import Finder
from solvers.classical.incumbent import Incumbent
from solvers.contract import Outcome
from solvers.run import Run


class Form(NamedTuple):
    first_schedule: Callable[[Any, Run], Incumbent]
    search: Callable[[Any, Run], Incumbent]


FORMS: Finder[Form] = Finder(__name__, "pruned has bounds for one machine and for flow shops only")


def solve(instance: Instance, run: Run) -> Outcome:
    return run.load(FORMS, instance.model.form).search(instance.model, run).outcome(run)


def first_schedule(model: Model, run: Run) -> Incumbent:
    """Where the search starts. Other solvers start there too, so that a comparison is between searches."""
    return run.load(FORMS, model.form).first_schedule(model, run)
