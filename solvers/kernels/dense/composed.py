"""(Comp-DPAS) from one start. A row is indexed by the cost bound ε, and holds earliest ends."""

from typing import Any

import numpy as np

from solvers.host.compiled import Array, inlined, kernel
from solvers.kernels.dense.base import DenseRows, must_precede
from solvers.kernels.dense.walk import layer_walk
from solvers.kernels.job_costs import last_job_cost
from solvers.kernels.job_matrix import PREDECESSORS, RELEASE, P


# Inlined into the walk, this loop takes half as long again.
@kernel
def _push(
    source: Array, target: Array, jobs: Array, job: int, subset: int, busy: int, _: int, infinite: int
) -> int:
    for bound in range(0 if must_precede(jobs, job, subset) else len(source)):
        if source[bound] < infinite:
            end = max(source[bound], jobs[job, RELEASE]) + jobs[job, P]
            total = bound + last_job_cost(jobs, job, end, len(source))
            if total < len(source):
                target[total] = min(target[total], end)
    return len(source)


@kernel
def _at_most(target: Array) -> None:
    """An entry is for a cost of at most ε, and not of exactly ε."""
    for bound in range(1, len(target)):
        target[bound] = min(target[bound], target[bound - 1])


class ComposedRows(DenseRows):
    walk, holds_times = layer_walk(_push, _at_most), True

    def _empty_set(self, start: tuple[int, ...], word: Any) -> Array:
        return np.full(self._sizes.row, start[0], dtype=word)


@inlined
def _push_first(
    source: Array, target: Array, jobs: Array, job: int, subset: int, busy: int, _: int, infinite: int
) -> int:
    for start in range(0 if jobs[job, PREDECESSORS] & subset else len(target)):
        end = max(start, jobs[job, RELEASE]) + jobs[job, P]
        if end < len(target):
            target[start] = min(target[start], source[end] + last_job_cost(jobs, job, end, infinite))
    return len(target)


class LeastCostRows(DenseRows):
    """The recurrence run backward, by the first job. A row is indexed by the start, and holds least costs."""

    walk = layer_walk(_push_first)

    def _empty_set(self, start: tuple[int, ...], word: Any) -> Array:
        return np.zeros(self._sizes.times, dtype=word)
