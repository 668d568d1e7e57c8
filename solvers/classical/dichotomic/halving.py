"""The search through every halving, for any recurrence whose partial schedules are labels.

A subproblem is a set and a start, and its answer is a front of labels, as in `kernels.labels`: every bound ε
at once. Only the first half's labels are tried as boundary states, since each other boundary state is
dominated by one.
"""

import math
from collections.abc import Callable
from functools import cache

import numpy as np

from problems.recurrences import Recurrence
from solvers.classical.dichotomic import FORMS
from solvers.contract import Outcome, proved
from solvers.host.compiled import Array, kernel, lowest_bit, next_subset, popcount, stopped
from solvers.kernels.fronts import admit, doubled
from solvers.kernels.job_matrix import job_matrix
from solvers.kernels.labels import labels_of
from solvers.kernels.subsets import spread
from solvers.run import Run

# A subproblem's row holds its set, the rows of its labels, and then its start.
_SET, _BEGIN, _END, _START = range(4)
# `advance` returns one of these, to say that it is done or what it needs more room for.
_DONE, _MORE_SUBPROBLEMS, _MORE_LABELS = range(3)
# These are the places in the state that survives between calls.
_DEPTH, _SUBPROBLEMS, _LABELS, _OPERATIONS = range(4)
_MOST_LEVELS = 8


@kernel
def _slot(slots: Array, known: Array, subset: int, start: Array) -> int:
    """Where this subproblem is, or would go, in the open hash table."""
    mixed = subset
    for time in start:
        mixed = (mixed ^ (mixed >> 29)) * 0x2545F4914F6CDD1D + time
    slot = ((mixed ^ (mixed >> 32)) * 0x2545F4914F6CDD1D >> 20) & (len(slots) - 1)
    while slots[slot] >= 0:
        same = known[slots[slot], _SET] == subset
        for column in range(len(start)):
            same &= known[slots[slot], _START + column] == start[column]
        if same:
            break
        slot = (slot + 1) & (len(slots) - 1)
    return slot


@kernel
def _rehashed(known: Array, count: int) -> Array:
    slots = np.full(2 * len(known), -1, dtype=np.int64)
    for row in range(count):
        slots[_slot(slots, known, known[row, _SET], known[row, _START:].copy())] = row
    return slots


@cache
def _search_by(
    extend: Callable[..., bool], predecessors_of: Callable[..., int], times_among: Callable[[int], int]
) -> Callable[..., int]:
    @kernel
    def breaks_an_arc(jobs: Array, first: int, second: int) -> bool:
        while first:
            if predecessors_of(jobs, lowest_bit(first)) & second:
                return True
            first &= first - 1
        return False

    @kernel
    def advance(
        jobs: Array,
        known: Array,
        slots: Array,
        labels: Array,
        stack: Array,
        fronts: Array,
        state: Array,
        stop: Array,
    ) -> int:
        """Work until done or out of room. A label's last two columns are the rows of its halves' labels.

        A level of `stack` holds a subproblem, its current split, and the size of its front so far. A split
        whose half is not known yet is taken up again once that half is.
        """
        width = labels.shape[1] - 2
        start = np.zeros(width, dtype=np.int64)
        while state[_DEPTH] >= 0 and not stopped(stop):
            depth = state[_DEPTH]
            row, split, size = stack[depth, 0], stack[depth, 1], stack[depth, 2]
            subset, front, wanted = known[row, _SET], fronts[depth], 0
            if state[_SUBPROBLEMS] == len(known):
                return _MORE_SUBPROBLEMS
            if state[_LABELS] + len(front) > len(labels):
                return _MORE_LABELS
            if popcount(subset) == 1:
                for column in range(width):
                    front[0, column] = known[row, _START + column]
                front[0, width], front[0, width + 1] = -1, lowest_bit(subset)
                size, split = int(extend(jobs, lowest_bit(subset), front, 0, 0)), 2
            while split < 1 << popcount(subset) and not wanted:
                first = spread(split, subset)
                if breaks_an_arc(jobs, first, subset ^ first):
                    split = next_subset(split)
                    continue
                for column in range(width):
                    start[column] = known[row, _START + column]
                half = slots[_slot(slots, known, first, start)]
                wanted, joins = first if half < 0 else 0, 0
                for early in range(0 if wanted else known[half, _BEGIN], 0 if wanted else known[half, _END]):
                    # A cost so far is carried, and is no part of the start.
                    for column in range(times_among(width)):
                        start[column] = labels[early, column]
                    rest = slots[_slot(slots, known, subset ^ first, start)]
                    if rest < 0:
                        wanted = subset ^ first
                        break
                    for late in range(known[rest, _BEGIN], known[rest, _END]):
                        if size == len(front):
                            stack[depth, 1], stack[depth, 2] = split, size
                            return _MORE_LABELS
                        for column in range(width):
                            carried = 0 if column < times_among(width) else labels[early, column]
                            front[size, column] = labels[late, column] + carried
                        front[size, width], front[size, width + 1] = early, late
                        size, joins = admit(front, width, 0, size), joins + 1
                if not wanted:
                    split = next_subset(split)
                    state[_OPERATIONS] += joins
            if wanted:
                stack[depth, 1], stack[depth, 2] = split, size
                new = state[_SUBPROBLEMS]
                slots[_slot(slots, known, wanted, start)] = new
                known[new, _SET] = wanted
                for column in range(width):
                    known[new, _START + column] = start[column]
                stack[depth + 1, 0], stack[depth + 1, 2] = new, 0
                stack[depth + 1, 1] = (1 << popcount(wanted) // 2) - 1
                state[_SUBPROBLEMS], state[_DEPTH] = new + 1, depth + 1
                continue
            known[row, _BEGIN], known[row, _END] = state[_LABELS], state[_LABELS] + size
            for place in range(size):
                for column in range(width + 2):
                    labels[state[_LABELS] + place, column] = front[place, column]
            state[_LABELS] += size
            state[_OPERATIONS] += popcount(subset) == 1
            state[_DEPTH] = depth - 1
        return _DONE

    return advance


@FORMS.add
def solve(recurrence: Recurrence, run: Run) -> Outcome:
    model = recurrence.model
    form, width = labels_of(model), model.label_width
    advance = _search_by(form.extend, form.predecessors_of, form.times_among)
    # Each half of each top-level split is a subproblem, at the least.
    run.require_memory(model.n, lambda n: 2 * math.comb(n, n // 2) * 8 * (2 * width + 7))
    jobs = job_matrix(model)
    known, labels = np.zeros((64, _START + width), dtype=np.int64), np.zeros((64, width + 2), dtype=np.int64)
    stack = np.zeros((_MOST_LEVELS, 3), dtype=np.int64)
    fronts = np.zeros((_MOST_LEVELS, 16, width + 2), dtype=np.int64)
    known[0, _SET], stack[0, 1] = (1 << model.n) - 1, (1 << model.n // 2) - 1
    state, slots = np.array([0, 1, 0, 0]), _rehashed(known, 1)
    while (need := advance(jobs, known, slots, labels, stack, fronts, state, run.stop)) != _DONE:
        if need == _MORE_SUBPROBLEMS:
            known = doubled(known)
            slots = _rehashed(known, state[_SUBPROBLEMS])
        elif stack[state[_DEPTH], 2] == fronts.shape[1]:
            fronts = np.concatenate([fronts, fronts], axis=1)
        else:
            labels = doubled(labels)
    run.check()

    def order(label: int) -> list[int]:
        early, late = labels[label, width:].tolist()
        return [late] if early < 0 else order(early) + order(late)

    counts = state[_OPERATIONS], state[_SUBPROBLEMS]
    best = min(range(*known[0, _BEGIN:_START]), key=lambda label: labels[label, width - 1], default=None)
    return proved(None, 0, *counts) if best is None else proved(order(best), labels[best, width - 1], *counts)
