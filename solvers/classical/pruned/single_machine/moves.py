"""The jobs worth taking next, each with a bound on all the jobs left: by the slots, or along the network.

Both kernels fill rows of `found`, the highest job first. They return how many, and where the walk stands
after a unit of idle time, or NOWHERE if that is not worth trying.
"""

from typing import NamedTuple

import numpy as np

from problems.models import INFINITE
from solvers.classical.pruned.single_machine.relaxations.network import Network, tail_after
from solvers.classical.pruned.single_machine.relaxations.slots import CHEAPEST, NEAREST, RUNNER_UP, Slots
from solvers.classical.pruned.single_machine.timeline import FORWARD, Timeline, cost_from, holds, place
from solvers.host.compiled import Array, inlined, signed
from solvers.kernels.job_matrix import RELEASE, P

# A move's job is ~job for a late one that is set aside. TAIL bounds the jobs after it, but for their
# multipliers.
MOVE_COLUMNS = 5
TAKEN, AFTER, PAID, TAIL, LEADS_TO = range(MOVE_COLUMNS)
NOWHERE = -1


@inlined
def _is_ready(predecessors: Array, sets: Array, row: int, job: int) -> bool:
    unmet = int(holds(sets, row, job))
    for word in range(sets.shape[1]):
        unmet |= predecessors[job, word] & ~sets[row, word]
    return unmet == 0


@inlined
def _slot_tail(tails: Array, slot: int, sets: Array, row: int, job: int) -> int:
    nearest = int(tails[NEAREST, slot]) if tails[CHEAPEST, slot] < np.inf else -1
    is_spent = nearest == job or (nearest >= 0 and holds(sets, row, nearest))
    return int(min(tails[RUNNER_UP if is_spent else CHEAPEST, slot], INFINITE))


@inlined
def by_slots(
    slots: Slots, line: Timeline, sets: Array, row: int, has_idled: int, clock: int, slack: int, found: Array
) -> tuple[int, int]:
    jobs, mirror, tails = line.jobs, line.mirror, slots.tails
    count, soonest = 0, INFINITE
    for job in range(len(jobs) - 1, -1, -1):
        if not _is_ready(line.predecessors, sets, row, job):
            continue
        after, cost = place(jobs, mirror, job, clock)
        if line.drops_late and cost > 0:  # It is late already, so it is set aside.
            found[0, TAKEN], found[0, AFTER], found[0, PAID] = ~job, clock, cost
            count, soonest = 1, INFINITE
            break
        if cost == INFINITE or (has_idled and clock <= jobs[job, RELEASE]):
            continue
        if has_idled and cost >= cost_from(jobs, mirror, job, clock - 1):
            continue
        found[count, TAKEN], found[count, AFTER], found[count, PAID] = job, after, cost
        count += 1
        soonest = min(soonest, after + (jobs[job, P] == 0))
        # A job that is free in the last place may as well take it (Elmaghraby).
        if cost == 0 and mirror != FORWARD and line.never_falls:
            break
    kept = 0
    for move in range(count):
        taken, after, cost = found[move, TAKEN], found[move, AFTER], found[move, PAID]
        job = max(taken, ~taken)
        # Never wait for a job while another fits in the gap.
        if jobs[job, RELEASE] < soonest or line.waits:
            slot = min(after // slots.unit if slots.unit > 1 else after, slots.last)
            found[kept, TAKEN], found[kept, AFTER], found[kept, PAID] = taken, after, cost
            found[kept, TAIL], found[kept, LEADS_TO] = _slot_tail(tails, slot, sets, row, job), 0
            kept += 1
    slot = (clock + 1) // slots.unit
    may_idle = line.waits and slot < slots.last + (slots.unit > 1) and tails[CHEAPEST, slot] <= slack
    return kept, 1 if may_idle else NOWHERE


class Routes(NamedTuple):
    network: Network
    # For each node, these are the jobs that no path from it takes.
    out_of_reach: Array
    multipliers: Array


@inlined
def by_arcs(
    routes: Routes, line: Timeline, sets: Array, row: int, node: int, clock: int, slack: int, found: Array
) -> tuple[int, int]:
    idle, scale, jobs, costs, first_arc, targets, tails = routes.network
    count, idling = 0, NOWHERE
    for arc in range(first_arc[node], first_arc[node + 1]):
        target = targets[arc]
        job, tail = jobs[target], tail_after(tails, target, jobs[node])
        if tail > slack or target == 0:
            continue
        lost = 0
        for word in range(sets.shape[1]):
            lost |= routes.out_of_reach[target, word] & ~sets[row, word]
        if lost:
            continue
        if job == idle:
            idling = signed(target)
        elif _is_ready(line.predecessors, sets, row, job):
            found[count, TAKEN], found[count, AFTER] = job, clock + line.jobs[job, P]
            found[count, PAID], found[count, LEADS_TO] = costs[target], target
            found[count, TAIL] = tail - (costs[target] << scale.up >> scale.down) + routes.multipliers[job]
            count += 1
    return count, idling
