"""(Add-DPAS) at every start at once. A row is indexed by the start, and holds costs."""

from typing import Any

import numpy as np

from solvers.host.compiled import Array, inlined
from solvers.kernels.dense.base import DenseRows, must_precede
from solvers.kernels.dense.walk import layer_walk
from solvers.kernels.job_costs import table_cost
from solvers.kernels.job_matrix import DEADLINE, DUE, PENALTY, TABLE, WEIGHT


@inlined
def _push(
    source: Array, target: Array, jobs: Array, job: int, subset: int, busy: int, _: int, infinite: int
) -> int:
    if must_precede(jobs, job, subset):
        return len(source)
    word = target.dtype.type  # The casts keep numba from widening the vector loop to 64 bits.
    weight, penalty, zero = word(jobs[job, WEIGHT]), word(jobs[job, PENALTY]), word(0)
    due, deadline = word(jobs[job, DUE] - busy), word(jobs[job, DEADLINE] - busy)
    costs = jobs[job, TABLE]
    if costs:
        for start in range(len(target)):
            cost = word(table_cost(costs, start - due, deadline - due, infinite))
            target[start] = min(target[start], word(source[start] + cost))
        return len(source)
    for start in range(len(target)):
        late = word(word(start) - due)
        cost = word(word(weight * late) + penalty) if late > zero else zero
        cost = word(infinite) if word(start) > deadline else cost
        target[start] = min(target[start], word(source[start] + cost))
    return len(source)


class AdditiveRows(DenseRows):
    walk = layer_walk(_push)

    def _empty_set(self, start: tuple[int, ...], word: Any) -> Array:
        return np.zeros(self._sizes.times, dtype=word)
