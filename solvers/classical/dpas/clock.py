"""DPAS with one clock a set, on the blocked kernel."""

import numpy as np

from problems.recurrences.base import subset_counts
from problems.recurrences.clock import Clock
from solvers.classical.bisection import least_objective
from solvers.classical.dpas import RECURRENCES, require_states
from solvers.contract import Outcome, proved
from solvers.host.compiled import Array
from solvers.kernels.passes import passes_for
from solvers.kernels.passes.layers import Layers
from solvers.run import Run


@RECURRENCES.add
def solve(recurrence: Clock, run: Run) -> Outcome:
    sizes, passes, operations = recurrence.dimensions, passes_for(recurrence, run), 0
    table = np.empty(require_states(sizes, passes.word_bytes, run), dtype=passes.word)

    def room(size: int, count: int) -> Array:
        return table[1 + subset_counts(sizes.n)[size][0] - count :][:count]

    def best_order(objective: int) -> list[int] | None:
        nonlocal operations
        forward, kept = passes.forward(recurrence.whole(objective)), []
        layers = Layers(forward, run, room)
        for layer in layers.up_to(sizes.n):
            kept.append(layer)
            run.progress((operations + layers.operations) / sizes.dpas_operations)
        operations += layers.operations
        fits = table[-1] < passes.infinite
        return forward.order(lambda subset: kept[subset.bit_count()][subset]) if fits else None

    if (steps := recurrence.dpas_passes(sizes)) > 1:
        optimum, order = least_objective(steps, best_order)
        return proved(order, optimum, operations, len(table), passes=steps)
    only = best_order(sizes.costs - 1)
    return proved(only, recurrence.objective_at(int(table[-1])), operations, len(table), passes=1)
