"""On a single machine, a state is the time."""

import numpy as np

from problems.models import INFINITE, SingleMachine
from solvers.classical.inclusion_exclusion import FORMS, Form
from solvers.classical.inclusion_exclusion.graph import Transitions
from solvers.classical.pruned import first_schedule
from solvers.host.compiled import Array, kernel
from solvers.kernels.job_costs import last_job_cost
from solvers.kernels.job_matrix import RELEASE, P, job_matrix


@kernel
def _costs(jobs: Array, ends: Array) -> Array:
    costs = np.empty_like(ends)
    for state in range(len(ends)):
        for job in range(len(jobs)):
            costs[state, job] = last_job_cost(jobs, job, ends[state, job], INFINITE)
    return costs


def transitions(model: SingleMachine, budget: int) -> Transitions:
    jobs = job_matrix(model)
    rising = sorted(model.p)

    def step(states: Array, length: int) -> tuple[Array, Array]:
        ends = np.maximum(states, jobs[:, RELEASE]) + jobs[:, P]
        earliest, latest = sum(rising[:length]), model.horizon - sum(rising[: model.n - length])
        possible = (earliest <= ends) & (ends <= latest)
        return ends[:, :, None], np.where(possible, _costs(jobs, ends), INFINITE)

    return Transitions(1, step, lambda states: np.zeros(len(states), np.int64))


FORMS.add(Form(first_schedule, transitions), __name__)
