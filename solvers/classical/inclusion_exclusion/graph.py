"""The states that job sequences pass through when jobs may repeat, one layer for each length.

No state depends on a set of jobs, so the size is pseudo-polynomial. Any state or cost that no permutation
within the budget reaches may be left out, since the signed sum counts only permutations.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from problems.models import INFINITE
from problems.support.units import human_bytes
from solvers.contract import TooLarge
from solvers.host.compiled import Array
from solvers.run import Run

_STATES_BETWEEN_CHECKS = 4096
# A step takes states [row, coordinate] and the new length, and gives states [row, job, coordinate] and costs
# [row, job].
_Step = Callable[[Array, int], tuple[Array, Array]]


class Transitions(NamedTuple):
    """How one form of model moves from state to state."""

    coordinates: int
    step: _Step
    # This gives what is still to pay in each state of the last layer.
    final_costs: Callable[[Array], Array]


@dataclass(frozen=True)
class Graph:
    """Layer k holds the states `layers[k]` up to `layers[k + 1]`."""

    layers: Array
    # Each state and job lead to a next state at some cost, which is INFINITE where there is none.
    target: Array
    cost: Array
    # This much is still to pay in each state of the last layer.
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


def build_graph(transitions: Transitions, n: int, run: Run) -> Graph | None:
    """None if no sequence of n jobs keeps the deadlines."""
    step, states = transitions.step, np.zeros((1, transitions.coordinates), np.int64)
    layers, targets, costs = [0, 1], [], []
    for length in range(1, n + 1):
        # The graph twice, for joining it, and the copies that sorting a layer makes.
        require_bytes(n * (32 * layers[-1] + len(states) * (32 * states.shape[1] + 48)), run)
        reached, cost = _advance(step, states, length, run)
        if not len(reached):
            return None
        states, numbers = _distinct(reached, run)
        target = np.full(cost.shape, layers[-1])
        target[cost < INFINITE] += numbers
        layers.append(layers[-1] + len(states))
        targets.append(target)
        costs.append(cost)
    return Graph(
        np.array(layers), np.concatenate(targets), np.concatenate(costs), transitions.final_costs(states)
    )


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
