"""Every round trip from the first city. The others are the jobs, and a label is the last one and a length."""

import numpy as np

from problems.models import INFINITE
from problems.models.tour import Tour
from solvers.classical.brute_force import FORMS, Branch
from solvers.classical.brute_force.labels import search_by
from solvers.host.compiled import Array, inlined
from solvers.kernels.job_matrix import job_matrix
from solvers.kernels.labels.flow_shop import predecessors_of
from solvers.run import Run


@inlined
def _extend(jobs: Array, job: int, labels: Array, source: int, target: int) -> bool:
    """A job's row has the roads to it from every city, and then its road home."""
    length = labels[source, 1] + jobs[job, labels[source, 0]]
    labels[target, 0], labels[target, 1] = job + 1, length + jobs[job, -1] * (target == len(jobs))
    return length < INFINITE


@FORMS.add
def branches(model: Tour, run: Run) -> list[Branch]:
    roads, best_from = job_matrix(model), search_by(_extend, predecessors_of)
    jobs = np.ascontiguousarray(np.column_stack([roads.T, roads[:, 0]])[1:])
    found = run.map(lambda second: best_from(jobs, 2, second, run.stop), range(len(jobs)))
    tours = [(length, np.append(0, order + 1), prefixes, orders) for length, order, prefixes, orders in found]
    return tours or [(model.cost([0]), np.zeros(1, np.int64), 1, 1)]
