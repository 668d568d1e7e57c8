"""In a flow shop, a state is the lag of each machine behind the first."""

import numpy as np

from problems.models import INFINITE, FlowShop
from solvers.classical.inclusion_exclusion import FORMS, Form
from solvers.classical.inclusion_exclusion.graph import Transitions
from solvers.classical.pruned import first_schedule
from solvers.host.compiled import Array
from solvers.kernels.job_matrix import job_matrix


def transitions(model: FlowShop, budget: int) -> Transitions:
    times = job_matrix(model)
    rising = np.sort(times, axis=0)

    def step(states: Array, length: int) -> tuple[Array, Array]:
        lags = np.zeros((len(states), *times.shape), np.int64)
        for machine in range(1, model.machines):
            free = states[:, machine, None] - times[:, 0]
            lags[:, :, machine] = np.maximum(free, lags[:, :, machine - 1]) + times[:, machine]
        least_makespan = rising[:length, 0].sum() + lags + rising[: model.n - length].sum(axis=0)
        return lags, np.where(least_makespan.max(axis=2) <= budget, 0, INFINITE)

    # The first machine never idles, so the makespan is its total time plus the last machine's final lag.
    return Transitions(model.machines, step, lambda states: sum(model.first_machine_times) + states[:, -1])


FORMS.add(Form(first_schedule, transitions), __name__)
