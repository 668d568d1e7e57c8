"""Every order on a machine that may wait. A prefix has a least cost for each idle time, and so no label."""

import numpy as np

from problems.models import INFINITE
from problems.models.cost_table import CostTable
from solvers.classical.brute_force import FORMS, Branch
from solvers.classical.brute_force.labels import search_by
from solvers.host.compiled import Array, inlined
from solvers.kernels.job_costs import last_job_cost
from solvers.kernels.job_matrix import P, job_matrix
from solvers.kernels.labels.single_machine import predecessors_of
from solvers.run import Run


@inlined
def _extend(jobs: Array, job: int, rows: Array, source: int, target: int) -> bool:
    """A row is the busy time, and then the costs. A job's table forbids the ends before its release."""
    busy = rows[target, 0] = rows[source, 0] + jobs[job, P]
    least = INFINITE
    for idle in range(rows.shape[1] - 1):
        least = min(least, rows[source, idle + 1] + last_job_cost(jobs, job, busy + idle, INFINITE))
        rows[target, idle + 1] = least
    return least < INFINITE


@FORMS.add
def branches(model: CostTable, run: Run) -> list[Branch]:
    jobs, width = job_matrix(model), model.horizon - sum(model.p) + 2
    run.require_memory(model.n, lambda n: min(n, run.threads) * (n + 1) * width * np.int64().itemsize)
    best_from = search_by(_extend, predecessors_of)
    return run.map(lambda first: best_from(jobs, width, first, run.stop), range(model.n))
