"""On a single machine, a state is the time."""

import numpy as np

from problems.models import INFINITE, SingleMachine
from solvers.classical.inclusion_exclusion.graph import Transitions
from solvers.compiled import DEADLINE, DUE, FINE, RELEASE, SLOPE, Array, P, job_matrix


def transitions(model: SingleMachine, budget: int) -> Transitions:
    jobs = job_matrix(model)
    rising = sorted(model.p)

    def step(states: Array, length: int) -> tuple[Array, Array]:
        ends = np.maximum(states, jobs[:, RELEASE]) + jobs[:, P]
        late = ends - jobs[:, DUE]
        cost = np.where(late > 0, jobs[:, SLOPE] * late + jobs[:, FINE], 0)
        earliest, latest = sum(rising[:length]), model.horizon - sum(rising[: model.n - length])
        possible = (earliest <= ends) & (ends <= np.minimum(latest, jobs[:, DEADLINE]))
        return ends[:, :, None], np.where(possible, cost, INFINITE)

    return Transitions(1, step, lambda states: np.zeros(len(states), np.int64))
