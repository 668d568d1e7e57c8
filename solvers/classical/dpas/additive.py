"""(Add-DPAS), on the tuned kernel."""

import numpy as np

from problems.recurrences.additive import Additive
from solvers.classical.dpas import RECURRENCES, require_states
from solvers.contract import Outcome, proved
from solvers.kernels import additive
from solvers.kernels.job_matrix import job_matrix
from solvers.run import Run


@RECURRENCES.add
def solve(recurrence: Additive, run: Run) -> Outcome:
    word, infinite = additive.word_for(recurrence.model)
    states = require_states(recurrence.dimensions, np.dtype(word).itemsize, run)
    jobs, table = job_matrix(recurrence.model), np.empty(states, dtype=word)
    additive.fill(table, jobs, len(jobs), infinite, run, report=True)
    order = additive.walk_back(table, jobs, infinite) if table[-1] < infinite else None
    return proved(order, int(table[-1]), recurrence.dimensions.dpas_operations, states)
