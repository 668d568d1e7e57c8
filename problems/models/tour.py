"""The model of a round trip: distances in whole numbers."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar

from problems.models import INFINITE, Model


@dataclass(frozen=True)
class Tour(Model):
    """`distances[a][b]` is the way from a to b, and INFINITE where there is no road.

    No city has a road to itself, unless it is the only one.
    """

    distances: tuple[tuple[int, ...], ...]

    form: ClassVar[str] = "tour"

    @property
    def rows(self) -> tuple[tuple[int, ...], ...]:
        return self.distances

    @property
    def n(self) -> int:
        return len(self.distances)

    @cached_property
    def cost_bound(self) -> int:
        """A path leaves each city at most once."""
        return sum(max(set(row) - {INFINITE}, default=0) for row in self.distances)

    @cached_property
    def magnitude(self) -> int:
        return self.cost_bound

    def cost(self, order: Sequence[int]) -> int:
        return min(INFINITE, sum(self.distances[order[at - 1]][city] for at, city in enumerate(order)))

    def first_jobs(self, count: int) -> "Tour":
        return Tour(tuple(row[:count] for row in self.distances[:count]))
