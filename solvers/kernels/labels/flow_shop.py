"""In a flow shop, a label is the end on every machine."""

from problems.models import INFINITE
from solvers.host.compiled import Array, inlined
from solvers.kernels.fronts import fronts_by
from solvers.kernels.labels import FORMS, Form
from solvers.kernels.subsets import rows_in


@inlined
def extend(jobs: Array, job: int, labels: Array, source: int, target: int) -> bool:
    end = -INFINITE
    for machine in range(jobs.shape[1]):
        end = max(end, labels[source, machine]) + jobs[job, machine]
        labels[target, machine] = end
    return True


@inlined
def predecessors_of(jobs: Array, job: int) -> int:
    return 0


@inlined
def times_among(width: int) -> int:
    return width


subset_fronts = fronts_by(extend, predecessors_of)
FORMS.add(Form(extend, predecessors_of, times_among, rows_in, subset_fronts), __name__)
