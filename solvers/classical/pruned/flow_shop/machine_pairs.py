"""The flow shop's two-machine bound.

Let the machines between a pair take any number of jobs at once. Johnson's rule then orders the jobs best.
This sees what the busiest machine's bound cannot: that one long job holds up every machine in turn.
"""

import numpy as np

from solvers.classical.pruned.flow_shop.nodes import BACK, FRONT, is_fixed
from solvers.host.compiled import Array, kernel

# A pair's table has a row a job, in Johnson's order.
_JOB, _FIRST, _LAG, _SECOND = range(4)
# A pair has one machine near each end of the line, so that its bound spans most of it.
_NEAR_AN_END = 5
_MOST_PAIRS = 12


def strongest_pairs(times: Array, nodes: Array) -> tuple[Array, Array, int]:
    """The pairs with the highest bounds on the whole instance, their tables, and the highest bound."""
    n, machines = times.shape
    candidates = np.array(
        [
            (u, v)
            for u in range(min(machines, _NEAR_AN_END))
            for v in range(max(u + 1, machines - _NEAR_AN_END), machines)
        ],
        np.int64,
    ).reshape(-1, 2)
    tables = np.array([_johnson_table(times, u, v) for u, v in candidates], np.int64).reshape(-1, n, 4)
    nothing = np.zeros((n + 63) // 64, np.int64)
    bounds = np.array(
        [pair_bound(candidates[[pair]], tables[[pair]], nothing, nodes, 0, 0) for pair in range(len(tables))]
    )
    chosen = np.argsort(-bounds, kind="stable")[:_MOST_PAIRS]
    return candidates[chosen], tables[chosen], int(bounds.max(initial=0))


def _johnson_table(times: Array, u: int, v: int) -> Array:
    first, lag, second = times[:, u], times[:, u + 1 : v].sum(axis=1), times[:, v]
    goes_late = first > second
    order = np.lexsort((np.where(goes_late, -second - lag, first + lag), goes_late))
    return np.stack((order, first[order], lag[order], second[order]), axis=1)


@kernel
def pair_bound(pairs: Array, tables: Array, fixed: Array, nodes: Array, depth: int, enough: int) -> int:
    """The highest bound of these pairs on a node, or the first that is `enough`."""
    bound = 0
    for pair in range(len(pairs)):
        u, v = pairs[pair, 0], pairs[pair, 1]
        on_first, on_second = nodes[depth, FRONT, u], nodes[depth, FRONT, v]
        for place in range(tables.shape[1]):
            job = tables[pair, place, _JOB]
            # All ones for a job that is left. A branch here would be mispredicted half the time.
            is_left = is_fixed(fixed, job) - 1
            on_first += tables[pair, place, _FIRST] & is_left
            arrival = (on_first + tables[pair, place, _LAG]) & is_left
            on_second = max(on_second, arrival) + (tables[pair, place, _SECOND] & is_left)
        bound = max(bound, on_second + nodes[depth, BACK, v])
        if bound >= enough:
            break
    return bound
