"""DPAS with a row of idle times for each set."""

from problems.recurrences.idle import Idle
from solvers.classical.dpas import RECURRENCES, require_states
from solvers.contract import Outcome, proved
from solvers.kernels.dense.idle import IdleRows, idle_order
from solvers.kernels.job_matrix import job_matrix
from solvers.run import Run


@RECURRENCES.add
def solve(recurrence: Idle, run: Run) -> Outcome:
    states = require_states(recurrence.dimensions, IdleRows.entry_bytes(recurrence), run)
    jobs, (start,), (idle,) = recurrence.whole()
    rows = IdleRows(recurrence, (start,), recurrence.model.n, run, report=True)
    cost, order = int(rows.row(jobs)[idle]), None
    if cost < rows.infinite:
        order = idle_order(job_matrix(recurrence.model), start, idle, rows.layers, rows.infinite)
    return proved(order, cost, rows.operations, states)
