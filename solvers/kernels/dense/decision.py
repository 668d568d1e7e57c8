"""(Dec-DPAS) from one front.

A row is indexed by the ends on the machines between the first and the last, and holds the end on the last.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np

from solvers.host.compiled import Array, inlined, kernel
from solvers.kernels.dense.base import DenseRows
from solvers.kernels.dense.walk import layer_walk

_FRONTS_AT_ONCE = 64


@inlined
def _extend(last_end: int, front: int, target: Array, jobs: Array, job: int, busy: int, times: int) -> None:
    end, pushed, weight, machines = busy, 0, 1, jobs.shape[1]
    for machine in range(1, machines - 1):
        end = max(end, front % times) + jobs[job, machine]
        pushed, front, weight = pushed + end * weight, front // times, weight * times
    if machines > 1:
        end = max(end, last_end) + jobs[job, machines - 1]
    if end < times:
        target[pushed] = min(target[pushed], end)


@kernel
def _push(
    source: Array, target: Array, jobs: Array, job: int, subset: int, busy: int, times: int, infinite: int
) -> int:
    # Nearly all fronts are empty. A vector loop finds the stretches that are not.
    for begin in range(0, len(source), _FRONTS_AT_ONCE):
        end = min(begin + _FRONTS_AT_ONCE, len(source))
        least = source[begin]
        for front in range(np.uint64(begin), np.uint64(end)):
            least = min(least, source[front])
        for front in range(begin, end if least < infinite else begin):
            if source[front] < infinite:
                _extend(source[front], front, target, jobs, job, busy, times)
    return len(source)


class DecisionRows(DenseRows):
    walk, holds_times = layer_walk(_push), True

    def fits(self, subset: int, bound: Sequence[int]) -> bool:
        """Whether the set can end by this front, which leaves out the first machine."""
        if min(bound, default=0) < 0:
            return False
        fronts = self.row(subset).reshape(self._sizes.row_shape).T
        return not bound or fronts[tuple(slice(end + 1) for end in bound[:-1])].min() <= bound[-1]

    def _empty_set(self, start: tuple[int, ...], word: Any) -> Array:
        self._setting = self._sizes.times
        row = np.full(self._sizes.row, self.infinite, dtype=word)
        # The second machine's end is the index's lowest digit.
        front = sum(end * self._sizes.times**place for place, end in enumerate(start[:-1]))
        row[front] = start[-1] if start else 0
        return row
