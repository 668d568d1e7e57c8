"""The one evaluator. It scores every solver's schedule exactly, in the user's units."""

from collections.abc import Iterable, Sequence

from problems.instance import Instance, require_instance
from problems.support.errors import InputError, quoted
from problems.support.numbers import Number, plain


def score(instance: Instance, order: Sequence[int]) -> Number | None:
    """The objective of the jobs in this order of positions, or None if it breaks a constraint."""
    if sorted(order) != list(range(instance.n)):
        raise InputError("a schedule must hold every job exactly once")
    places = {instance.ids[job]: place for place, job in enumerate(order)}
    if any(places[before] > places[after] for before, after in instance.precedence):
        return None
    return instance.definition.objective(instance.jobs, instance.extras, order)


def positions_of(instance: Instance, sequence: Sequence[str | int]) -> list[int]:
    positions = {name: position for position, name in enumerate(instance.ids)}
    return [positions.get(str(name), -1) for name in sequence]


def evaluate(instance: Instance, sequence: Sequence[str | int]) -> int | float | None:
    """The objective of a sequence in your own units, or None if it breaks a constraint.

    Each job starts as early as it can, or, if the machine may wait, at its best time.

    Args:
        instance: The jobs.
        sequence: Each job's id once, in the order of work.
    """
    require_instance("evaluate", instance)
    if not isinstance(sequence, Iterable):
        raise InputError(f"evaluate takes a list of ids, such as a result's sequence, not {quoted(sequence)}")
    objective = score(instance, positions_of(instance, sequence))
    return None if objective is None else plain(objective)
