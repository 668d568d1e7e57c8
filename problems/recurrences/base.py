"""What every recurrence offers.

A recurrence splits a set of jobs in two, and tries each boundary state, which passes between the parts.
Values are minimised, and INFINITE means "no schedule". A decision's "yes" is 0.
"""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from functools import cache, lru_cache
from random import Random
from typing import Any, ClassVar, Literal, NamedTuple

from problems.models import Model, members
from problems.problem import Problem
from problems.support.errors import InputError, quoted
from problems.support.finder import Finder

# A table serves blocks of jobs at one place in the schedule. A middle block may start at any time.
Place = Literal["first", "middle", "last"]
_NO_SCHEME = "--epsilon is for flow shops: the paper gives no scheme for the other problems"


class Subproblem(NamedTuple):
    """A set of jobs, as a bit mask. Each recurrence says what its start and its goal hold."""

    jobs: int
    start: tuple[int, ...]
    goal: tuple[int, ...] = ()


class Split(NamedTuple):
    """One item of a search: the jobs that go first, and the boundary state beside them."""

    first: int
    boundary: tuple[int, ...] = ()


@dataclass(frozen=True)
class Dimensions:
    """The sizes that set a recurrence's cost. `times` is |T|, and `costs` is |E|, the objective's range."""

    recurrence: str
    n: int
    times: int
    costs: int
    machines: int = 1
    # A lean recurrence's state is one number, which takes this many values.
    span: int = 1

    @property
    def kind(self) -> type["Recurrence"]:
        return recurrence_named(self.recurrence)

    @property
    def files(self) -> tuple[str, str]:
        """A folder serves the recurrence with the first of these files that it has."""
        return self.recurrence, self.kind.family or self.recurrence

    @property
    def bisections(self) -> int:
        """The steps that find any value of the objective."""
        return self.costs.bit_length()

    @property
    def movable(self) -> int:
        """The jobs that the recurrence orders. They are the first ones."""
        return self.n - self.kind.anchors

    def halves(self, size: int) -> tuple[int, int]:
        """The parts' sizes in an even split of a set."""
        return size // 2, size - size // 2 - self.kind.pivots

    def boundary_shape_in(self, size: int, first: int) -> tuple[int, ...]:
        """The boundary states of one search, which may be fewer than `boundary_shape` allows for."""
        return self.kind.boundary_shape_beside(self, size - first)

    def splits(self, size: int, first: int) -> int:
        """The items of one search."""
        return math.comb(size, first) * math.prod(self.boundary_shape_in(size, first))

    @property
    def boundary_shape(self) -> tuple[int, ...]:
        return self.kind.boundary_shape(self)

    @property
    def start_shape(self) -> tuple[int, ...]:
        return self.kind.start_shape(self)

    @property
    def row_shape(self) -> tuple[int, ...]:
        return self.kind.row_shape(self)

    @property
    def boundaries(self) -> int:
        return math.prod(self.boundary_shape)

    @property
    def starts(self) -> int:
        return math.prod(self.start_shape)

    @property
    def row(self) -> int:
        return math.prod(self.row_shape)

    @property
    def scans_objective(self) -> bool:
        return self.kind.scans_objective

    def table_width(self, place: Place) -> int:
        """The entries that a table holds for each set. A first block has one start only."""
        if place == "last":
            return self.kind.last_width(self)
        return self.row * (self.starts if place == "middle" else 1)

    @property
    def dpas_operations(self) -> int:
        return self.kind.dpas_counts(self)[1]

    @property
    def dpas_states(self) -> int:
        return self.kind.dpas_counts(self)[0]


Solve = Callable[[Subproblem], int]


class Recurrence(ABC):
    # Otherwise it is one of our own lean ones.
    is_printed: ClassVar[bool] = True
    # The top search only tells whether some schedule costs at most a given value, so a run tries several.
    scans_objective: ClassVar[bool] = False
    # Every value is "yes" or "no", so every search is an existence search.
    is_yes_or_no: ClassVar[bool] = False
    has_approximation: ClassVar[bool] = False
    # This many jobs have a fixed place, and lie in no set. They are the last ones.
    anchors: ClassVar[int] = 0
    # A split takes this many jobs out of its set, to stand between the parts.
    pivots: ClassVar[int] = 0
    # Recurrences that differ only in their step share the files of this name.
    family: ClassVar[str | None] = None
    most_machines: ClassVar[float] = math.inf
    # These tables depend on the objective that is tried, so each step of the scan builds them again.
    rebuilt: ClassVar[tuple[Place, ...]] = ()

    dimensions: Dimensions

    def __init__(self, model: Any) -> None:
        self.model: Model = model

    @classmethod
    def typical(cls, model: Any) -> "Recurrence":
        """For a model whose due dates are all 0, which gives the costs their widest range."""
        return cls(model)

    @staticmethod
    def boundary_shape(sizes: Dimensions) -> tuple[int, ...]:
        """How many values each coordinate of a boundary state can take."""
        return ()

    @staticmethod
    def start_shape(sizes: Dimensions) -> tuple[int, ...]:
        """How many values each coordinate of a start can take."""
        return (sizes.times,)

    @staticmethod
    def row_shape(sizes: Dimensions) -> tuple[int, ...]:
        """The shape of the entries that a table holds for one set and one start."""
        return sizes.boundary_shape

    @staticmethod
    def last_width(sizes: Dimensions) -> int:
        """The entries for each set in a table of last blocks. Run backward, such a block is a first one."""
        return sizes.row

    @classmethod
    def boundary_shape_beside(cls, sizes: Dimensions, rest: int) -> tuple[int, ...]:
        """As `boundary_shape`, where the first part leaves `rest` jobs."""
        return cls.boundary_shape(sizes)

    @staticmethod
    def dpas_passes(sizes: Dimensions) -> int:
        """More than one means that DPAS too must bisect the objective."""
        return 1

    @staticmethod
    def dpas_counts(sizes: Dimensions) -> tuple[int, int]:
        """DPAS's states, and one push of each by each job in each pass, from the one real start."""
        pushes = sizes.row * sizes.n * 2 ** (sizes.n - 1)
        return sizes.row * 2**sizes.n, sizes.kind.dpas_passes(sizes) * pushes

    @staticmethod
    def table_counts(sizes: Dimensions, place: Place, largest: int) -> tuple[int, int]:
        """The entries of a table of the sets of 1 to `largest` jobs, and the pushes that fill it."""
        sets, transitions = subset_counts(sizes.n)[largest]
        return sizes.table_width(place) * sets, sizes.table_width(place) * transitions

    @staticmethod
    def starts_are_alike(sizes: Dimensions) -> bool:
        """Whether the table of first blocks serves every place."""
        return False

    @abstractmethod
    def whole(self, objective: int) -> Subproblem:
        """The instance itself; where the objective is scanned, at a cost of at most `objective`."""

    @abstractmethod
    def combine(self, subproblem: Subproblem, split: Split, solve: Solve) -> int:
        """The value of one split. It calls `solve` on the first part, then the second, unless one fails."""

    def objective_at(self, value: int) -> int:
        """The objective of the whole instance, from the value with which DPAS ends, if it makes one pass."""
        return value

    def claimed_cost(self, value: int, order: list[int]) -> int:
        """The cost of the order behind a value of the whole instance."""
        return value

    def some_boundary(self, subproblem: Subproblem, first: int, rng: Random) -> tuple[int, ...]:
        """A uniform boundary state among those that the subproblem's goal leaves a chance."""
        return tuple(rng.randrange(goal + 1) for goal in subproblem.goal)

    def as_given(self) -> Subproblem:
        """The instance at what its jobs cost in the order given, so that some split is marked."""
        return self.whole(min(self.model.cost(range(self.model.n)), self.dimensions.costs - 1))

    def breaks_an_arc(self, subproblem: Subproblem, split: Split) -> bool:
        """Whether a job of the first part waits for one of the second."""
        predecessors, second = self.model.predecessors, subproblem.jobs ^ split.first
        return bool(predecessors) and any(predecessors[job] & second for job in members(split.first))

    @staticmethod
    def rounding_unit(longest: int, n: int, machines: int, epsilon: float) -> Fraction:
        """The unit to which times may be rounded up, at a loss of at most a factor of 1 + ε."""
        raise InputError(_NO_SCHEME)

    def rounded(self, epsilon: float) -> "Recurrence":
        """The same recurrence on times that are rounded up to that unit."""
        raise InputError(_NO_SCHEME)


@lru_cache(maxsize=64)
def subset_counts(n: int) -> list[tuple[int, int]]:
    """For each k to n: the sets of 1 to k jobs, and Σ i·C(n, i), the transitions into them."""
    counts, of_size = [(0, 0)], 1
    for size in range(1, n + 1):
        of_size = of_size * (n - size + 1) // size
        counts.append((counts[-1][0] + of_size, counts[-1][1] + size * of_size))
    return counts


RECURRENCES: Finder[type[Recurrence]] = Finder("problems.recurrences")


def recurrence_for(problem: Problem, machines: int, is_lean: bool) -> type[Recurrence]:
    """The problem's first one, unless a lean one is asked for and serves this many machines."""
    if is_lean and problem.lean_recurrence:
        lean = recurrence_named(problem.lean_recurrence)
        if machines <= lean.most_machines:
            return lean
    return recurrence_named(problem.recurrence)


@cache
def recurrence_named(name: str) -> type[Recurrence]:
    if not (found := RECURRENCES.find(name)):
        raise InputError(f"there is no recurrence {quoted(name)} in problems/recurrences")
    return found
