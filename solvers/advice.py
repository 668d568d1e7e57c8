"""Which other solver to name when one gives no answer."""

from collections.abc import Iterable
from importlib.util import find_spec
from typing import TYPE_CHECKING

from problems.instance import Instance
from problems.recurrences import recurrence_of
from solvers.contract import MAX_IN_DOUBLES, Refusal, TooLarge
from solvers.registry import BUILT_IN, SOLVERS

if TYPE_CHECKING:
    from solvers.run import Run

_WORD_BYTES = 8


def has_file(solver: str, instance: Instance) -> bool:
    """Whether a solver with a file for each form of model has one for this instance."""
    form = instance.definition.table_form or instance.model.form
    return bool(find_spec(f"{SOLVERS[solver].module}.{form}"))


def takers(names: Iterable[str | None], instance: Instance, memory_limit: int) -> list[str]:
    """Those of these solvers that would not refuse the instance. They may still run out of time."""

    def fits_doubles() -> bool:
        with instance.held() as held:
            return held.model.magnitude < MAX_IN_DOUBLES or held.narrow(MAX_IN_DOUBLES)

    conditions = {
        "dpas": lambda: recurrence_of(instance).dimensions.dpas_states * _WORD_BYTES <= memory_limit,
        "pruned": lambda: has_file("pruned", instance),
        "cp-sat": lambda: has_file("cp-sat", instance) and fits_doubles(),
    }
    return [name for name in dict.fromkeys(names) if name and SOLVERS[name].installed and conditions[name]()]


def in_less_memory(solver: str, refusal: Refusal, instance: Instance, run: "Run") -> str | None:
    """Where `dpas` lacks memory, what `buckets` would take, unless a plug-in has that name."""
    is_short = solver == "dpas" and isinstance(refusal, TooLarge) and instance.is_restated
    if not is_short or SOLVERS["buckets"] is not BUILT_IN["buckets"]:
        return None
    from solvers.classical.buckets.solver import offer_for

    return offer_for(instance, run)
