"""Ambainis et al.'s recurrence: the shortest path from one city to another through exactly a set of others.

The start and the goal are those two cities, which lie outside the set. The last city is the depot, where the
tour begins and ends. The boundary state names the city between the two parts, by its place among those that
the first part leaves.
"""

import math
from functools import lru_cache
from random import Random

from problems.models import INFINITE, members
from problems.models.tour import Tour
from problems.recurrences.base import RECURRENCES, Dimensions, Place, Recurrence, Solve, Split, Subproblem


@lru_cache(maxsize=128)
def _running_counts(n: int, free_ends: int) -> list[tuple[int, int]]:
    """For each k: the entries for the sets of 1 to k cities, and the pushes into them."""
    counts, sets = [(0, 0)], 1
    for size in range(1, n):
        sets = sets * (n - size) // size
        entries = sets * (n - size) ** free_ends
        counts.append((counts[-1][0] + entries, counts[-1][1] + size * entries))
    return counts


@RECURRENCES.add
class Paths(Recurrence):
    anchors = pivots = 1
    model: Tour

    def __init__(self, model: Tour) -> None:
        self.model = model
        # A start is a city here, so `times` counts those.
        self.dimensions = Dimensions("tour", model.n, model.n, model.cost_bound + 1)

    @staticmethod
    def boundary_shape(sizes: Dimensions) -> tuple[int, ...]:
        return (sizes.times,)

    @classmethod
    def boundary_shape_beside(cls, sizes: Dimensions, rest: int) -> tuple[int, ...]:
        return (rest,)

    @staticmethod
    def dpas_counts(sizes: Dimensions) -> tuple[int, int]:
        """Held and Karp: a state is a set and its last city, and each is pushed by each city outside it."""
        cities = sizes.movable
        return max(1, cities * 2**cities // 2), max(1, math.comb(cities, 2) * 2**cities // 2 + cities)

    @staticmethod
    def table_counts(sizes: Dimensions, place: Place, largest: int) -> tuple[int, int]:
        """Only ends outside the set count. A first or a last block has the depot for one of them.

        A table of the empty set alone is the distances, and counts as one entry.
        """
        counts = _running_counts(sizes.n, 2 if place == "middle" else 1)
        return max((1, 1), counts[min(largest, sizes.movable)])

    def whole(self, objective: int = 0) -> Subproblem:
        depot = self.model.n - 1
        return Subproblem((1 << depot) - 1, (depot,), (depot,))

    def some_boundary(self, subproblem: Subproblem, first: int, rng: Random) -> tuple[int, ...]:
        return (rng.randrange(subproblem.jobs.bit_count() - first),)

    def combine(self, subproblem: Subproblem, split: Split, solve: Solve) -> int:
        rest = subproblem.jobs ^ split.first
        between = list(members(rest))[split.boundary[0]]
        value = solve(Subproblem(split.first, subproblem.start, (between,)))
        if value >= INFINITE:
            return INFINITE
        return min(INFINITE, value + solve(Subproblem(rest ^ 1 << between, (between,), subproblem.goal)))
