"""Orders of pairs that one optimal single-machine schedule keeps, shared by `pruned` and the peers.

The rules of Emmons, Rinnooy Kan and Kanet are cases of one test: wherever `late` might stand before `early`,
putting `late` in `early`'s place pays. A move that only ties counts if `late` has the higher rank. So the
optimal schedule whose ranks, read from the end, are greatest keeps every derived arc at once.
"""

from dataclasses import dataclass

import numpy as np

from problems.models import INFINITE, SingleMachine, members
from solvers.host.compiled import Array, borrowing, inlined, signed, stopped
from solvers.kernels.job_matrix import DEADLINE, DUE, WEIGHT, P

# A pass is cubic in n; larger instances keep only the arcs that they came with.
MAX_RULE_JOBS = 300
# Kernels hold each job's row of later jobs and its row of earlier ones, so that their loops vectorise.
_AFTER, _BEFORE = range(2)


@dataclass(frozen=True)
class Rules:
    """For each job: masks of the jobs before and after it, and the window that it runs in."""

    predecessors: list[int]
    successors: list[int]
    first_start: list[int]
    last_end: list[int]

    def covering_arcs(self) -> list[tuple[int, int]]:
        """The arcs that no two others imply."""
        return [
            (early, late)
            for late, before in enumerate(self.predecessors)
            for early in members(before)
            if not before & self.successors[early]
        ]


def job_table(model: SingleMachine) -> Array:
    """`job_matrix` with no predecessors, and so for any n."""
    jobs = model.filled
    columns = (jobs.p, jobs.weight, jobs.penalty, jobs.due, jobs.release, jobs.deadline, (0,) * model.n)
    return np.array((*columns, model.table_addresses), np.int64).T.copy()


def ranked(model: SingleMachine) -> list[int]:
    """The jobs from the lowest rank up: by the last end at which each is cheapest, and then by length."""
    jobs = model.filled
    dates = [
        due if weight or penalty else INFINITE
        for due, weight, penalty in zip(jobs.due, jobs.weight, jobs.penalty, strict=True)
    ]
    for job, row in enumerate(model.costs):
        dates[job] = jobs.deadline[job] - int(np.asarray(row)[::-1].argmin())
    return sorted(range(model.n), key=lambda job: (dates[job], jobs.p[job], -jobs.weight[job]))


def given_rules(model: SingleMachine) -> Rules:
    """Only what the instance itself says."""
    jobs = model.filled
    last_end = [min(deadline, model.horizon) for deadline in jobs.deadline]
    return Rules(list(jobs.predecessors), reversed_arcs(jobs.predecessors), list(jobs.release), last_end)


def reversed_arcs(masks: list[int] | tuple[int, ...]) -> list[int]:
    opposite = [0] * len(masks)
    for job, mask in enumerate(masks):
        for other in members(mask):
            opposite[other] |= 1 << job
    return opposite


def derive_rules(model: SingleMachine, stop: Array) -> Rules:
    """The given arcs, and the derived ones where the machine never idles and costs are tardiness."""
    jobs, n = model.filled, model.n
    if n > MAX_RULE_JOBS:
        return given_rules(model)
    table = job_table(model)
    arcs = np.zeros((n, n), np.bool_)
    for late, mask in enumerate(jobs.predecessors):
        arcs[list(members(mask)), late] = True
    for middle in range(n if any(jobs.predecessors) else 0):
        arcs[arcs[:, middle]] |= arcs[middle]
    if not any(jobs.release) and not any(jobs.penalty) and not model.costs:
        given, known = (np.array((arcs, arcs.T), np.uint8) for _ in range(2))
        _add_paying_arcs(table.T.copy(), np.argsort(ranked(model)), given, known, stop)
        arcs = known[_AFTER].astype(np.bool_)
    first_start = np.maximum(jobs.release, table[:, P] @ arcs)
    ends = np.minimum(jobs.deadline, model.horizon - arcs @ table[:, P])
    return Rules(_masks(arcs.T), _masks(arcs), first_start.tolist(), ends.tolist())


def pair_costs(model: SingleMachine, rules: Rules, weights: Array) -> Array:
    """Smith's bound by pairs: any set from time 0 costs at least the sum over its pairs and its diagonal.

    The second job of a pair pays for the first one's length, in the cheapest order that the rules allow.
    A job's lateness is at most its tardiness, so any `weights` from 0 to the model's give a bound.
    """
    jobs = job_table(model)
    in_order = np.outer(jobs[:, P], weights)
    for late, before in enumerate(rules.predecessors):
        in_order[late, list(members(before))] = INFINITE
    pairs = np.minimum(in_order, in_order.T)
    np.fill_diagonal(pairs, weights * (jobs[:, P] - jobs[:, DUE]))
    return pairs


def _masks(rows: Array) -> list[int]:
    return [int.from_bytes(row.tobytes(), "little") for row in np.packbits(rows, axis=1, bitorder="little")]


@borrowing
def _add_paying_arcs(jobs: Array, rank: Array, given: Array, arcs: Array, stop: Array) -> None:
    """Grow `arcs` to a fixed point, closed under transitivity. `jobs` has a row for each field."""
    n = len(rank)
    changed = True
    while changed:
        changed = False
        for early in range(n):
            if stopped(stop):
                return
            for late in range(n):
                if early == late or arcs[_AFTER, early, late] or arcs[_BEFORE, early, late]:
                    continue
                if _sure_gain(jobs, given, arcs, early, late) < (0 if rank[early] < rank[late] else 1):
                    continue
                changed = True
                for side, near, far in ((_AFTER, early, late), (_BEFORE, late, early)):
                    for job in range(n):
                        if (job == near or arcs[1 - side, near, job]) and not arcs[side, job, far]:
                            arcs[side, job, far] = 1
                            for other in range(n):
                                arcs[side, job, other] |= arcs[side, far, other]


@inlined
def _tardiness(jobs: Array, job: int, end: int) -> int:
    return jobs[WEIGHT, job] * max(0, end - jobs[DUE, job])


@borrowing
def _sure_gain(jobs: Array, given: Array, arcs: Array, early: int, late: int) -> int:
    """What the better of two moves saves at the least, in any schedule that has `late` before `early`."""
    total = before_late = before_either = after_early = after_either = between_weight = 0
    holds_back = holds_up = 0
    tightest_between = INFINITE
    for job in range(jobs.shape[1]):
        # Each of these has all its bits set, or none.
        leads, follows = -signed(arcs[_BEFORE, late, job]), -signed(arcs[_AFTER, early, job])
        between = ~(leads | follows | -signed((job == early) | (job == late)))
        p = jobs[P, job]
        total += p
        before_late += p & leads
        before_either += p & (leads | -signed(arcs[_BEFORE, early, job]))
        after_early += p & follows
        after_either += p & (follows | -signed(arcs[_AFTER, late, job]))
        between_weight += jobs[WEIGHT, job] & between
        tightest_between = min(tightest_between, (jobs[DEADLINE, job] & between) | (INFINITE & ~between))
        holds_back |= signed(given[_AFTER, late, job]) & between
        holds_up |= signed(given[_BEFORE, early, job]) & between
    p_early, p_late = jobs[P, early], jobs[P, late]
    both = p_early + p_late
    # `late` starts within [first_start, last_start], and `early` ends within [first_end, last_end].
    first_start, first_end = before_late, before_either + both
    last_end = min(total - after_early, jobs[DEADLINE, early])
    last_start = min(total - after_either, last_end) - both
    if first_end > last_end:
        return INFINITE
    if holds_back or jobs[DEADLINE, late] < last_end:
        return -1
    # Both gains are piecewise linear, so the least lies at a corner.
    due_early, due_late = jobs[DUE, early], jobs[DUE, late]
    by_delay = INFINITE
    for corner in (first_end, last_end, due_early, due_late, due_early + p_late):
        end = min(max(corner, first_end), last_end)
        saved = _tardiness(jobs, early, end) - _tardiness(jobs, early, end - p_late)
        lost = _tardiness(jobs, late, end) - _tardiness(jobs, late, first_start + p_late)
        by_delay = min(by_delay, saved - lost)
    if holds_up or (p_early > p_late and tightest_between < last_end):
        return by_delay
    by_swap = INFINITE
    bends = (due_early - p_early, due_late - p_late, due_early - both, due_late - both)
    for bend in (first_start, last_start, first_end - both, bends[0], bends[1], bends[2], bends[3]):
        start = min(max(bend, first_start), last_start)
        in_front = _tardiness(jobs, late, start + p_late) - _tardiness(jobs, early, start + p_early)
        for corner in (first_end, last_end, due_early, due_late):
            end = min(max(corner, first_end, start + both), last_end)
            by_swap = min(by_swap, in_front + _tardiness(jobs, early, end) - _tardiness(jobs, late, end))
    return max(by_delay, by_swap - max(0, p_early - p_late) * between_weight)
