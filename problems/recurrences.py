"""The paper's three dichotomic recurrences, behind one interface.

Each splits a set of jobs in two and guesses what passes between the halves. Values are minimised, and
INFINITE means "no schedule"; a decision's "yes" is 0.
"""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from problems.instance import Instance
from problems.models import INFINITE, FlowShop, Model, SingleMachine, members
from problems.problem import RecurrenceName


class Subproblem(NamedTuple):
    """Additive: start (t,), no bound. Composed: start (t,), bound (ε,). Decision: the fronts β and ε."""

    jobs: int
    start: tuple[int, ...]
    bound: tuple[int, ...] = ()


class Split(NamedTuple):
    """One item of a search: the jobs that go first, and the guess beside them."""

    first: int
    guess: tuple[int, ...] = ()


@dataclass(frozen=True)
class Dimensions:
    """The sizes that set a recurrence's cost. `times` is |T|, and `costs` is |E|: the objective's range."""

    recurrence: RecurrenceName
    n: int
    times: int
    costs: int
    machines: int = 1

    @property
    def guess_shape(self) -> tuple[int, ...]:
        """How many values each coordinate of a guess can take."""
        return {"additive": (), "composed": (self.costs,), "decision": self.start_shape}[self.recurrence]

    @property
    def start_shape(self) -> tuple[int, ...]:
        return (self.times,) * (self.machines - 1 if self.recurrence == "decision" else 1)

    @property
    def row_shape(self) -> tuple[int, ...]:
        """The entries of one set and start. A front's last coordinate is stored, not indexed."""
        return self.guess_shape[:-1] if self.recurrence == "decision" else self.guess_shape

    @property
    def guesses(self) -> int:
        return math.prod(self.guess_shape)

    @property
    def starts(self) -> int:
        return math.prod(self.start_shape)

    @property
    def row(self) -> int:
        return math.prod(self.row_shape)

    @property
    def scans_objective(self) -> bool:
        """Whether the top search only answers "is there a schedule of at most this cost?"."""
        return self.recurrence != "additive"

    @property
    def dpas_operations(self) -> int:
        """One push of each state by each job, from the one real start."""
        return self.row * self.n * 2 ** (self.n - 1)


Solve = Callable[[Subproblem], int]


class Recurrence(ABC):
    model: Model
    dimensions: Dimensions

    @abstractmethod
    def whole(self, objective: int) -> Subproblem:
        """The instance itself; where the objective is scanned, at a cost of at most `objective`."""

    @abstractmethod
    def combine(self, subproblem: Subproblem, split: Split, solve: Solve) -> int:
        """The value of one split. It calls `solve` on the first part, then the second, unless one fails."""


class Additive(Recurrence):
    """(Add-D-DPAS): the least cost of a set from time t."""

    model: SingleMachine

    def __init__(self, model: SingleMachine) -> None:
        self.model = model
        # With costs linear in time, a later start adds a known term, so T = {0} (Example 2).
        self.start_matters = bool(model.due or model.deadline or model.fine)
        times = model.horizon + 1 if self.start_matters else 1
        self.dimensions = Dimensions("additive", model.n, times, model.cost_bound + 1)

    def whole(self, objective: int = 0) -> Subproblem:
        return Subproblem((1 << self.model.n) - 1, (0,))

    def combine(self, subproblem: Subproblem, split: Split, solve: Solve) -> int:
        second = subproblem.jobs ^ split.first
        if self.model.predecessors and any(self.model.predecessors[j] & second for j in members(split.first)):
            return INFINITE
        value = solve(Subproblem(split.first, subproblem.start))
        if value >= INFINITE:
            return INFINITE
        delay = sum(self.model.p[job] for job in members(split.first))
        if self.start_matters:
            value += solve(Subproblem(second, (subproblem.start[0] + delay,)))
        else:
            value += delay * sum(self.model.slope[job] for job in members(second))
            value += solve(Subproblem(second, subproblem.start))
        return min(value, INFINITE)


class Composed(Recurrence):
    """(Comp-D-DPAS): the least makespan of a set from t at a cost of at most ε.

    The guess is the first part's share of ε. T and E reach past the last release date.
    """

    model: SingleMachine

    def __init__(self, model: SingleMachine) -> None:
        self.model = model
        self.dimensions = Dimensions("composed", model.n, model.horizon + 1, model.cost_bound + 1)

    def whole(self, objective: int) -> Subproblem:
        return Subproblem((1 << self.model.n) - 1, (0,), (objective,))

    def combine(self, subproblem: Subproblem, split: Split, solve: Solve) -> int:
        rest = subproblem.bound[0] - split.guess[0]
        if rest < 0:
            return INFINITE
        middle = solve(Subproblem(split.first, subproblem.start, split.guess))
        if middle >= INFINITE:
            return INFINITE
        return solve(Subproblem(subproblem.jobs ^ split.first, (middle,), (rest,)))


class Decision(Recurrence):
    """(Dec-D-DPAS): does a set fit between two fronts?

    A front holds a time for each machine but the first, counted from when the set starts on the first.
    With one machine there are no fronts, and every set fits.
    """

    model: FlowShop

    def __init__(self, model: FlowShop) -> None:
        self.model = model
        times = model.horizon + 1
        self.dimensions = Dimensions("decision", model.n, times, times, model.machines)

    def whole(self, objective: int) -> Subproblem:
        later_machines = self.model.machines - 1
        return Subproblem((1 << self.model.n) - 1, (0,) * later_machines, (objective,) * later_machines)

    def combine(self, subproblem: Subproblem, split: Split, solve: Solve) -> int:
        if any(middle > end for middle, end in zip(split.guess, subproblem.bound, strict=True)):
            return INFINITE
        if solve(Subproblem(split.first, subproblem.start, split.guess)) >= INFINITE:
            return INFINITE
        shift = sum(self.model.p[job][0] for job in members(split.first))
        start = tuple(time - shift for time in split.guess)
        bound = tuple(time - shift for time in subproblem.bound)
        return solve(Subproblem(subproblem.jobs ^ split.first, start, bound))


RECURRENCES: dict[str, Callable[..., Recurrence]] = {
    "additive": Additive,
    "composed": Composed,
    "decision": Decision,
}


def recurrence_of(instance: Instance) -> Recurrence:
    return RECURRENCES[instance.definition.recurrence](instance.model)
