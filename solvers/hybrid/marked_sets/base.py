"""What every recurrence's marked sets offer."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from random import Random

import numpy as np

from problems.models import INFINITE
from problems.recurrences import Recurrence, Split, Subproblem
from solvers.host.compiled import Array
from solvers.hybrid.plan import Search
from solvers.hybrid.rounds.base import Kind
from solvers.run import Run


class MarkedSet(ABC):
    """The items of one search. Those with a value below the threshold are marked."""

    @abstractmethod
    def any_marked(self, threshold: int) -> bool:
        """This is exact even where `marked` is an estimate."""

    @abstractmethod
    def marked(self, threshold: int) -> int: ...

    @abstractmethod
    def is_marked(self, split: Split, threshold: int) -> bool: ...

    @abstractmethod
    def draw_marked(self, threshold: int, rng: Random) -> Split: ...

    @abstractmethod
    def value_counts(self) -> tuple[Array, Array]:
        """The values of the items that have a schedule, in rising order, and how many items have each."""

    def every_marked(self, threshold: int, rng: Random) -> list[Split]:
        """For a few marked items, counted exactly: draw until all have come up."""
        found: dict[Split, None] = {}
        while len(found) < self.marked(threshold):
            found[self.draw_marked(threshold, rng)] = None
        return list(found)


def yes_counts(marked_set: MarkedSet) -> tuple[Array, Array]:
    """`value_counts` where every item with a schedule has the value 0."""
    groups = int(marked_set.any_marked(INFINITE))
    return np.zeros(groups, dtype=np.int64), np.full(groups, float(marked_set.marked(INFINITE)))


class MarkedSets(ABC):
    """Every marked set of one instance."""

    # Whether the marked items are estimated, and not counted exactly.
    estimated = False
    # The inner searches' success is averaged over at most this many splits. It varies little between them.
    most_splits = 32

    @abstractmethod
    def __init__(self, recurrence: Recurrence, run: Run) -> None: ...

    @staticmethod
    @abstractmethod
    def bytes_for(recurrence: Recurrence, n: int) -> int: ...

    @abstractmethod
    def of(self, subproblem: Subproblem, first: int, kind: Kind) -> MarkedSet:
        """An existence search only asks which items have a schedule, which may be quicker to tell."""

    def inner_chances(self, top: Search, splits: Sequence[Split], threshold: int) -> list[float] | None:
        """A tuned `InnerSuccess.of_split` for many splits of the whole instance, if there is one."""
        return None
