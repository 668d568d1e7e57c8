"""The counted backend's oracles. Each samples a Grover run from its exact distribution."""

import math
from collections.abc import Callable
from functools import cache
from random import Random

from problems.models import members
from problems.recurrences import Split
from solvers.hybrid.backend import Evaluate, Oracle
from solvers.hybrid.marked_sets import MarkedSet
from solvers.hybrid.plan import Search
from solvers.hybrid.search import NOTHING, Solution


def hit_probability(marked: float, domain: int, iterations: int) -> float:
    """sin²((2j+1)θ), where sin²θ = M/N."""
    if marked >= domain:
        return 1.0
    return math.sin((2 * iterations + 1) * math.asin(math.sqrt(marked / domain))) ** 2


class CountedOracle(Oracle):
    """The marked set decides only what a measurement returns."""

    def __init__(
        self, marked_set: MarkedSet, search: Search, jobs: int, boundary_shape: tuple[int, ...]
    ) -> None:
        self.marked_set, self._search, self._boundary_shape = marked_set, search, boundary_shape
        self._jobs = [1 << job for job in members(jobs)]

    def run(self, threshold: int, iterations: int, rng: Random) -> Split:
        if iterations == 0 or not self.marked_set.any_marked(threshold):
            return self._uniform(rng)
        if rng.random() < hit_probability(self.marked_set.marked(threshold), self._search.domain, iterations):
            return self.marked_set.draw_marked(threshold, rng)
        while self.marked_set.is_marked(split := self._uniform(rng), threshold):
            pass
        return split

    def nothing_marked(self, threshold: int) -> bool:
        return not self.marked_set.any_marked(threshold)

    def _uniform(self, rng: Random) -> Split:
        first = sum(rng.sample(self._jobs, self._search.first))
        return Split(first, tuple(map(rng.randrange, self._boundary_shape)))


class FallibleOracle(CountedOracle):
    """A top search whose inner searches err. It amplifies the outcomes that they bring below the threshold.

    `inner_success` gives, for a threshold, the marked splits' mean chance of such an outcome.
    """

    def __init__(
        self,
        marked_set: MarkedSet,
        search: Search,
        jobs: int,
        boundary_shape: tuple[int, ...],
        inner_success: Callable[[int], float],
    ) -> None:
        super().__init__(marked_set, search, jobs, boundary_shape)
        self._inner_success = cache(inner_success)

    def hit_chance(self, threshold: int, iterations: int) -> float:
        marked_mass = self.marked_set.marked(threshold) * self._inner_success(threshold)
        return hit_probability(marked_mass, self._search.domain, iterations)

    def measure(self, threshold: int, iterations: int, rng: Random, evaluate: Evaluate) -> Solution:
        """A miss changes nothing that the search holds, so its outcome is not drawn."""
        if not self.marked_set.any_marked(threshold):
            return NOTHING
        if iterations == 0:
            return evaluate(self._uniform(rng))
        if rng.random() >= self.hit_chance(threshold, iterations):
            return NOTHING
        # A hit is an outcome of the real inner searches, given that it lies below the threshold.
        while (found := evaluate(self.marked_set.draw_marked(threshold, rng))).value >= threshold:
            pass
        return found
