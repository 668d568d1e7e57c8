"""What the simulator knows and the algorithm does not: which items of a search are marked."""

from random import Random
from typing import Protocol

from problems.recurrences import Recurrence, Split, Subproblem
from solvers.run import Run


class Landscape(Protocol):
    """The items of one search. Those with a value below the threshold are marked."""

    def any_marked(self, threshold: int) -> bool:
        """Always exact."""
        ...

    def marked(self, threshold: int) -> int: ...

    def is_marked(self, split: Split, threshold: int) -> bool: ...

    def draw_marked(self, threshold: int, rng: Random) -> Split: ...


class Landscapes(Protocol):
    """Every landscape of one instance. Each recurrence's file names its class `LANDSCAPES`."""

    # Whether the marked items are estimated, and not counted exactly.
    estimated: bool

    def __init__(self, recurrence: Recurrence, run: Run) -> None: ...

    @staticmethod
    def bytes_for(recurrence: Recurrence, n: int) -> int: ...

    def of(self, subproblem: Subproblem, first: int) -> Landscape: ...


def landscapes_for(recurrence: Recurrence, run: Run) -> type[Landscapes]:
    return run.load(__name__, recurrence.dimensions.recurrence).LANDSCAPES
