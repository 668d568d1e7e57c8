"""On a single machine, a label is an end and a cost."""

from problems.models import INFINITE
from solvers.host.compiled import Array, inlined, kernel
from solvers.kernels.fronts import fronts_by
from solvers.kernels.job_costs import last_job_cost
from solvers.kernels.job_matrix import PREDECESSORS, RELEASE, P
from solvers.kernels.labels import FORMS, Form
from solvers.kernels.subsets import gather, rows_in


@inlined
def extend(jobs: Array, job: int, labels: Array, source: int, target: int) -> bool:
    end = max(labels[source, 0], jobs[job, RELEASE]) + jobs[job, P]
    cost = last_job_cost(jobs, job, end, INFINITE)
    labels[target, 0], labels[target, 1] = end, labels[source, 1] + cost
    return cost < INFINITE


@inlined
def predecessors_of(jobs: Array, job: int) -> int:
    return jobs[job, PREDECESSORS]


@inlined
def times_among(width: int) -> int:
    return 1


@kernel
def jobs_in(jobs: Array, subset: int) -> Array:
    chosen = rows_in(jobs, subset)
    for row in range(len(chosen)):
        chosen[row, PREDECESSORS] = gather(chosen[row, PREDECESSORS], subset)
    return chosen


subset_fronts = fronts_by(extend, predecessors_of)
FORM = FORMS.add(Form(extend, predecessors_of, times_among, jobs_in, subset_fronts), __name__)
