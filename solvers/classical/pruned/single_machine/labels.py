"""One layer of the subset DP: each label takes one more job, and the bounded or dominated ones go.

Rules that each keep some optimum could together lose them all. So where costs tie, every rule here, in the
network and among the precedence rules prefers the same schedule: read from its end, the one that first has
the higher job, with idle time highest of all.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

from problems.models import INFINITE
from solvers.classical.pruned.single_machine.heuristics.local_search import keeps_arcs, source
from solvers.classical.pruned.single_machine.moves import AFTER, LEADS_TO, NOWHERE, PAID, TAIL, TAKEN
from solvers.classical.pruned.single_machine.relaxations.multipliers import Scale, scaled
from solvers.classical.pruned.single_machine.timeline import FORWARD, Timeline, holds, place
from solvers.host.compiled import Array, borrowing, inlined, signed, stopped
from solvers.kernels.job_matrix import RELEASE, WEIGHT

# A label's last job ends at END, and the next can start at CLOCK. MULTIPLIERS is the sum of those of the jobs
# left, and DELAY_RATE their weight, or -1 where a delay may cost more than that. SMITH + CLOCK·SMITH_RATE is
# Smith's bound on them. JOB is ~job for a late job that is set aside. ANCHOR is the clock before the recent
# jobs.
COLUMNS = 12
CLOCK, COST, END, MULTIPLIERS, DELAY_RATE, SMITH, SMITH_RATE, BOUND, PARENT, JOB, ANCHOR, NODE = range(
    COLUMNS
)
# This many of a label's last jobs are tried in other orders.
RECENT = 8
FULL = -1
_MIXER = 0x2545F4914F6CDD1D


class Bounds(NamedTuple):
    """What a label must beat, and the terms of its two bounds."""

    upper: int
    scale: Scale
    multipliers: Array
    pairs: Array
    rates: Array


@inlined
def _dominates(labels: Array, one: int, other: int, wins_tie: bool) -> bool:
    delay, saving = labels[one, CLOCK] - labels[other, CLOCK], labels[other, COST] - labels[one, COST]
    if delay > 0:
        return labels[one, DELAY_RATE] >= 0 and delay * labels[one, DELAY_RATE] < saving
    return saving > 0 or (saving == 0 and wins_tie)


@inlined
def _admit(labels: Array, sets: Array, index: Array, new: int, is_forward: bool) -> bool:
    """Weigh row `new` against the labels of its set. True if it stays where it is, as one more label."""
    key = 0
    for word in range(sets.shape[1]):
        key = (key ^ sets[new, word]) * _MIXER
        key = (key ^ (key >> 32)) * _MIXER
    mask = len(index) - 1
    slot = (key >> 30) & mask
    vacated = -1
    while index[slot] > 0:
        old = index[slot] - 1
        slot = (slot + 1) & mask
        same = True
        for word in range(sets.shape[1]):
            same &= sets[old, word] == sets[new, word]
        if not same:
            continue
        # A backward walk makes its labels in the order of preference.
        is_preferred = is_forward and (labels[new, END], labels[old, JOB]) < (
            labels[old, END],
            labels[new, JOB],
        )
        if _dominates(labels, old, new, not is_preferred):
            return False
        if _dominates(labels, new, old, is_preferred):
            labels[old, BOUND] = INFINITE
            vacated = old
    if vacated < 0:
        index[slot] = new + 1
        return True
    for column in range(COLUMNS):
        labels[vacated, column] = labels[new, column]
    return False


@inlined
def _next_releases(jobs: Array, sets: Array, row: int) -> tuple[int, int]:
    """The two earliest release dates among the jobs left."""
    first = second = INFINITE
    for job in range(len(jobs)):
        if not holds(sets, row, job):
            second = min(second, max(first, jobs[job, RELEASE]))
            first = min(first, jobs[job, RELEASE])
    return first, first if second == INFINITE else second


def expander(moves: Callable[..., tuple[int, int]]) -> Callable[..., tuple[int, int]]:
    """A kernel that makes a layer with one of the kernels in `moves`."""

    @borrowing
    def expand(
        guide: Any,
        line: Timeline,
        bounds: Bounds,
        previous: tuple[Array, Array],
        new: tuple[Array, Array],
        scratch: tuple[Array, Array],
        stop: Array,
    ) -> tuple[int, int]:
        """Fill `labels` and `sets`, a power of two long. Returns the rows used or FULL, and the tries."""
        upper, scale, multipliers, pairs, rates = bounds
        (parents, parent_sets), (labels, sets), (index, found) = previous, new, scratch
        jobs, limit, is_forward = line.jobs, scaled(scale, upper - 1), line.mirror == FORWARD
        count = tried = signed(0)
        for parent in range(len(parents)):
            first, second = _next_releases(jobs, parent_sets, parent) if is_forward else (0, 0)
            slack = limit - scaled(scale, parents[parent, COST]) - parents[parent, MULTIPLIERS]
            node, clock = parents[parent, NODE], parents[parent, END]
            while node != NOWHERE and not stopped(stop):
                choices, node = moves(guide, line, parent_sets, parent, node, clock, slack, found)
                clock += 1
                tried += choices + 1
                for choice in range(choices):
                    job = max(found[choice, TAKEN], ~found[choice, TAKEN])
                    cost = parents[parent, COST] + found[choice, PAID]
                    multipliers_left = parents[parent, MULTIPLIERS] - multipliers[job]
                    bound = scaled(scale, cost) + multipliers_left + found[choice, TAIL]
                    if cost >= upper or bound > limit:
                        continue
                    after = max(found[choice, AFTER], second if jobs[job, RELEASE] == first else first)
                    smith, rate = parents[parent, SMITH], parents[parent, SMITH_RATE] - rates[job]
                    for other in range(len(pairs)):
                        smith -= 0 if holds(parent_sets, parent, other) else pairs[job, other]
                    by_smith = cost + max(0, smith + after * rate)
                    if by_smith >= upper:
                        continue
                    if count == len(labels):
                        return FULL, tried
                    labels[count, CLOCK], labels[count, COST] = after, cost
                    labels[count, END], labels[count, NODE] = found[choice, AFTER], found[choice, LEADS_TO]
                    labels[count, MULTIPLIERS], labels[count, BOUND] = (
                        multipliers_left,
                        max(bound, scaled(scale, by_smith)),
                    )
                    labels[count, SMITH], labels[count, SMITH_RATE] = smith, rate
                    labels[count, DELAY_RATE] = max(-1, parents[parent, DELAY_RATE] - jobs[job, WEIGHT])
                    labels[count, PARENT], labels[count, JOB] = parent, found[choice, TAKEN]
                    labels[count, ANCHOR] = parents[parent, ANCHOR]
                    for word in range(sets.shape[1]):
                        sets[count, word] = parent_sets[parent, word]
                    sets[count, job >> 6] |= 1 << (job & 63)
                    count += _admit(labels, sets, index, count, is_forward)
        return count, tried

    return expand


@borrowing
def strike_improvable(
    line: Timeline,
    labels: Array,
    parent_recent: Array,
    recent: Array,
    scratch: tuple[Array, Array, Array],
    stop: Array,
) -> None:
    """Fill `recent`, and strike out each label whose last jobs are strictly cheaper after one move."""
    jobs, mirror, last = line.jobs, line.mirror, recent.shape[1] - 1
    shift = parent_recent.shape[1] - last
    walk, clocks, costs = scratch
    for row in range(len(labels)):
        if labels[row, BOUND] == INFINITE or stopped(stop):
            continue
        parent = labels[row, PARENT]
        if shift:
            labels[row, ANCHOR] = place(jobs, mirror, signed(parent_recent[parent, 0]), labels[row, ANCHOR])[
                0
            ]
        clock = labels[row, ANCHOR]
        for position in range(last + 1):
            job = parent_recent[parent, position + shift] if position < last else labels[row, JOB]
            recent[row, position] = walk[position] = job
            clocks[position] = clock
            clock, cost = place(jobs, mirror, job, clock)
            costs[position + 1] = costs[position] + cost
        rate = labels[row, DELAY_RATE]
        for trial in range(2, 3 * last):  # On two jobs, all three moves are one.
            first, move = last - 1 - trial // 3, trial % 3
            clock, saving = clocks[first], costs[last + 1] - costs[first]
            for position in range(first, last + 1):
                clock, cost = place(jobs, mirror, walk[source(move, first, last, position)], clock)
                saving -= cost
                if saving <= 0:
                    break
            delay = max(0, clock - labels[row, CLOCK])
            pays = saving > 0 and (delay == 0 or (rate >= 0 and delay * rate < saving))
            if pays and keeps_arcs(line.predecessors, walk, move, first, last):
                labels[row, BOUND] = INFINITE
                break
