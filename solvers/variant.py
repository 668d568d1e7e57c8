"""The choice between a problem's printed recurrence and its lean one, as `dpas` and the hybrid make it."""

import logging
from collections.abc import Mapping
from typing import Any

from problems.instance import Instance
from problems.problem import Problem
from problems.recurrences import Dimensions, Recurrence, recurrence_named, recurrence_of
from problems.support.errors import InputError, require_choice

LEAN = "lean"


def dpas_variant(given: Any) -> dict[str, str]:
    """The option as a record has it. The default leaves no trace, so that stored runs keep their ids."""
    variant = str(given or "paper").lower()
    if variant == "tuned":
        raise InputError(
            "--variant tuned changes only the hybrid's searches and tables; dpas takes --variant lean, "
            "for the cheaper recurrences"
        )
    return {"variant": LEAN} if require_choice("variant", variant, ("paper", LEAN)) == LEAN else {}


def fallback_notes(problem: Problem, lean: Dimensions) -> list[str]:
    """Says so where the lean variant has to keep the printed recurrence."""
    if problem.lean_recurrence in (None, lean.recurrence):
        return []
    most = recurrence_named(str(problem.lean_recurrence)).most_machines
    return [
        f"The lean recurrence serves up to {most} machines, so on {lean.machines} the lean variant keeps "
        f"the paper's {lean.recurrence} recurrence."
    ]


def chosen_recurrence(instance: Instance, options: Mapping[str, Any]) -> tuple[Recurrence, dict[str, str]]:
    """The recurrence, and what the record's options say of it."""
    recurrence = recurrence_of(instance, is_lean := options.get("variant") == LEAN)
    if recurrence.is_printed and not is_lean:
        return recurrence, {}
    for note in fallback_notes(instance.definition, recurrence.dimensions):
        logging.getLogger("qddpas").warning("%s", note)
    return recurrence, {"recurrence": recurrence.dimensions.recurrence}
