"""(Comp-DPAS), and the walk back through its table."""

import numpy as np

from problems.models import members
from problems.recurrences.composed import Composed
from solvers.classical.dpas import RECURRENCES, require_states
from solvers.contract import Outcome, proved
from solvers.kernels.dense.composed import ComposedRows
from solvers.run import Run


@RECURRENCES.add
def solve(recurrence: Composed, run: Run) -> Outcome:
    states = require_states(recurrence.dimensions, ComposedRows.entry_bytes(recurrence), run)
    rows = ComposedRows(recurrence, recurrence.whole(0).start, recurrence.model.n, run, report=True)
    return proved(*_walk_back(recurrence, rows), rows.operations, states)


def _walk_back(recurrence: Composed, rows: ComposedRows) -> tuple[list[int] | None, int]:
    """Take off, one at a time, a last job that keeps within the cost and the time that are left."""
    model, subset = recurrence.model.filled, recurrence.whole(0).jobs
    feasible = np.flatnonzero(rows.row(subset) < rows.infinite)
    if not len(feasible):
        return None, 0
    optimum = budget = int(feasible[0])
    latest, order = int(rows.row(subset)[budget]), []

    def last_step() -> tuple[int, int, int]:
        for job in members(subset):
            if any(model.predecessors[other] >> job & 1 for other in members(subset)):
                continue
            starts = rows.row(subset ^ (1 << job))[: budget + 1]
            for spent in np.flatnonzero(np.diff(starts, prepend=rows.infinite)).tolist():
                end = max(int(starts[spent]), model.release[job]) + model.p[job]
                if end <= latest and spent + model.job_cost(job, end) <= budget:
                    return job, spent, int(starts[spent])
        raise AssertionError("an entry has no predecessor")

    while subset:
        job, budget, latest = last_step()
        order.append(job)
        subset ^= 1 << job
    return order[::-1], optimum
