"""Ploton and T'kindt's inclusion-exclusion: exponential time in pseudo-polynomial memory.

For each subset X, count the sequences of n jobs from X, repeats allowed, by cost and last job. Summed with
signs (−1)^(n−|X|), only permutations remain. The cheapest names a last job, and the rest is solved again.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from problems.instance import Instance
from problems.models import INFINITE
from problems.support.finder import Finder
from solvers.classical.inclusion_exclusion.graph import Graph, Transitions, build_graph, require_bytes
from solvers.classical.incumbent import Incumbent
from solvers.contract import Outcome, TooLarge, Unsupported, proved
from solvers.host.compiled import Array, kernel, popcount, stopped
from solvers.run import Run

# The sums wrap at 2^64, which is exact while n! is smaller.
MAX_JOBS = 20
# Large subsets take far longer. Any odd factor permutes them, and this one gives each thread a fair share.
_SHUFFLE = 0x9E3779B1


class Form(NamedTuple):
    first_schedule: Callable[[Any, Run], Incumbent]
    transitions: Callable[[Any, int], Transitions]


FORMS: Finder[Form] = Finder(
    __name__,
    "inclusion-exclusion counts schedules by their times and summed costs, which this problem has not",
)


def solve(instance: Instance, run: Run) -> Outcome:
    model = instance.model
    if model.predecessors:
        raise Unsupported(
            "inclusion-exclusion counts sequences without knowing which jobs are done, "
            "so it cannot check precedence",
            ("pruned", "dpas"),
        )
    if model.waits:
        raise Unsupported(
            "inclusion-exclusion starts every job as early as it can, so it cannot wait", ("dpas",)
        )
    if model.n > MAX_JOBS:
        raise TooLarge(f"the count of {model.n}! orders could wrap to 0 in 64 bits; n = {MAX_JOBS} would fit")
    # A heuristic's cost only sets the range of costs to count; the schedule comes from the counts.
    form = run.load(FORMS, model.form)
    budget = min(form.first_schedule(model, run).cost, model.cost_bound)
    graph = build_graph(form.transitions(model, budget), model.n, run)
    if graph is None:
        return proved(None, INFINITE, model.n, 1)
    left, order, to_pay = list(range(model.n)), [], graph.final
    operations = states = 0
    while left:
        permutations, additions, cells = _count_permutations(graph, left, to_pay, budget, run)
        operations, states = operations + additions, max(states, cells)
        slack, last = np.nonzero(permutations.T)
        if not len(last):
            return proved(None, INFINITE, operations, states)
        budget -= int(slack[-1])
        order.append(left.pop(last[-1]))
        to_pay = graph.step_back(len(left), order[-1:], to_pay)
        run.progress(1 - 2.0 ** -len(order))
    return proved(order[::-1], budget, operations, states)


def _count_permutations(
    graph: Graph, jobs: list[int], to_pay: Array, budget: int, run: Run
) -> tuple[Array, int, int]:
    """Permutations of `jobs` by last job and by cost below the budget; then the additions and counters."""
    size = len(jobs)
    least, widths = graph.windows(jobs, to_pay, budget)
    slack = int(widths[0])
    # Where jobs cost nothing until the end, one counter a state is enough.
    if not (graph.cost % INFINITE).any():
        widths = np.minimum(widths, 1)
    sizes = [int(widths[graph.rows(length)].sum(dtype=np.float64)) for length in range(size)]
    workers = min(run.threads, 2 ** max(0, size - 5))
    require_bytes(2 * graph.nbytes + 8 * (2 * max(sizes) + size * slack) * workers, run)
    offsets = np.zeros(len(widths), np.int64)
    for length in range(size):
        rows = graph.rows(length)
        offsets[rows] = widths[rows].cumsum() - widths[rows]
    windows = np.stack((least, widths, offsets), axis=1)
    inner = graph.layers[size]
    target, cost = (np.ascontiguousarray(table[:inner, jobs]) for table in (graph.target, graph.cost))
    rows = graph.rows(size - 1)
    room = budget - least[rows, None] - cost[rows] - to_pay[target[rows] - inner]

    def count(worker: int) -> tuple[Array, int]:
        tally, ways = np.zeros((size, slack), np.uint64), np.zeros((2, max(sizes)), np.uint64)
        subsets = (2**size * worker // workers, 2**size * (worker + 1) // workers)
        return tally, _count(graph.layers, target, cost, windows, room, subsets, ways, tally, run.stop)

    if not slack:
        return np.zeros((size, 0)), size, 1
    tallies, additions = zip(*run.map(count, range(workers)), strict=True)
    return np.sum(tallies, axis=0), sum(additions), sum(sizes)


@kernel
def _count(
    layers: Array,
    target: Array,
    cost: Array,
    windows: Array,
    room: Array,
    subsets: tuple[int, int],
    ways: Array,
    tally: Array,
    stop: Array,
) -> int:
    """Add the signed counts of a range of subsets to `tally`. Returns the additions made."""
    size = len(tally)
    additions = 0
    chosen = np.empty(size, np.int64)
    reached = np.zeros(len(windows), np.bool_)
    for index in range(subsets[0], subsets[1]):
        subset = index * _SHUFFLE & (2**size - 1)
        count = 0
        for job in range(size):
            chosen[count] = job
            count += subset >> job & 1
        sign = np.uint64(1 if (size - popcount(subset)) % 2 == 0 else -1)
        ways[0, 0], reached[0] = 1, True
        for length in range(size):
            now, then = ways[length & 1], ways[~length & 1]
            for state in range(layers[length], layers[length + 1]):
                if not reached[state]:
                    continue
                if stopped(stop):
                    return additions
                least, width, offset = windows[state, 0], windows[state, 1], np.uint64(windows[state, 2])
                for choice in range(count):
                    job = chosen[choice]
                    if length == size - 1:
                        spare = room[state - layers[length], job]
                        span = min(width, spare + 1)
                        for extra in range(span):
                            tally[job, spare - extra] += sign * now[offset + np.uint64(extra)]
                    else:
                        later = target[state, job]
                        shift = least + cost[state, job] - windows[later, 0]
                        span = min(width, windows[later, 1] - shift) if cost[state, job] < INFINITE else 0
                        if span > 0:
                            reached[later] = True
                            # Unsigned indices need no check for wrapping, so this loop is vectorised.
                            start = np.uint64(windows[later, 2] + shift)
                            for extra in range(span):
                                then[start + np.uint64(extra)] += now[offset + np.uint64(extra)]
                    additions += max(span, 0)
                reached[state] = False
                for extra in range(width):
                    now[offset + np.uint64(extra)] = 0
    return additions
