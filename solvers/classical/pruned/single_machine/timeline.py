"""A single machine as the search walks it: from the last job back if it never idles, else from the first.

The clock is the time used so far in the direction of the walk. Sets are rows of 64-bit words, so any n fits.
"""

from collections.abc import Sequence
from dataclasses import fields, replace
from typing import NamedTuple

import numpy as np

from problems.models import INFINITE, SingleMachine, members
from solvers.classical.precedence_rules import Rules, job_table
from solvers.host.compiled import Array, inlined, kernel
from solvers.kernels.job_costs import last_job_cost
from solvers.kernels.job_matrix import RELEASE, P

FORWARD = -1


class Timeline(NamedTuple):
    jobs: Array
    # The walk must take each job's set here before it takes the job.
    predecessors: Array
    # This is the makespan on a backward walk, and otherwise FORWARD.
    mirror: int
    # Lateness costs a fixed penalty and nothing else binds, so late jobs can be set aside for the end.
    drops_late: bool
    waits: bool
    # No job is cheaper for ending later.
    never_falls: bool


def only_penalties(model: SingleMachine) -> bool:
    return any(model.penalty) and not (any(model.weight) or model.deadline or any(model.predecessors))


def timeline_of(model: SingleMachine, rules: Rules) -> Timeline:
    drops_late = only_penalties(model)
    backward = not (any(model.release) or model.waits or drops_late)
    never_falls = all((row[1:] >= row[:-1]).all() for row in map(np.asarray, model.costs))
    predecessors = as_words(rules.successors if backward else rules.predecessors)
    mirror = model.horizon if backward else FORWARD
    return Timeline(job_table(model), predecessors, mirror, drops_late, model.waits, never_falls)


def renumbered(model: SingleMachine, jobs: Sequence[int]) -> SingleMachine:
    """The same instance, with these jobs as its jobs 0, 1, 2 and so on."""
    numbers = {job: number for number, job in enumerate(jobs)}
    given = {field.name: getattr(model, field.name) for field in fields(model)}
    given["predecessors"] = tuple(
        sum(1 << numbers[job] for job in members(mask)) for mask in model.predecessors
    )
    columns = {name: column for name, column in given.items() if isinstance(column, tuple) and column}
    return replace(model, **{name: tuple(column[job] for job in jobs) for name, column in columns.items()})


def ends_of(model: SingleMachine, order: list[int]) -> dict[int, int]:
    """When each job of a schedule ends, first job first."""
    if model.waits:
        ends = _best_ends(job_table(model), np.array(order, np.int64), model.idle_times)
        return dict(zip(order, ends.tolist(), strict=True))
    found, time = {}, 0
    for job in order:
        found[job] = time = max(time, model.filled.release[job]) + model.p[job]
    return found


def as_words(masks: Sequence[int]) -> Array:
    size = 8 * ((len(masks) + 63) // 64)
    packed = bytearray().join(mask.to_bytes(size, "little") for mask in masks)
    return np.frombuffer(packed, "<i8").reshape(len(masks), -1)


@inlined
def holds(sets: Array, row: int, job: int) -> bool:
    return (sets[row, job >> 6] >> (job & 63)) & 1 != 0


@inlined
def cost_at(jobs: Array, job: int, end: int) -> int:
    """INFINITE where the job may not end."""
    cost = last_job_cost(jobs, job, end, INFINITE)
    return cost if end >= jobs[job, RELEASE] + jobs[job, P] else INFINITE


@inlined
def cost_from(jobs: Array, mirror: int, job: int, clock: int) -> int:
    """A job's cost if the walk takes it at exactly this clock."""
    return cost_at(jobs, job, clock + jobs[job, P] if mirror == FORWARD else mirror - clock)


@inlined
def place(jobs: Array, mirror: int, job: int, clock: int) -> tuple[int, int]:
    """The clock after taking a job as soon as it is released, and the job's cost."""
    start = max(clock, jobs[job, RELEASE])
    return start + jobs[job, P], cost_from(jobs, mirror, job, start)


@kernel
def _best_ends(jobs: Array, order: Array, idle_times: int) -> Array:
    """The timing of an order on a machine that may wait, by the least cost so far for each idle time."""
    least = np.zeros(idle_times, np.int64)
    ends_there = np.empty((len(order), idle_times), np.bool_)
    ends = np.empty(len(order), np.int64)
    busy = 0
    for position in range(len(order)):
        ends[position] = busy = busy + jobs[order[position], P]
        best = INFINITE
        for idle in range(idle_times):
            cost = least[idle] + cost_at(jobs, order[position], busy + idle)
            ends_there[position, idle] = cost < best
            least[idle] = best = min(best, cost)
    idle = idle_times - 1
    for position in range(len(order) - 1, -1, -1):
        while idle > 0 and not ends_there[position, idle]:
            idle -= 1
        ends[position] += idle
    return ends
