"""The counted backend: each Grover run is sampled from its exact distribution."""

import math
from random import Random
from typing import Any

from problems.models import members
from problems.recurrences import Recurrence, Split, Subproblem
from solvers.hybrid.landscapes import Landscape
from solvers.hybrid.landscapes.additive import AdditiveLandscapes
from solvers.hybrid.landscapes.composed import ComposedLandscapes
from solvers.hybrid.landscapes.decision import DecisionLandscapes
from solvers.hybrid.plan import Plan, Search
from solvers.hybrid.table import Table
from solvers.run import Run

_LANDSCAPES: dict[str, Any] = {
    "additive": AdditiveLandscapes,
    "composed": ComposedLandscapes,
    "decision": DecisionLandscapes,
}


def hit_probability(marked: int, domain: int, iterations: int) -> float:
    """sin²((2j+1)θ), where sin²θ = M/N."""
    if marked >= domain:
        return 1.0
    return math.sin((2 * iterations + 1) * math.asin(math.sqrt(marked / domain))) ** 2


def simulator_bytes(recurrence: Recurrence, n: int) -> int:
    return _LANDSCAPES[recurrence.dimensions.recurrence].bytes_for(recurrence, n)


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

    def settled(self, threshold: int) -> bool:
        return not self.landscape.any_marked(threshold)

    def _uniform(self, rng: Random) -> Split:
        first = sum(rng.sample(self._jobs, self._search.first))
        return Split(first, tuple(map(rng.randrange, self._guess_shape)))


class CountedBackend:
    def __init__(self, recurrence: Recurrence, plan: Plan, table: Table, run: Run) -> None:
        sizes = recurrence.dimensions
        run.require_memory(sizes.n, lambda n: simulator_bytes(recurrence, n))
        self.reserved_bytes = simulator_bytes(recurrence, sizes.n)
        self._guess_shape = sizes.guess_shape
        self._landscapes = _LANDSCAPES[sizes.recurrence](recurrence, run)

    def oracle(self, search: Search, subproblem: Subproblem) -> CountedOracle:
        landscape = self._landscapes.of(subproblem, search.first)
        return CountedOracle(landscape, search, subproblem.jobs, self._guess_shape)

    def counts(self) -> dict[str, Any]:
        return {}

    def options(self) -> dict[str, Any]:
        return {"marked_count": "estimated to 1%" if self._landscapes.estimated else "exact"}
