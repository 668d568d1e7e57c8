"""When each operation starts and ends, for jobs in a given order."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from problems.support.numbers import Number, as_tuple


class Operation(NamedTuple):
    job: int
    machine: int
    start: Number
    end: Number


def timetable(
    jobs: Sequence[Mapping[str, Any]], order: Sequence[int], starts: Mapping[int, Number] | None = None
) -> list[Operation]:
    """Each operation is as early as the order and `starts` allow. One of no length still takes its turn."""
    free: dict[int, Number] = {}
    operations = []
    for job in order:
        time = starts[job] if starts else jobs[job].get("r", 0)
        for machine, duration in enumerate(as_tuple(jobs[job]["p"])):
            start = max(time, free.get(machine, 0))
            time = free[machine] = start + duration
            operations.append(Operation(job, machine, start, time))
    return operations
