"""The jobs as kernels take them: one row of whole numbers each."""

import numpy as np

from problems.models import Model
from solvers.contract import TooLarge
from solvers.host.compiled import Array

# These are the columns on a single machine.
P, WEIGHT, PENALTY, DUE, RELEASE, DEADLINE, PREDECESSORS, TABLE = range(8)
MAX_MASK_JOBS = 62


def require_mask(n: int) -> None:
    if n > MAX_MASK_JOBS:
        raise TooLarge(f"{n} jobs do not fit a 64-bit set; at most n = {MAX_MASK_JOBS} would")


def job_matrix(model: Model) -> Array:
    """A row has the columns named above on a single machine, and the job's times in a flow shop."""
    require_mask(model.n)
    return np.array(model.rows, dtype=np.int64)
