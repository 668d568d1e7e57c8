"""The counted backend: each Grover run is sampled from its exact distribution."""

import math
from functools import partial
from random import Random
from typing import Any

from problems.models import members
from problems.recurrences import Recurrence, Split, Subproblem
from solvers.hybrid.landscapes import Landscape, landscapes_for
from solvers.hybrid.plan import Plan, Search
from solvers.hybrid.tables import Table
from solvers.run import Run


def hit_probability(marked: int, domain: int, iterations: int) -> float:
    """sin²((2j+1)θ), where sin²θ = M/N."""
    if marked >= domain:
        return 1.0
    return math.sin((2 * iterations + 1) * math.asin(math.sqrt(marked / domain))) ** 2


def require_simulator_memory(recurrence: Recurrence, run: Run) -> int:
    """The bytes that the landscapes take, if they fit."""
    bytes_for = partial(landscapes_for(recurrence, run).bytes_for, recurrence)
    run.require_memory(recurrence.dimensions.n, bytes_for)
    return bytes_for(recurrence.dimensions.n)


class CountedOracle:
    """The landscape decides only what a measurement returns."""

    def __init__(self, landscape: Landscape, search: Search, jobs: int, guess_shape: tuple[int, ...]) -> None:
        self.landscape, self._search, self._guess_shape = landscape, search, guess_shape
        self._jobs = [1 << job for job in members(jobs)]

    def run(self, threshold: int, iterations: int, rng: Random) -> Split:
        if iterations == 0 or not self.landscape.any_marked(threshold):
            return self._uniform(rng)
        if rng.random() < hit_probability(self.landscape.marked(threshold), self._search.domain, iterations):
            return self.landscape.draw_marked(threshold, rng)
        while self.landscape.is_marked(split := self._uniform(rng), threshold):
            pass
        return split

    def nothing_marked(self, threshold: int) -> bool:
        return not self.landscape.any_marked(threshold)

    def _uniform(self, rng: Random) -> Split:
        first = sum(rng.sample(self._jobs, self._search.first))
        return Split(first, tuple(map(rng.randrange, self._guess_shape)))


class CountedBackend:
    def __init__(self, recurrence: Recurrence, plan: Plan, table: Table, run: Run) -> None:
        self.reserved_bytes = require_simulator_memory(recurrence, run)
        self._guess_shape = recurrence.dimensions.guess_shape
        self._landscapes = landscapes_for(recurrence, run)(recurrence, run)

    def oracle(self, search: Search, subproblem: Subproblem) -> CountedOracle:
        landscape = self._landscapes.of(subproblem, search.first)
        return CountedOracle(landscape, search, subproblem.jobs, self._guess_shape)

    def counts(self) -> dict[str, Any]:
        return {}

    def options(self) -> dict[str, Any]:
        return {"marked_count": "estimated to 1%" if self._landscapes.estimated else "exact"}
