"""The one evaluator. It scores every solver's schedule exactly, in the user's units."""

from collections.abc import Sequence
from typing import NamedTuple

from problems.errors import InputError
from problems.instance import Instance
from problems.numbers import Number, as_tuple, plain


class Operation(NamedTuple):
    job: int
    machine: int
    start: Number
    end: Number


def timetable(instance: Instance, order: Sequence[int]) -> list[Operation]:
    """Start every operation as early as the order allows. One of zero length still takes its turn."""
    free: dict[int, Number] = {}
    operations = []
    for job in order:
        time = instance.jobs[job].get("r", 0)
        for machine, duration in enumerate(as_tuple(instance.jobs[job]["p"])):
            start = max(time, free.get(machine, 0))
            time = free[machine] = start + duration
            operations.append(Operation(job, machine, start, time))
    return operations


def score(instance: Instance, order: Sequence[int]) -> Number | None:
    """The objective of the jobs in this order of positions, or None if it breaks a constraint."""
    if sorted(order) != list(range(instance.n)):
        raise InputError("a schedule must hold every job exactly once")
    places = {instance.ids[job]: place for place, job in enumerate(order)}
    if any(places[before] > places[after] for before, after in instance.precedence):
        return None
    ends = {operation.job: operation.end for operation in timetable(instance, order)}
    costs = []
    for job, end in ends.items():
        cost = instance.definition.job_cost(instance.jobs[job], end)
        if cost is None:
            return None
        costs.append(cost)
    return instance.definition.total(costs)


def positions_of(instance: Instance, sequence: Sequence[str | int]) -> list[int]:
    positions = {name: position for position, name in enumerate(instance.ids)}
    return [positions.get(str(name), -1) for name in sequence]


def evaluate(instance: Instance, sequence: Sequence[str | int]) -> int | float | None:
    """The objective of a sequence of job ids, or None if it breaks a constraint."""
    objective = score(instance, positions_of(instance, sequence))
    return None if objective is None else plain(objective)
