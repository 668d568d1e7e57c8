"""What the simulator knows and the algorithm does not: which items of a search are marked."""

from random import Random
from typing import Protocol

from problems.recurrences import Split


class Landscape(Protocol):
    """The items of one search. Those with a value below the threshold are marked."""

    def any_marked(self, threshold: int) -> bool:
        """Always exact."""
        ...

    def marked(self, threshold: int) -> int: ...

    def is_marked(self, split: Split, threshold: int) -> bool: ...

    def draw_marked(self, threshold: int, rng: Random) -> Split: ...
