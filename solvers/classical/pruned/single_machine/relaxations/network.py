"""The second relaxation, after Tanaka, Fujikuma and Araki: a node is a job at a time.

An arc joins neighbours, and a path may not take a job again straight after the next one. An arc is left out
where the two jobs are cheaper the other way round, or cost the same and would then have the higher number
last. A unit of idle time is a job too, with the highest number. Nodes are numbered from the end of the walk,
so every arc leads to a lower number.
"""

from typing import NamedTuple

import numpy as np

from problems.models import INFINITE
from solvers.classical.pruned.single_machine.relaxations.multipliers import Scale, ascent, scaled
from solvers.classical.pruned.single_machine.relaxations.slots import Slots, without
from solvers.classical.pruned.single_machine.timeline import FORWARD, Timeline, cost_from
from solvers.host.compiled import Array, borrowing, inlined, kernel, signed, stopped, unsigned
from solvers.host.lanes import LANES

# A key is a path's cost with the number of its first job in the low bits, so that a minimum finds both.
JOB_BITS = 11
_JOB_MASK = 2**JOB_BITS - 1
MAX_JOBS = _JOB_MASK - 1
_NO_PATH = 2**62
# A node's row of paths has the key of the cheapest, that path's next job, and the cheapest with another one.
_CHEAPEST, _NEXT, _RUNNER_UP = range(3)
BYTES_A_NODE, BYTES_AN_ARC = 96, 4


class Network(NamedTuple):
    """The first node is the walk's end and the last is its start. Both count as idle time."""

    idle: int
    scale: Scale
    jobs: Array
    costs: Array
    # A node's arcs run from its entry to the next one, the highest job first.
    first_arc: Array
    targets: Array
    # These are the paths from each node to the end, with the node's own cost.
    tails: Array


@inlined
def _key(paths: Array, node: int, neighbour: int) -> int:
    """The cheapest path from a node that does not go on with the job on its other side."""
    return paths[node, unsigned(_RUNNER_UP * (paths[node, _NEXT] == neighbour))]


@inlined
def tail_after(tails: Array, node: int, previous: int) -> int:
    return _key(tails, node, previous) >> JOB_BITS


@inlined
def _settle(paths: Array, node: int, job: int, idle: int, own: int, cheapest: int, runner_up: int) -> None:
    """Put a node's own cost in front of the two cheapest keys among its neighbours."""
    nearest = cheapest & _JOB_MASK
    paths[node, _NEXT] = -1 if nearest == idle else nearest
    paths[node, _CHEAPEST] = (
        ((cheapest >> JOB_BITS) + own << JOB_BITS | job) if cheapest < _NO_PATH else _NO_PATH
    )
    paths[node, _RUNNER_UP] = (
        ((runner_up >> JOB_BITS) + own << JOB_BITS | job) if runner_up < _NO_PATH else _NO_PATH
    )


def network_of(
    line: Timeline,
    slots: Slots,
    scale: Scale,
    bound: tuple[Array, Array, int],
    sizes: tuple[int, int],
    stop: Array,
) -> Network | None:
    """The starts that `slots` has left, joined by the arcs that lie on a path that is cheap enough.

    `bound` has the multipliers, the paths to each slot and the room. `sizes` has the starts, and the most
    arcs.
    """
    multipliers, (starts, arcs) = bound[0], sizes
    nodes = starts + slots.last + 2
    columns = (np.empty(nodes, np.int64), np.empty(nodes, np.int64), np.zeros(nodes + 1, np.int64))
    targets = np.empty(min(arcs, nodes * len(multipliers)), np.uint32)
    empty = Network(len(multipliers) - 1, scale, *columns, targets, np.empty((nodes, 3), np.int64))
    paid, until = np.zeros((slots.last + 2, len(multipliers)), np.int64), np.zeros(slots.last + 2, np.int64)
    scratch = (_leanings(line), np.append(slots.lengths, 1), paid, until)
    count = _build(empty, line, slots, bound, scratch, stop)
    return _first_nodes(empty, count) if count else None


def pruned(network: Network, multipliers: Array, room: int) -> Network:
    """Without the arcs and nodes that lie on no path within `room`. The old network is used up."""
    _sweep(network, multipliers)
    heads, numbers = np.full(network.tails.shape, _NO_PATH), np.zeros(len(network.jobs), np.int64)
    network = _first_nodes(network, _prune(network, multipliers, room, heads, numbers))
    _sweep(network, multipliers)
    return network


def _first_nodes(network: Network, count: int) -> Network:
    idle, scale, jobs, costs, first_arc, targets, tails = network
    kept = (jobs[:count], costs[:count], first_arc[: count + 1], targets[: first_arc[count]], tails[:count])
    return Network(idle, scale, *kept)


def _leanings(line: Timeline) -> Array:
    """For a job and the next, what their swap must cost more for the arc to stay. Idle time comes last."""
    n = len(line.jobs)
    numbers = np.arange(n + 1)
    leanings = ((numbers[:, None] > numbers) == (line.mirror == FORWARD)).astype(np.int64)
    predecessors = np.unpackbits(line.predecessors.view(np.uint8), axis=1, count=n, bitorder="little").astype(
        bool
    )
    leanings[:n, :n][predecessors.T] = leanings[n, n] = -INFINITE
    leanings[:n, :n][predecessors | np.eye(n, dtype=bool)] = 2 * INFINITE + 1
    return leanings


@borrowing
def _build(
    network: Network,
    line: Timeline,
    slots: Slots,
    bound: tuple[Array, Array, int],
    scratch: tuple[Array, Array, Array, Array],
    stop: Array,
) -> int:
    """Fill in the network from its end. Returns its nodes, or 0 if it is cut short."""
    idle, scale, jobs, costs, first_arc, targets, tails = network
    multipliers, heads, room = bound
    # `paid` has each job's cost from each clock. The nodes of a clock run from `until` the next to its own.
    leanings, lengths, paid, until = scratch
    jobs[0], costs[0], until[slots.last] = idle, 0, 1
    tails[0, _CHEAPEST], tails[0, _NEXT], tails[0, _RUNNER_UP] = idle, -1, _NO_PATH
    node, arcs = signed(1), unsigned(0)
    for clock in range(slots.last - 1, -2, -1):
        now = unsigned(max(clock, 0))
        for job in range(idle):
            paid[now, job] = cost_from(line.jobs, line.mirror, job, max(clock, 0))
        beyond = slots.first_tile[now // LANES + 1]
        for tile in range(beyond, (slots.first_tile[now // LANES] if clock >= 0 else beyond) - 1, -1):
            if (
                (clock >= 0 and not slots.idles)
                if tile == beyond
                else slots.costs[tile, now % LANES] == np.inf
            ):
                continue
            if arcs + idle + 1 > len(targets) or stopped(stop):
                return 0
            job = idle if tile == beyond else slots.jobs[tile]
            end, cost, head = clock + lengths[job], paid[now, job], without(heads, max(clock, 0), job)
            own = scaled(scale, cost) - multipliers[job]
            most = (room - own - int(head) + 1) << JOB_BITS if head < np.inf else -_NO_PATH
            is_edge, row = clock < 0 or end == slots.last, unsigned(job)
            cheapest = runner_up = signed(_NO_PATH)
            for target in range(unsigned(until[end + 1]), unsigned(until[end])):
                key, other = _key(tails, target, job), unsigned(jobs[target])
                swapped = paid[now, other] + paid[now + unsigned(lengths[other]), row]
                stays = (key < most) & (is_edge | (swapped >= cost + costs[target] + leanings[row, other]))
                targets[arcs] = target
                arcs += unsigned(stays)
                key = max(key, _NO_PATH * (2 * (not stays) - 1))
                cheapest, runner_up = min(cheapest, key), min(runner_up, max(cheapest, key))
            if cheapest < _NO_PATH or clock < 0:
                jobs[node], costs[node], first_arc[node + 1] = job, cost, arcs
                _settle(tails, node, job, idle, own, cheapest, runner_up)
                node += 1
        until[now] = node
    return node


@borrowing
def _sweep(network: Network, multipliers: Array) -> None:
    idle, scale, jobs, costs, first_arc, targets, tails = network
    for node in range(1, len(jobs)):
        job, cheapest, runner_up = jobs[node], signed(_NO_PATH), signed(_NO_PATH)
        for arc in range(first_arc[node], first_arc[node + 1]):
            key = _key(tails, targets[unsigned(arc)], job)
            cheapest, runner_up = min(cheapest, key), min(runner_up, max(cheapest, key))
        _settle(tails, node, job, idle, scaled(scale, costs[node]) - multipliers[job], cheapest, runner_up)


@borrowing
def _cheapest_path(network: Network, multipliers: Array, missing: Array) -> int:
    idle, _, jobs, _, first_arc, targets, tails = network
    _sweep(network, multipliers)
    node, previous = len(jobs) - 1, idle
    if tails[node, _CHEAPEST] == _NO_PATH:
        return INFINITE
    while node:
        job, cheapest, chosen = jobs[node], _NO_PATH, 0
        missing[job] -= 1
        for arc in range(first_arc[node], first_arc[node + 1]):
            key = _key(tails, targets[arc], job)
            if key < cheapest and (previous == idle or jobs[targets[arc]] != previous):
                cheapest, chosen = key, signed(targets[arc])
        node, previous = chosen, job
    return tails[-1, _CHEAPEST] >> JOB_BITS


ascend = ascent(_cheapest_path)


@borrowing
def _prune(network: Network, multipliers: Array, room: int, heads: Array, numbers: Array) -> int:
    """Move what is left to the front of the arrays, and return its nodes. The tails must be up to date."""
    idle, scale, jobs, costs, first_arc, targets, tails = network
    start = len(jobs) - 1
    heads[start, _CHEAPEST] = idle
    for node in range(start, 0, -1):
        if heads[node, _CHEAPEST] == _NO_PATH:
            numbers[node] = -1
            continue
        job = jobs[node]
        own = scaled(scale, costs[node]) - multipliers[job]
        _settle(heads, node, job, idle, own, heads[node, _CHEAPEST], heads[node, _RUNNER_UP])
        for arc in range(first_arc[node], first_arc[node + 1]):
            target = targets[arc]
            head, tail = _key(heads, node, jobs[target]), _key(tails, target, job)
            if max(head, tail) == _NO_PATH or (head >> JOB_BITS) + (tail >> JOB_BITS) > room:
                targets[arc] = start  # No arc leads there, so it marks one that is gone.
                continue
            heads[target, _RUNNER_UP] = min(heads[target, _RUNNER_UP], max(heads[target, _CHEAPEST], head))
            heads[target, _CHEAPEST] = min(heads[target, _CHEAPEST], head)
    numbers[start] = -1
    kept, arcs, begin = 1, 0, 0
    for node in range(1, start + 1):
        end = first_arc[node + 1]
        for arc in range(begin, end if numbers[node] == 0 or node == start else begin):
            if numbers[targets[arc]] >= 0:
                targets[arcs] = numbers[targets[arc]]
                arcs += 1
        begin, numbers[node] = end, -1
        if arcs > first_arc[kept] or node == start:
            jobs[kept], costs[kept], first_arc[kept + 1], numbers[node] = jobs[node], costs[node], arcs, kept
            kept += 1
    return kept


@kernel
def jobs_ahead(network: Network, words: int) -> Array:
    """For each node, the set of jobs that some path from it takes."""
    ahead = np.zeros((len(network.jobs), words), np.int64)
    for node in range(len(ahead)):
        if network.jobs[node] != network.idle:
            ahead[node, network.jobs[node] >> 6] = 1 << (network.jobs[node] & 63)
        for arc in range(network.first_arc[node], network.first_arc[node + 1]):
            for word in range(words):
                ahead[node, word] |= ahead[network.targets[arc], word]
    return ahead
