"""Depth-first branch and bound that fixes jobs at both ends, after Gmys, Mezmaz, Melab and Tuyttens.

A node is bounded by its busiest machine, and branches at whichever end leaves less to search. Before that it
must pass the two-machine bounds and the nodes seen before. The search takes turns with iterated greedy, which
supplies schedules.
"""

import numpy as np

from problems.models import INFINITE, FlowShop
from solvers.classical.incumbent import Incumbent
from solvers.classical.pruned import FORMS, Form
from solvers.classical.pruned.flow_shop.dominance import FlowMemory, is_dominated, is_full, least_bytes
from solvers.classical.pruned.flow_shop.iterated_greedy import IteratedGreedy
from solvers.classical.pruned.flow_shop.machine_pairs import pair_bound, strongest_pairs
from solvers.classical.pruned.flow_shop.nodes import BACK, FRONT, WORK, flip, is_fixed
from solvers.host.compiled import Array, kernel, stopped
from solvers.run import Run

# The stack's columns hold the end that a node branches at, its open children, and the child last taken.
_SIDE, _OPEN, _TAKEN = range(3)
_FIRST_ROUNDS, _MOST_ROUNDS, _NODES_PER_ROUND = 4, 2048, 200


def first_schedule(model: FlowShop, run: Run) -> Incumbent:
    """NEH's schedule, and the bound of the busiest machine."""
    return _start(model, run)[0]


def _start(model: FlowShop, run: Run) -> tuple[Incumbent, IteratedGreedy, Array, Array]:
    times = np.array(model.p, np.int64)
    best = Incumbent(model, states=1)
    greedy = IteratedGreedy(times, best, run)
    heads = times.cumsum(axis=1) - times
    tails = times.sum(axis=1, keepdims=True) - heads - times
    root = np.array((heads.min(axis=0), tails.min(axis=0), times.sum(axis=0)))
    best.raise_bound(max(root.sum(axis=0).max(), times.sum(axis=1).max()))
    return best, greedy, times, root


def search(model: FlowShop, run: Run) -> Incumbent:
    best, greedy, times, root = _start(model, run)
    n = model.n
    if best.is_proved or 16 * n * n + root.nbytes * n + least_bytes(model) > run.memory_limit:
        return best
    nodes = np.empty((n, *root.shape), np.int64)
    nodes[0] = root
    # Each level lists the bound and job of its open children, with the most promising last.
    children = np.empty((n, n, 2), np.int64)
    levels = np.zeros((n, 3), np.int64)
    levels[0, _OPEN] = -1
    fixed = np.zeros((n + 63) // 64, np.int64)
    pairs, tables, bound = strongest_pairs(times, nodes)
    best.raise_bound(bound)
    memory = FlowMemory(model, run.memory_limit)
    depth, rounds, turns = 0, _FIRST_ROUNDS, 0
    while not best.is_proved and not run.stop[0]:
        greedy.improve(rounds)
        record = np.array(best.order)
        turns += 1
        limits = (best.cost, best.bound, rounds * _NODES_PER_ROUND * turns)
        memory.make_room()
        depth, visited, bounded = _explore(
            times,
            (nodes, children, levels, fixed),
            (pairs, tables, memory.rows, memory.chains),
            depth,
            record,
            limits,
            run.stop,
        )
        best.states += visited
        best.operations += bounded
        best.offer(record)
        if levels[0, _OPEN] >= 0:
            still_open = [(level, levels[level, _OPEN]) for level in range(depth + 1)]
            bounds = (children[level, count - 1, 0] for level, count in still_open if count)
            best.raise_bound(min(bounds, default=INFINITE))
        rounds = min(2 * rounds, _MOST_ROUNDS)
    return best


@kernel
def _branch(
    times: Array, node: Array, fixed: Array, upper: int, bounds: Array, children: Array
) -> tuple[int, int]:
    """Bound every job at both ends, and list the better end's children. Returns the end and the count."""
    n, machines = times.shape
    front_room = back_room = 0.0
    for job in range(n):
        if is_fixed(fixed, job):
            continue
        head = tail = at_front = at_back = 0
        for machine in range(machines):
            head = max(head, node[FRONT, machine])
            at_front = max(at_front, head + node[WORK, machine] + node[BACK, machine])
            head += times[job, machine]
            mirrored = machines - 1 - machine
            tail = max(tail, node[BACK, mirrored])
            at_back = max(at_back, tail + node[WORK, mirrored] + node[FRONT, mirrored])
            tail += times[job, mirrored]
        bounds[FRONT, job], bounds[BACK, job] = at_front, at_back
        front_room += max(0, upper - at_front)
        back_room += max(0, upper - at_back)
    side = FRONT if front_room <= back_room else BACK
    count = 0
    for job in range(n):
        if is_fixed(fixed, job) or bounds[side, job] >= upper:
            continue
        place = count
        while place > 0 and children[place - 1, 0] <= bounds[side, job]:
            children[place, 0], children[place, 1] = children[place - 1, 0], children[place - 1, 1]
            place -= 1
        children[place, 0], children[place, 1] = bounds[side, job], job
        count += 1
    return side, count


@kernel
def _explore(
    times: Array,
    stack: tuple[Array, Array, Array, Array],
    pruning: tuple[Array, Array, Array, Array],
    depth: int,
    record: Array,
    limits: tuple[int, int, int],
    stop: Array,
) -> tuple[int, int, int]:
    """Go on from `depth` for a budget of nodes. Returns the new depth, nodes, and children bounded."""
    upper, lower, budget = limits
    nodes, children, levels, fixed = stack
    pairs, tables, rows, chains = pruning
    n, machines = times.shape
    bounds = np.empty((2, n), np.int64)
    visited = bounded = 0
    while depth >= 0:
        if levels[depth, _OPEN] < 0:
            branched = _branch(times, nodes[depth], fixed, upper, bounds, children[depth])
            levels[depth, _SIDE], levels[depth, _OPEN] = branched
            visited += 1
            bounded += 2 * (n - depth)
        if visited >= budget or upper <= lower or is_full(rows) or stopped(stop):
            break
        child = levels[depth, _OPEN] - 1
        if child < 0 or children[depth, child, 0] >= upper:
            depth -= 1
            if depth >= 0:
                flip(fixed, levels[depth, _TAKEN])
            continue
        job, side = children[depth, child, 1], levels[depth, _SIDE]
        levels[depth, _OPEN], levels[depth, _TAKEN] = child, job
        if depth == n - 1:
            # With one job left, the bound is the makespan.
            upper = children[depth, child, 0]
            placed_in_front = 0
            for level in range(n):
                in_front = levels[level, _SIDE] == FRONT
                record[placed_in_front if in_front else n - 1 - level + placed_in_front] = levels[
                    level, _TAKEN
                ]
                placed_in_front += in_front
            continue
        time = 0
        for step in range(machines):
            machine = step if side == FRONT else machines - 1 - step
            time = max(time, nodes[depth, side, machine]) + times[job, machine]
            nodes[depth + 1, side, machine] = time
            nodes[depth + 1, 1 - side, machine] = nodes[depth, 1 - side, machine]
            nodes[depth + 1, WORK, machine] = nodes[depth, WORK, machine] - times[job, machine]
        flip(fixed, job)
        depth += 1
        is_closed = pair_bound(pairs, tables, fixed, nodes, depth, upper) >= upper
        is_closed = is_closed or is_dominated(rows, chains, fixed, nodes, depth)
        levels[depth, _OPEN] = 0 if is_closed else -1
    return depth, visited, bounded


FORMS.add(Form(first_schedule, search), __name__)
