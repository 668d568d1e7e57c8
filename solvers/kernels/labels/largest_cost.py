"""Where the largest cost counts, a label is an end and the largest cost so far."""

from solvers.host.compiled import Array, inlined
from solvers.kernels.fronts import fronts_by
from solvers.kernels.labels import FORMS
from solvers.kernels.labels.single_machine import FORM
from solvers.kernels.labels.single_machine import extend as add_cost


@inlined
def extend(jobs: Array, job: int, labels: Array, source: int, target: int) -> bool:
    so_far = labels[source, 1]
    is_allowed = add_cost(jobs, job, labels, source, target)
    labels[target, 1] = max(so_far, labels[target, 1] - so_far)
    return is_allowed


FORMS.add(FORM._replace(extend=extend, subset_fronts=fronts_by(extend, FORM.predecessors_of)), __name__)
