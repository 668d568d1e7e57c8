"""The exact distribution of the value that a search with a fixed list of rounds ends with."""

import math
from functools import lru_cache
from random import Random

import numpy as np

from solvers.host.compiled import Array, kernel
from solvers.hybrid.plan import Search


@lru_cache(maxsize=16)
def list_of(search: Search) -> Array:
    """A fixed list draws nothing, so any generator gives it."""
    return np.array(search.rounds.draw_iterations(Random(0)), dtype=np.float64)


@kernel
def held_chances(counts: Array, domain: float, iterations: Array) -> Array:
    """The chance of each value, given how many items have each in rising order. The rest have no schedule."""
    groups = len(counts)
    below, mass, angle = np.zeros(groups + 1), np.empty(groups + 1), np.zeros(groups + 1)
    for group in range(groups):
        below[group + 1], mass[group] = below[group] + counts[group], counts[group] / domain
        angle[group + 1] = math.asin(math.sqrt(min(1.0, below[group + 1] / domain)))
    mass[groups] = max(0.0, 1 - below[groups] / domain)
    for count in iterations:
        # A hit lands uniformly below the value held, so each better item gains this much.
        gain = 0.0
        for group in range(groups, 0, -1):
            hits = mass[group] * math.sin((2 * count + 1) * angle[group]) ** 2
            mass[group] += (gain * counts[group] if group < groups else 0.0) - hits
            gain += hits / below[group]
        if groups:
            mass[0] += gain * counts[0]
    return mass[:groups]
