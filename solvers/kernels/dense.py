"""The three one-job recurrences on dense rows, one row a set, stored layer by layer in rank order.

A composed row is indexed by the cost bound ε, and a decision row by the ends on the machines between the
first and the last. An additive row is indexed by the start.
"""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from problems.models import INFINITE
from problems.recurrences import Recurrence
from solvers.compiled import (
    DEADLINE,
    DUE,
    FINE,
    PREDECESSORS,
    RELEASE,
    SLOPE,
    Array,
    P,
    job_matrix,
    kernel,
    lowest_bit,
    next_subset,
    stopped,
)
from solvers.kernels.additive import last_job_cost
from solvers.kernels.subsets import rank_of, slices, subset_at
from solvers.run import Run

_ENTRIES_A_PIECE = 1 << 18
_ADDITIVE, _COMPOSED, _DECISION = range(3)
_KINDS = {"additive": _ADDITIVE, "composed": _COMPOSED, "decision": _DECISION}


@kernel
def _must_precede(jobs: Array, job: int, subset: int) -> bool:
    """Whether another job of the set waits for this one, which then cannot be last."""
    waiting = 0
    while subset:
        waiting |= jobs[lowest_bit(subset), PREDECESSORS]
        subset &= subset - 1
    return waiting >> job & 1 != 0


@kernel
def _push_additive(source: Array, target: Array, jobs: Array, job: int, busy: int, never: int) -> None:
    word = target.dtype.type  # The casts keep numba from widening the vector loop to 64 bits.
    slope, fine, zero = word(jobs[job, SLOPE]), word(jobs[job, FINE]), word(0)
    due, deadline = word(jobs[job, DUE] - busy), word(jobs[job, DEADLINE] - busy)
    for start in range(len(target)):
        late = word(word(start) - due)
        cost = word(word(slope * late) + fine) if late > zero else zero
        cost = word(never) if word(start) > deadline else cost
        target[start] = min(target[start], word(source[start] + cost))


@kernel
def _push_composed(source: Array, target: Array, jobs: Array, job: int, never: int) -> None:
    for bound in range(len(source)):
        if source[bound] < never:
            end = max(source[bound], jobs[job, RELEASE]) + jobs[job, P]
            total = bound + last_job_cost(jobs, job, end, len(source))
            if total < len(source):
                target[total] = min(target[total], end)


@kernel
def _push_decision(
    source: Array, target: Array, jobs: Array, job: int, busy: int, times: int, never: int
) -> None:
    machines = jobs.shape[1]
    for front in range(len(source)):
        if source[front] < never:
            end, pushed, rest, weight = busy, 0, front, 1
            for machine in range(1, machines - 1):
                end = max(end, rest % times) + jobs[job, machine]
                pushed, rest, weight = pushed + end * weight, rest // times, weight * times
            if machines > 1:
                end = max(end, source[front]) + jobs[job, machines - 1]
            if end < times:
                target[pushed] = min(target[pushed], end)


@kernel
def _fill_layer(
    kind: int,
    below: Array,
    layer: Array,
    size: int,
    begin: int,
    end: int,
    jobs: Array,
    times: int,
    never: int,
    stop: Array,
) -> int:
    """Fill the sets with ranks from `begin` to `end`; return the states pushed."""
    operations, subset = 0, subset_at(begin, size)
    for rank in range(begin, end):
        if stopped(stop):
            break
        target, busy, rest = layer[rank], 0, subset
        target[:] = never
        while rest:
            busy += jobs[lowest_bit(rest), P]
            rest &= rest - 1
        rest = subset
        while rest:
            job = lowest_bit(rest)
            rest &= rest - 1
            source = below[rank_of(subset ^ (1 << job))]
            operations += len(source)
            if kind == _DECISION:
                _push_decision(source, target, jobs, job, busy, times, never)
            elif _must_precede(jobs, job, subset):
                continue
            elif kind == _COMPOSED:
                _push_composed(source, target, jobs, job, never)
            else:
                _push_additive(source, target, jobs, job, busy, never)
        if kind == _COMPOSED:  # "At most ε", not "exactly ε".
            for bound in range(1, len(target)):
                target[bound] = min(target[bound], target[bound - 1])
        subset = next_subset(subset)
    return operations


class DenseRows:
    """The rows of every set of up to `largest` jobs. Additive: every start at once. Otherwise: one start."""

    def __init__(
        self, recurrence: Recurrence, start: tuple[int, ...], largest: int, run: Run, report: bool = False
    ) -> None:
        sizes = recurrence.dimensions
        word, self.never = dense_word(recurrence)
        jobs, kind = job_matrix(recurrence.model), _KINDS[sizes.recurrence]
        width = sizes.times if kind == _ADDITIVE else sizes.row
        empty_set = np.full((1, width), self.never, dtype=word)
        if kind == _DECISION:
            # The second machine's end is the index's lowest digit.
            front = sum(end * sizes.times**place for place, end in enumerate(start[:-1]))
            empty_set[0, front] = start[-1] if start else 0
        else:
            empty_set[0] = start[0] if kind == _COMPOSED else 0
        self.layers, self._row_shape = [empty_set], sizes.row_shape
        self.operations = 0
        for size in range(1, largest + 1):
            below, layer = self.layers[-1], np.empty((math.comb(sizes.n, size), width), dtype=word)

            def fill(
                piece: tuple[int, int], below: Array = below, layer: Array = layer, size: int = size
            ) -> int:
                return _fill_layer(kind, below, layer, size, *piece, jobs, sizes.times, self.never, run.stop)

            self.operations += sum(run.map(fill, slices(len(layer), max(1, _ENTRIES_A_PIECE // width))))
            self.layers.append(layer)
            if report:
                run.progress(self.operations / sizes.dpas_operations)

    def row(self, subset: int) -> Array:
        return self.layers[subset.bit_count()][rank_of(subset)]

    def fits(self, subset: int, bound: Sequence[int]) -> bool:
        """Whether a flow shop's set can end by this front, which leaves out the first machine."""
        if min(bound, default=0) < 0:
            return False
        fronts = self.row(subset).reshape(self._row_shape).T
        return not bound or fronts[tuple(slice(end + 1) for end in bound[:-1])].min() <= bound[-1]


def dense_word(recurrence: Recurrence) -> tuple[Any, int]:
    """The narrowest type for the entries, which are costs if additive and times if not, and its infinity."""
    model = recurrence.model
    largest = 2 * model.horizon if recurrence.dimensions.scans_objective else model.magnitude
    return (np.int32, 2**30 - 1) if largest < 2**30 - 1 else (np.int64, INFINITE)
