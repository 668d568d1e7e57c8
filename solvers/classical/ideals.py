"""DPAS over the precedence-closed sets only: the practical core of Cygan et al.

Jobs are renumbered so that every arc points upwards. An ideal without its highest job is then an ideal, so
each is made exactly once, in rising order, and a layer needs neither hashing nor sorting.
"""

import numpy as np

from problems.instance import Instance
from problems.models import INFINITE, Model, members
from problems.support.units import human_bytes
from solvers.contract import Outcome, TooLarge, Unsupported, proved
from solvers.host.compiled import Array, kernel, stopped
from solvers.kernels.job_costs import last_job_cost
from solvers.kernels.job_matrix import PREDECESSORS, P, job_matrix
from solvers.run import Run

# An ideal keeps its mask and last job to the end, and its time and cost for two layers.
_KEPT_BYTES, _WORKING_BYTES = 9, 16


def solve(instance: Instance, run: Run) -> Outcome:
    model = instance.model
    if not model.predecessors:
        raise Unsupported(f"{instance.problem} has no precedence, so every set is an ideal", ("dpas",))
    if model.waits or instance.definition.total is not sum:
        raise Unsupported(
            "ideals keeps one sum of costs for each ideal, on a machine that never waits", ("dpas",)
        )
    if any(model.release):
        raise Unsupported("with release dates, one cost for each ideal is not enough; use pareto")
    jobs = job_matrix(model)
    numbering = _topological_order(model)
    jobs = jobs[numbering]
    jobs[:, PREDECESSORS] = [
        sum(1 << numbering.index(before) for before in members(model.predecessors[job])) for job in numbering
    ]
    ideals = times = costs = np.zeros(1, np.int64)
    layers = []
    operations, states = 0, 1
    for size in range(1, model.n + 1):
        count = _grow(jobs, ideals, times, ideals[:0], times[:0], run.stop)
        run.check()
        needed = _KEPT_BYTES * (states + count) + _WORKING_BYTES * (len(ideals) + count)
        if needed > run.memory_limit:
            raise TooLarge(
                f"the ideals of up to {size} of the {model.n} jobs need {human_bytes(needed)}, "
                f"and the memory limit is {human_bytes(run.memory_limit)}"
            )
        larger, ends = np.empty(count, np.int64), np.empty(count, np.int64)
        _grow(jobs, ideals, times, larger, ends, run.stop)
        run.check()
        least, last = np.full(count, INFINITE), np.zeros(count, np.int8)
        operations += _push(jobs, ideals, costs, larger, ends, least, last, run.stop)
        run.check()
        run.progress(size / model.n)
        states += count
        layers.append((larger, last))
        ideals, times, costs = larger, ends, least
    if costs[0] >= INFINITE:
        return proved(None, INFINITE, operations, states)
    order, left = [], int(ideals[0])
    for masks, last in reversed(layers):
        job = int(last[np.searchsorted(masks, left)])
        order.append(numbering[job])
        left ^= 1 << job
    return proved(order[::-1], costs[0], operations, states)


def _topological_order(model: Model) -> list[int]:
    order: list[int] = []
    done = 0
    while len(order) < model.n:
        for job, before in enumerate(model.predecessors):
            if not done >> job & 1 and not before & ~done:
                order.append(job)
                done |= 1 << job
    return order


@kernel
def _grow(jobs: Array, ideals: Array, times: Array, larger: Array, ends: Array, stop: Array) -> int:
    """Count the ideals with one job more, and list them with their total times if `larger` has room."""
    count = 0
    for job in range(len(jobs)):
        if stopped(stop):
            break
        for row in range(len(ideals)):
            if ideals[row] >> job:
                break
            if not jobs[job, PREDECESSORS] & ~ideals[row]:
                if count < len(larger):
                    larger[count], ends[count] = ideals[row] | 1 << job, times[row] + jobs[job, P]
                count += 1
    return count


@kernel
def _push(
    jobs: Array,
    ideals: Array,
    costs: Array,
    larger: Array,
    ends: Array,
    least: Array,
    last: Array,
    stop: Array,
) -> int:
    """Append each job to each ideal that admits it. That keeps the order, so one cursor finds the targets."""
    pushes = 0
    for job in range(len(jobs)):
        if stopped(stop):
            break
        predecessors, target = jobs[job, PREDECESSORS], 0
        for row in range(len(ideals)):
            if ideals[row] & (predecessors | 1 << job) != predecessors:
                continue
            pushes += 1
            while larger[target] != ideals[row] | 1 << job:
                target += 1
            cost = costs[row] + last_job_cost(jobs, job, ends[target], INFINITE)
            if cost < least[target]:
                least[target], last[target] = cost, job
    return pushes
