"""The jobs as kernels take them: one row of whole numbers each."""

import numpy as np

from problems.models import Model
from solvers.contract import TooLarge
from solvers.host.compiled import Array

# These are the columns on a single machine.
P, WEIGHT, PENALTY, DUE, RELEASE, DEADLINE, PREDECESSORS, TABLE = range(8)
MAX_MASK_JOBS = 62


def job_matrix(model: Model) -> Array:
    """A row has the columns named above on a single machine, and the job's times in a flow shop."""
    if model.n > MAX_MASK_JOBS:
        raise TooLarge(f"{model.n} jobs do not fit a 64-bit set; at most n = {MAX_MASK_JOBS} would")
    return np.array(model.rows, dtype=np.int64)
