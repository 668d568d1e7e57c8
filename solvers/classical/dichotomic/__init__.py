"""The dichotomic recurrences, with every split tried and every subproblem remembered."""

from collections.abc import Callable
from typing import Any

from problems.instance import Instance
from problems.recurrences import recurrence_named, recurrence_of
from problems.support.finder import Finder
from solvers.contract import Outcome, Unsupported
from solvers.run import Run

FORMS: Finder[Callable[[Any, Run], Outcome]] = Finder(__name__)


def solve(instance: Instance, run: Run) -> Outcome:
    if not recurrence_named(instance.definition.recurrence).is_printed:
        raise Unsupported(
            "dichotomic runs the paper's recurrences, and the paper has none for this problem", ("dpas",)
        )
    model = instance.model
    return run.load(FORMS, "halving" if model.label_width else model.form)(recurrence_of(instance), run)
