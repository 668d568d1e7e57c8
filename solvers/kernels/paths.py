"""Held and Karp's recurrence in its plain form. A path begins and ends at a matrix's last city."""

import numpy as np

from problems.models import INFINITE
from solvers.host.compiled import Array, kernel, lowest_bit, popcount, stopped


@kernel
def roads_within(roads: Array, cities: int, origin: int, target: int) -> Array:
    """The matrix of some cities, and of one more: `origin` on leaving it, and `target` on reaching it."""
    size = popcount(cities)
    numbers, rest = np.empty(size + 1, dtype=np.int64), cities
    for place in range(size):
        numbers[place] = lowest_bit(rest)
        rest &= rest - 1
    within = np.empty((size + 1, size + 1), dtype=roads.dtype)
    for row in range(size + 1):
        for column in range(size + 1):
            within[row, column] = roads[
                numbers[row] if row < size else origin, numbers[column] if column < size else target
            ]
    return within


@kernel
def shortest_path(roads: Array, stop: Array) -> tuple[int, Array]:
    """The least length through all the other cities, and their order.

    The order is empty if there is no way.
    """
    size = len(roads) - 1
    # An entry is the way through a set, and then to a city outside it.
    lengths = np.full((1 << size, size + 1), INFINITE, dtype=np.int64)
    for city in range(size + 1):
        lengths[0, city] = roads[size, city]
    for subset in range(1, 1 << size):
        rest = 0 if stopped(stop) else subset
        while rest:
            last = lowest_bit(rest)
            rest &= rest - 1
            for city in range(size + 1):
                lengths[subset, city] = min(
                    lengths[subset, city], lengths[subset ^ (1 << last), last] + roads[last, city]
                )
    subset, city = (1 << size) - 1, size
    order = np.empty(size if lengths[subset, city] < INFINITE else 0, dtype=np.int64)
    for place in range(len(order) - 1, -1, -1):
        last = 0
        while not (
            subset >> last & 1
            and lengths[subset ^ (1 << last), last] + roads[last, city] == lengths[subset, city]
        ):
            last += 1
        order[place], subset, city = last, subset ^ (1 << last), last
    return lengths[-1, size], order
