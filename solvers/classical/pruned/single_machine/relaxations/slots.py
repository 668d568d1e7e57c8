"""The first relaxation: a path through slots of time, which only may not take a job twice running.

A slot is one unit of time, or more where the horizon is long. Lengths are then rounded down, and a job that
is shorter than a slot stays off the path. Values are whole numbers, held in doubles for vector instructions.
"""

from typing import NamedTuple

import numpy as np

from problems.models import INFINITE, SingleMachine
from solvers.classical.precedence_rules import Rules
from solvers.classical.pruned.single_machine.relaxations.multipliers import Scale, ascent, scaled
from solvers.classical.pruned.single_machine.timeline import FORWARD, Timeline, cost_from
from solvers.host.compiled import Array, borrowing, inlined, kernel, signed
from solvers.host.lanes import LANES, add, if_equal, if_less, load, spread, store
from solvers.kernels.job_matrix import DUE, PENALTY, TABLE, P

_MAX_SLOTS, _MAX_COARSE_SLOTS, _ALWAYS_AFFORDABLE_SLOTS = 2**15, 2**13, 2**10
_MAX_CELLS, _MAX_COARSE_CELLS = 2**24, 2**21
_BYTES_A_CELL = 16
# A table of paths has these rows: the cheapest, its job nearest the slot, and the cheapest with another job.
CHEAPEST, NEAREST, RUNNER_UP = range(3)


class Slots(NamedTuple):
    """A tile holds one job's costs for one block of slots. Infinity marks a start that is ruled out."""

    unit: int
    # The path ends at this slot.
    last: int
    idles: bool
    lengths: Array
    # A block's tiles run from its entry to the next one, in the order of their jobs.
    first_tile: Array
    jobs: Array
    costs: Array
    # These are the paths from each slot to the end.
    tails: Array
    scratch: Array


def slots_of(
    model: SingleMachine, line: Timeline, rules: Rules, upper: int, memory: int
) -> tuple[Slots, Scale, Array]:
    """The slots, the scale of their costs, and each job's greatest multiplier."""
    jobs, horizon = line.jobs, model.horizon
    first, last = np.array(rules.first_start), np.array(rules.last_end) - jobs[:, P]
    if line.drops_late:
        last = np.minimum(last, jobs[:, DUE] - jobs[:, P])
        horizon = max(0, min(horizon, int(jobs[:, DUE].max())))
    if line.mirror != FORWARD:
        first, last = horizon - jobs[:, P] - last, horizon - jobs[:, P] - first
    unit = _unit(model, horizon, memory // _BYTES_A_CELL)
    scale = Scale.fitting(upper, max(model.n, horizon // unit))
    count = horizon // unit
    first_tile, owners, costs, least = _tiles(jobs, line.mirror, first, last, unit, count, upper, scale)
    # A job that is off the path, being late or shorter than a slot, must cost at least its multiplier.
    least = np.where(jobs[:, P] < unit, least, INFINITE)
    if line.drops_late:
        least = np.minimum(least, jobs[:, PENALTY])
    ceiling = np.where(
        least < INFINITE, np.minimum(least, upper) << scale.up >> scale.down, scale.max_multiplier
    )
    tails = np.full((3, count + 2 * LANES), np.inf)
    idles = line.mirror == FORWARD or unit > 1
    lengths, scratch = jobs[:, P] // unit, np.empty(model.n, np.int64)
    return Slots(unit, count, idles, lengths, first_tile, owners, costs, tails, scratch), scale, ceiling


def _unit(model: SingleMachine, horizon: int, affordable_cells: int) -> int:
    """With few jobs and long times, a dense grid costs more than the search, unless that tries each wait."""
    worthwhile = (
        horizon + 1 if model.waits else min(_MAX_SLOTS, max(_ALWAYS_AFFORDABLE_SLOTS, 2**model.n >> 9))
    )
    if horizon < min(worthwhile, min(_MAX_CELLS, affordable_cells) // model.n):
        return 1
    affordable = min(_MAX_COARSE_CELLS, affordable_cells) // model.n
    return horizon // max(1, min(worthwhile, affordable, _MAX_COARSE_SLOTS)) + 1


@kernel
def _tiles(
    jobs: Array, mirror: int, first: Array, last: Array, unit: int, slots: int, upper: int, scale: Scale
) -> tuple[Array, Array, Array, Array]:
    """The fields of `Slots` that hold its tiles, and each job's least cost."""
    n, blocks = len(jobs), slots // LANES + 1
    first_tile, owners = np.zeros(blocks + 1, np.int64), np.empty(blocks * n, np.int64)
    costs, least = np.empty((blocks * n, LANES)), np.full(n, INFINITE)
    count = 0
    for block in range(blocks):
        for job in range(n):
            is_used = False
            for lane in range(
                LANES if first[job] // unit // LANES <= block <= last[job] // unit // LANES else 0
            ):
                time = (block * LANES + lane) * unit
                opens, closes = max(time, first[job]), min(time + unit - 1, last[job])
                cost = INFINITE
                if opens <= closes:
                    cost = cost_from(jobs, mirror, job, opens if mirror == FORWARD else closes)
                for clock in range(opens, closes + 1 if jobs[job, TABLE] else opens):  # A table may fall.
                    cost = min(cost, cost_from(jobs, mirror, job, clock))
                least[job] = min(least[job], cost)
                costs[count, lane] = scaled(scale, cost) if cost < upper else np.inf
                is_used |= cost < upper
            owners[count] = job
            count += is_used and jobs[job, P] >= unit
        first_tile[block + 1] = count
    return first_tile, owners[:count], costs[:count], least


@inlined
def without(paths: Array, slot: int, job: int) -> float:
    return paths[RUNNER_UP if paths[NEAREST, slot] == job else CHEAPEST, slot]


@inlined
def _offer(paths: Array, slot: int, value: float, job: float, runner_up: float) -> None:
    """Merge into a slot another pair of paths."""
    cheapest, nearest = paths[CHEAPEST, slot], paths[NEAREST, slot]
    other = np.inf if job == nearest else max(cheapest, value)
    paths[RUNNER_UP, slot] = min(paths[RUNNER_UP, slot], min(runner_up, other))
    paths[NEAREST, slot] = job if value < cheapest else nearest
    paths[CHEAPEST, slot] = min(cheapest, value)


@borrowing
def sweep(slots: Slots, multipliers: Array) -> None:
    """Fill in the tails. A job that leaves its block reads only finished blocks, so its lanes go at once."""
    tails, costs, jobs, lengths = slots.tails, slots.costs, slots.jobs, slots.lengths
    short = slots.scratch
    for block in range(len(slots.first_tile) - 2, -1, -1):
        cheapest = runner_up = spread(np.inf)
        nearest, shorts = spread(-1.0), 0
        for tile in range(slots.first_tile[block], slots.first_tile[block + 1]):
            job = jobs[tile]
            if lengths[job] < LANES:
                short[shorts] = tile
                shorts += 1
                continue
            end, own = block * LANES + lengths[job], spread(job)
            tail = if_equal(
                load(tails, NEAREST, end), own, load(tails, RUNNER_UP, end), load(tails, CHEAPEST, end)
            )
            value = add(add(load(costs, tile, 0), spread(-multipliers[job])), tail)
            loser = if_less(cheapest, value, value, cheapest)
            runner_up = if_less(loser, runner_up, loser, runner_up)
            nearest = if_less(value, cheapest, own, nearest)
            cheapest = if_less(value, cheapest, value, cheapest)
        store(tails, CHEAPEST, block * LANES, cheapest)
        store(tails, NEAREST, block * LANES, nearest)
        store(tails, RUNNER_UP, block * LANES, runner_up)
        for lane in range(LANES - 1, -1, -1):
            slot = block * LANES + lane
            if slot == slots.last:
                _offer(tails, slot, 0.0, -2.0, 0.0)
            for index in range(shorts):
                job = jobs[short[index]]
                one = costs[short[index], lane] - multipliers[job] + without(tails, slot + lengths[job], job)
                if one < tails[RUNNER_UP, slot]:
                    _offer(tails, slot, one, float(job), np.inf)
            if slots.idles:
                _offer(
                    tails,
                    slot,
                    tails[CHEAPEST, slot + 1],
                    tails[NEAREST, slot + 1],
                    tails[RUNNER_UP, slot + 1],
                )


@borrowing
def _cheapest_path(slots: Slots, multipliers: Array, missing: Array) -> int:
    sweep(slots, multipliers)
    tails = slots.tails
    if tails[CHEAPEST, 0] == np.inf:
        return INFINITE
    slot, previous = signed(0), signed(-1)
    while slot < slots.last:
        value = without(tails, slot, previous)
        if slots.idles and without(tails, slot + 1, previous) == value:
            slot += 1
            continue
        job = int(tails[NEAREST, slot])
        tile = slots.first_tile[slot // LANES]
        while job == previous:
            other = slots.jobs[tile]
            rest = without(tails, slot + slots.lengths[other], other)
            if slots.costs[tile, slot % LANES] - multipliers[other] + rest == value:
                job = other
            tile += 1
        missing[job] -= 1
        slot, previous = slot + slots.lengths[job], job
    return int(tails[CHEAPEST, 0])


ascend = ascent(_cheapest_path)


@borrowing
def prune(slots: Slots, multipliers: Array, room: int, heads: Array, likeliest: Array) -> int:
    """Rule out each start that lies on no path within `room`. Returns the starts left.

    Both tables come full of infinity. `heads` gets the paths to each slot. For each job, `likeliest` gets
    the cheapest path through it, and twice the slot of its middle on that path.
    """
    sweep(slots, multipliers)
    tails, costs, jobs, first_tile = slots.tails, slots.costs, slots.jobs, slots.first_tile
    _offer(heads, signed(0), 0.0, -2.0, 0.0)
    begin = kept = starts = 0
    for block in range(len(first_tile) - 1):
        for lane in range(LANES):
            slot = block * LANES + lane
            if slots.idles and slot:
                _offer(
                    heads,
                    slot,
                    heads[CHEAPEST, slot - 1],
                    heads[NEAREST, slot - 1],
                    heads[RUNNER_UP, slot - 1],
                )
            for tile in range(begin, first_tile[block + 1]):
                job = jobs[tile]
                value = without(heads, slot, job) + costs[tile, lane] - multipliers[job]
                end = slot + slots.lengths[job]
                through = value + without(tails, end, job)
                if through > room:
                    costs[tile, lane] = np.inf
                    continue
                if through < likeliest[job, 0]:
                    likeliest[job, 0], likeliest[job, 1] = through, slot + end
                if value < heads[RUNNER_UP, end]:
                    _offer(heads, end, value, float(job), np.inf)
        for tile in range(begin, first_tile[block + 1]):
            left = 0
            for lane in range(LANES):
                left += costs[tile, lane] < np.inf
            store(costs, kept, 0, load(costs, tile, 0))
            jobs[kept] = jobs[tile]
            kept, starts = kept + (left > 0), starts + left
        begin, first_tile[block + 1] = first_tile[block + 1], kept
    sweep(slots, multipliers)
    return starts
