"""The states that job sequences pass through when jobs may repeat, one layer for each length.

A state is a time on a single machine, and the later machines' lags behind the first in a flow shop. Nothing
here depends on a set of jobs, so the size is pseudo-polynomial. Any state or cost that no permutation within
the budget reaches may be left out: the signed sum counts only permutations.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from problems.models import INFINITE, FlowShop, Model, SingleMachine
from solvers.compiled import DEADLINE, DUE, FINE, RELEASE, SLOPE, Array, P, job_matrix
from solvers.contract import TooLarge
from solvers.memory import human_bytes
from solvers.run import Run

_STATES_BETWEEN_CHECKS = 4096
# From states [row, coordinate] and the new length: states [row, job, coordinate] and costs [row, job].
_Step = Callable[[Array, int], tuple[Array, Array]]


@dataclass(frozen=True)
class Graph:
    """Layer k holds the states `layers[k]` up to `layers[k + 1]`."""

    layers: Array
    # For each state and job, the state that follows and the job's cost: INFINITE where there is none.
    target: Array
    cost: Array
    # What is still to pay in each state of the last layer.
    final: Array

    @property
    def nbytes(self) -> int:
        return self.target.nbytes + self.cost.nbytes

    def rows(self, length: int) -> slice:
        return slice(self.layers[length], self.layers[length + 1])

    def step_back(self, length: int, jobs: list[int], to_pay: Array) -> Array:
        """The least left to pay in each state of a layer, by way of any of `jobs`, given that of the next."""
        rows = self.rows(length)
        later = to_pay[self.target[rows][:, jobs] - self.layers[length + 1]]
        return np.minimum((self.cost[rows][:, jobs] + later).min(axis=1), INFINITE)

    def windows(self, jobs: list[int], to_pay: Array, budget: int) -> tuple[Array, Array]:
        """For each state, the least cost of reaching it with `jobs`, and how many costs fit the budget."""
        size = self.layers[len(jobs) + 1]
        least, widths = np.full(size, INFINITE), np.zeros(size, np.int64)
        least[0] = 0
        for length in range(len(jobs)):
            rows = self.rows(length)
            np.minimum.at(least, self.target[rows][:, jobs], least[rows, None] + self.cost[rows][:, jobs])
        for length in range(len(jobs), -1, -1):
            rows = self.rows(length)
            widths[rows] = np.maximum(0, budget + 1 - least[rows] - to_pay)
            if length:
                to_pay = self.step_back(length - 1, jobs, to_pay)
        return least, widths


def require_bytes(needed: int, run: Run) -> None:
    if needed > run.memory_limit:
        raise TooLarge(
            f"counting needs at least {human_bytes(needed)}, and the memory limit is "
            f"{human_bytes(run.memory_limit)}; round the times and weights to fewer digits"
        )


def build_graph(model: Model, budget: int, run: Run) -> Graph | None:
    """None if no sequence of n jobs keeps the deadlines."""
    if isinstance(model, FlowShop):
        step, states = _flow_shop_step(model, budget), np.zeros((1, model.machines), np.int64)
    else:
        step, states = _single_machine_step(model), np.zeros((1, 1), np.int64)
    layers, targets, costs = [0, 1], [], []
    for length in range(1, model.n + 1):
        # The graph twice, for joining it, and the copies that sorting a layer makes.
        require_bytes(model.n * (32 * layers[-1] + len(states) * (32 * states.shape[1] + 48)), run)
        reached, cost = _advance(step, states, length, run)
        if not len(reached):
            return None
        states, numbers = _distinct(reached, run)
        target = np.full(cost.shape, layers[-1])
        target[cost < INFINITE] += numbers
        layers.append(layers[-1] + len(states))
        targets.append(target)
        costs.append(cost)
    first_machine = sum(times[0] for times in model.p) if isinstance(model, FlowShop) else None
    final = np.zeros(len(states), np.int64) if first_machine is None else first_machine + states[:, -1]
    return Graph(np.array(layers), np.concatenate(targets), np.concatenate(costs), final)


def _advance(step: _Step, states: Array, length: int, run: Run) -> tuple[Array, Array]:
    """The states that the possible steps reach, and the cost of every step."""
    reached, costs = [], []
    for first in range(0, len(states), _STATES_BETWEEN_CHECKS):
        run.check()
        following, cost = step(states[first : first + _STATES_BETWEEN_CHECKS], length)
        reached.append(following[cost < INFINITE])
        costs.append(cost)
    return np.concatenate(reached), np.concatenate(costs)


def _distinct(rows: Array, run: Run) -> tuple[Array, Array]:
    """The distinct rows, and each row's place among them. A column at a time is far faster than `axis=0`."""
    numbers = np.zeros(len(rows), np.int64)
    for column in rows.T:
        if int(column.max()) >= INFINITE // len(rows):
            column = np.unique(column, return_inverse=True)[1]
        numbers = np.unique(numbers * (column.max() + 1) + column, return_inverse=True)[1]
        run.check()
    distinct = np.empty((numbers.max() + 1, rows.shape[1]), np.int64)
    distinct[numbers] = rows
    return distinct, numbers


def _single_machine_step(model: SingleMachine) -> _Step:
    jobs = job_matrix(model)
    rising = sorted(model.p)

    def step(states: Array, length: int) -> tuple[Array, Array]:
        ends = np.maximum(states, jobs[:, RELEASE]) + jobs[:, P]
        late = ends - jobs[:, DUE]
        cost = np.where(late > 0, jobs[:, SLOPE] * late + jobs[:, FINE], 0)
        earliest, latest = sum(rising[:length]), model.horizon - sum(rising[: model.n - length])
        possible = (earliest <= ends) & (ends <= np.minimum(latest, jobs[:, DEADLINE]))
        return ends[:, :, None], np.where(possible, cost, INFINITE)

    return step


def _flow_shop_step(model: FlowShop, budget: int) -> _Step:
    times = job_matrix(model)
    # The first machine never idles, so the makespan is its total time plus the last machine's final lag.
    rising = np.sort(times, axis=0)

    def step(states: Array, length: int) -> tuple[Array, Array]:
        lags = np.zeros((len(states), *times.shape), np.int64)
        for machine in range(1, model.machines):
            free = states[:, machine, None] - times[:, 0]
            lags[:, :, machine] = np.maximum(free, lags[:, :, machine - 1]) + times[:, machine]
        least_makespan = rising[:length, 0].sum() + lags + rising[: model.n - length].sum(axis=0)
        return lags, np.where(least_makespan.max(axis=2) <= budget, 0, INFINITE)

    return step
