"""The least cost of a few jobs from a given start, by branch and bound.

The simulator asks this of every second half, so it must be far quicker than `subset_fronts`, the plain
version that tests hold it to.
"""

import numpy as np

from problems.models import INFINITE
from solvers.host.compiled import Array, kernel, lowest_bit
from solvers.kernels.job_costs import last_job_cost
from solvers.kernels.job_matrix import DUE, PENALTY, PREDECESSORS, RELEASE, WEIGHT, P
from solvers.kernels.labels.single_machine import subset_fronts

# A level of the stack holds a node's jobs, time, cost and lower bound, and the jobs not yet tried next.
_LEFT, _TIME, _COST, _BOUND, _UNTRIED = range(5)


@kernel
def in_smith_order(jobs: Array) -> Array:
    """The jobs by rising p/weight and then by due date. Ratios are compared exactly, as products."""
    order = np.arange(len(jobs))
    for done in range(1, len(jobs)):
        job, place = order[done], done
        while place and _goes_before(jobs, job, order[place - 1]):
            order[place] = order[place - 1]
            place -= 1
        order[place] = job
    ordered = np.empty_like(jobs)
    for place in range(len(jobs)):
        for column in range(jobs.shape[1]):
            ordered[place, column] = jobs[order[place], column]
        ordered[place, PREDECESSORS] = 0
        for other in range(len(jobs) if jobs[order[place], PREDECESSORS] else 0):
            ordered[place, PREDECESSORS] |= (jobs[order[place], PREDECESSORS] >> order[other] & 1) << other
    return ordered


@kernel
def _goes_before(jobs: Array, one: int, other: int) -> bool:
    if (jobs[one, WEIGHT] == 0) != (jobs[other, WEIGHT] == 0):
        return jobs[other, WEIGHT] == 0
    lead = jobs[other, P] * jobs[one, WEIGHT] - jobs[one, P] * jobs[other, WEIGHT]
    return lead > 0 or (lead == 0 and jobs[one, DUE] < jobs[other, DUE])


@kernel
def _open_node(jobs: Array, may_wait: bool, stack: Array, depth: int) -> None:
    """Set aside the jobs that are late in any case, then bound the rest and pick those worth trying next."""
    rest, time = stack[depth, _LEFT], stack[depth, _TIME]
    alone = smith = 0
    clock, earliest = time, INFINITE
    while rest:
        job = lowest_bit(rest)
        rest &= rest - 1
        end = max(time, jobs[job, RELEASE]) + jobs[job, P]
        if may_wait and jobs[job, WEIGHT] == 0 and end > jobs[job, DUE]:
            stack[depth, _LEFT] ^= 1 << job
            stack[depth, _COST] += jobs[job, PENALTY]
            continue
        cost = last_job_cost(jobs, job, end, INFINITE)
        if cost == INFINITE:
            stack[depth, _BOUND], stack[depth, _UNTRIED] = INFINITE, 0
            return
        # Two bounds hold: each job by itself, and Smith's order with no release dates and any lateness.
        alone += cost
        clock += jobs[job, P]
        smith += jobs[job, WEIGHT] * (clock - jobs[job, DUE]) + jobs[job, PENALTY] * (end > jobs[job, DUE])
        if not jobs[job, PREDECESSORS] & stack[depth, _LEFT]:
            earliest = min(earliest, end)
    stack[depth, _BOUND], stack[depth, _UNTRIED] = stack[depth, _COST] + max(alone, smith), 0
    rest = stack[depth, _LEFT]
    while rest:
        job = lowest_bit(rest)
        rest &= rest - 1
        start = max(time, jobs[job, RELEASE])
        # Never wait for a job while another fits in the gap.
        if not jobs[job, PREDECESSORS] & stack[depth, _LEFT] and (
            start < earliest or start + jobs[job, P] == earliest
        ):
            stack[depth, _UNTRIED] |= 1 << job


@kernel
def least_cost(jobs: Array, start: int, may_wait: bool, seen: Array, stamp: int, stop: Array) -> int:
    """The jobs must be `in_smith_order`. `may_wait` says that a late job is free to go last.

    `seen` has a row (stamp, time, cost) for each subset, and is valid where it bears this call's own stamp.
    """
    stack = np.empty((len(jobs) + 1, 5), dtype=np.int64)
    stack[0, _LEFT], stack[0, _TIME], stack[0, _COST] = (1 << len(jobs)) - 1, start, 0
    _open_node(jobs, may_wait, stack, 0)
    best, depth, nodes_left = INFINITE, 0, 64 + (2 << len(jobs))
    while depth >= 0:
        if not stack[depth, _LEFT]:
            best = min(best, stack[depth, _COST])
        if not stack[depth, _UNTRIED] or stack[depth, _BOUND] >= best:
            depth -= 1
            continue
        job = lowest_bit(stack[depth, _UNTRIED])
        stack[depth, _UNTRIED] &= stack[depth, _UNTRIED] - 1
        left = stack[depth, _LEFT] ^ (1 << job)
        time = max(stack[depth, _TIME], jobs[job, RELEASE]) + jobs[job, P]
        cost = stack[depth, _COST] + last_job_cost(jobs, job, time, INFINITE)
        if seen[left, 0] == stamp and seen[left, 1] <= time and seen[left, 2] <= cost:
            continue
        seen[left, 0], seen[left, 1], seen[left, 2] = stamp, time, cost
        nodes_left -= 1
        if not nodes_left:
            return _by_subsets(jobs, start, stop)
        depth += 1
        stack[depth, _LEFT], stack[depth, _TIME], stack[depth, _COST] = left, time, cost
        _open_node(jobs, may_wait, stack, depth)
    return best


@kernel
def _by_subsets(jobs: Array, start: int, stop: Array) -> int:
    """Where the bounds are weak, the plain recurrence is quicker."""
    offsets, labels, _ = subset_fronts(jobs, np.array([start, 0]), len(jobs), stop)
    best = INFINITE
    for row in range(offsets[-2], offsets[-1]):
        best = min(best, labels[row, 1])
    return best
