"""What every recurrence offers.

A recurrence splits a set of jobs in two, and guesses what passes between the parts. Values are minimised, and
INFINITE means "no schedule". A decision's "yes" is 0.
"""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, ClassVar, Literal, NamedTuple

from problems.errors import InputError, quoted
from problems.lookup import file_for
from problems.models import Model, members

# A table serves blocks of jobs at one place in the schedule. A middle block may start at any time.
Place = Literal["first", "middle", "last"]
_NO_SCHEME = "--epsilon is for flow shops: the paper gives no scheme for the other problems"


class Subproblem(NamedTuple):
    """A set of jobs, as a bit mask. Each recurrence says what its start and its bound hold."""

    jobs: int
    start: tuple[int, ...]
    bound: tuple[int, ...] = ()


class Split(NamedTuple):
    """One item of a search: the jobs that go first, and the guess beside them."""

    first: int
    guess: tuple[int, ...] = ()


@dataclass(frozen=True)
class Dimensions:
    """The sizes that set a recurrence's cost. `times` is |T|, and `costs` is |E|, the objective's range."""

    recurrence: str
    n: int
    times: int
    costs: int
    machines: int = 1

    @property
    def kind(self) -> type["Recurrence"]:
        return recurrence_named(self.recurrence)

    @property
    def guess_shape(self) -> tuple[int, ...]:
        return self.kind.guess_shape(self)

    @property
    def start_shape(self) -> tuple[int, ...]:
        return self.kind.start_shape(self)

    @property
    def row_shape(self) -> tuple[int, ...]:
        return self.kind.row_shape(self)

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
        return self.kind.scans_objective

    def table_width(self, place: Place) -> int:
        """The entries that a table holds for each set. A first block has one start only."""
        if place == "last":
            return self.kind.last_width(self)
        return self.row * (self.starts if place == "middle" else 1)

    @property
    def dpas_operations(self) -> int:
        """One push of each state by each job, from the one real start."""
        return self.row * self.n * 2 ** (self.n - 1)


Solve = Callable[[Subproblem], int]


class Recurrence(ABC):
    # The top search only tells whether some schedule costs at most a given value, so a run tries several.
    scans_objective: ClassVar[bool] = False
    # Every value is "yes" or "no", so every search is an existence search.
    is_yes_or_no: ClassVar[bool] = False
    has_approximation: ClassVar[bool] = False

    dimensions: Dimensions

    def __init__(self, model: Any) -> None:
        self.model: Model = model

    @staticmethod
    @abstractmethod
    def guess_shape(sizes: Dimensions) -> tuple[int, ...]:
        """How many values each coordinate of a guess can take."""

    @staticmethod
    @abstractmethod
    def start_shape(sizes: Dimensions) -> tuple[int, ...]:
        """How many values each coordinate of a start can take."""

    @staticmethod
    @abstractmethod
    def row_shape(sizes: Dimensions) -> tuple[int, ...]:
        """The shape of the entries that a table holds for one set and one start."""

    @staticmethod
    @abstractmethod
    def last_width(sizes: Dimensions) -> int:
        """The entries for each set in a table of blocks that end the schedule."""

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

    def as_given(self) -> Subproblem:
        """The instance at what its jobs cost in the order given, so that some split is marked."""
        return self.whole(min(self.model.cost(range(self.model.n)), self.dimensions.costs - 1))

    def breaks_an_arc(self, subproblem: Subproblem, split: Split) -> bool:
        """Whether a job of the first part waits for one of the second."""
        waits_for, second = self.model.predecessors, subproblem.jobs ^ split.first
        return bool(waits_for) and any(waits_for[job] & second for job in members(split.first))

    @staticmethod
    def rounding_unit(longest: int, n: int, machines: int, epsilon: float) -> Fraction:
        """The unit to which times may be rounded up, at a loss of at most a factor of 1 + ε."""
        raise InputError(_NO_SCHEME)

    def rounded(self, epsilon: float) -> "Recurrence":
        """The same recurrence on times that are rounded up to that unit."""
        raise InputError(_NO_SCHEME)


def recurrence_named(name: str) -> type[Recurrence]:
    if not (module := file_for(__package__, name)):
        raise InputError(f"there is no recurrence {quoted(name)} in problems/recurrences")
    return module.RECURRENCE
