"""The idle recurrence from either end. A row is indexed by the idle time since the start, and holds costs.

Forward, an entry is for at most that much idle time up to the set's end. Backward, it is for at least that
much before the set's first job.
"""

from typing import Any

import numpy as np

from problems.models import members
from solvers.host.compiled import Array, inlined, kernel
from solvers.kernels.dense.base import DenseRows, must_precede
from solvers.kernels.dense.walk import layer_walk
from solvers.kernels.job_costs import last_job_cost, word_at
from solvers.kernels.job_matrix import DEADLINE, DUE, PENALTY, PREDECESSORS, RELEASE, TABLE, WEIGHT, P
from solvers.kernels.subsets import rank_of


@inlined
def _add_job(source: Array, target: Array, jobs: Array, job: int, end: int, infinite: int) -> None:
    """With no idle time, the job would end at `end`. The casts keep the vector loops narrow."""
    word = target.dtype.type
    least = min(max(0, jobs[job, RELEASE] + jobs[job, P] - end), len(target))
    most = max(least, min(jobs[job, DEADLINE] - end + 1, len(target)))
    before, after, late = source[least:most], target[least:most], end + least - jobs[job, DUE]
    costs = jobs[job, TABLE]
    if costs:
        for wait in range(len(after)):
            after[wait] = min(
                after[wait], word(before[wait] + word(min(word_at(costs, late + wait), infinite)))
            )
        return
    weight, penalty, zero = word(jobs[job, WEIGHT]), word(jobs[job, PENALTY]), word(0)
    for wait in range(len(after)):
        tardiness = word(word(late) + word(wait))
        cost = word(word(weight * tardiness) + penalty) if tardiness > zero else zero
        after[wait] = min(after[wait], word(before[wait] + cost))


@inlined
def _push_last(
    source: Array, target: Array, jobs: Array, job: int, subset: int, busy: int, start: int, infinite: int
) -> int:
    if not must_precede(jobs, job, subset):
        _add_job(source, target, jobs, job, start + busy, infinite)
    return len(target)


@inlined
def _push_first(
    source: Array, target: Array, jobs: Array, job: int, subset: int, busy: int, finish: int, infinite: int
) -> int:
    if not jobs[job, PREDECESSORS] & subset:
        _add_job(source, target, jobs, job, finish - busy + jobs[job, P], infinite)
    return len(target)


@kernel
def _at_most(target: Array) -> None:
    least = target[0]
    for idle in range(len(target)):
        target[idle] = least = min(least, target[idle])


@kernel
def _at_least(target: Array) -> None:
    _at_most(target[::-1])


class IdleRows(DenseRows):
    walk = layer_walk(_push_last, _at_most)

    def _empty_set(self, start: tuple[int, ...], word: Any) -> Array:
        (self._setting,) = start
        return np.zeros(self._sizes.span, dtype=word)


class LastIdleRows(IdleRows):
    """Its start is the time at which the last job would end, were the machine never idle."""

    walk = layer_walk(_push_first, _at_least)


def idle_order(jobs: Array, start: int, idle: int, layers: list[Array], infinite: int) -> list[int]:
    """The order behind one entry of all the jobs, from every forward layer."""
    subset, end, order = (1 << len(jobs)) - 1, start + int(jobs[:, P].sum()), []

    def row(chosen: int) -> Array:
        return layers[chosen.bit_count()][rank_of(chosen)]

    while subset:
        # With the least idle time that gives this cost, some job ends just then.
        cost = row(subset)[idle]
        idle = int(np.argmax(row(subset) == cost))
        job = next(
            job
            for job in members(subset)
            if not must_precede(jobs, job, subset)
            and end + idle >= jobs[job, RELEASE] + jobs[job, P]
            and int(row(subset ^ 1 << job)[idle]) + last_job_cost(jobs, job, end + idle, infinite) == cost
        )
        order.append(job)
        subset, end = subset ^ 1 << job, end - int(jobs[job, P])
    return order[::-1]
