"""Undominated labels for each subset: Shang et al. for flow shops, (time, cost) on a single machine."""

import numpy as np

from problems.instance import Instance
from problems.models import Model
from solvers.contract import Outcome, Unsupported, proved
from solvers.kernels.fronts import fronts_bytes, order_of
from solvers.kernels.job_matrix import job_matrix
from solvers.kernels.labels import labels_of
from solvers.run import Run


def solve(instance: Instance, run: Run) -> Outcome:
    if instance.model.waits:
        raise Unsupported("with waiting, a set's front is the row of idle times that dpas keeps", ("dpas",))
    if not instance.model.label_width:
        raise Unsupported(f"{instance.problem} has one cost for each state, so no fronts arise", ("dpas",))
    return solve_by_fronts(instance.model, run)


def solve_by_fronts(model: Model, run: Run) -> Outcome:
    width = model.label_width
    run.require_memory(model.n, lambda n: fronts_bytes(n, width) + 8 * 2**n)
    start = np.zeros(width, dtype=np.int64)
    offsets, labels, operations = labels_of(model).subset_fronts(job_matrix(model), start, model.n, run.stop)
    run.check()
    sizes = np.diff(offsets)
    fronts = {"largest_front": int(sizes.max()), "mean_front": float(sizes.mean())}
    if not sizes[-1]:
        return proved(None, 0, operations, offsets[-1], **fronts)
    best = offsets[-2] + labels[offsets[-2] : offsets[-1], width - 1].argmin()
    return proved(
        order_of(labels, best, model.n).tolist(), labels[best, width - 1], operations, offsets[-1], **fronts
    )
