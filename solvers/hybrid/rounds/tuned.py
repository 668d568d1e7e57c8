"""The tuned variant's searches: short inner ones that may fail, and a top search that allows for that."""

import math
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from random import Random

from solvers.hybrid.rounds.base import SearchRounds
from solvers.hybrid.rounds.calibration import ceil_root, existence_rounds, minimum_rounds

# An inner search finds its minimum, or some item if there is one, at least this often.
INNER_SUCCESS = Fraction(4, 5)


@dataclass(frozen=True)
class FixedList(SearchRounds):
    """One uniform draw, then ⌊x/2⌋ iterations for each x = √N·(4/5)^r that is at least 1, shortest first."""

    budget: str = "fixed list"
    log_failure: float = math.log(1 - INNER_SUCCESS)

    @cached_property
    def each(self) -> tuple[int, ...]:
        # x keeps 64 bits after the point, which is exact wherever x is a whole number.
        x, iterations = math.isqrt(self.domain << 128), []
        while x >> 64:
            iterations.append(x >> 65)
            x = 4 * x // 5
        return tuple(reversed(iterations))

    @cached_property
    def count(self) -> int:
        return len(self.each)

    @property
    def first_draws(self) -> int:
        return 1

    @cached_property
    def most_iterations(self) -> int:
        return sum(self.each)

    @property
    def mean_iterations(self) -> Fraction:
        return Fraction(self.most_iterations)

    def iterations(self, rounds_done: int, rng: Random) -> int:
        return self.each[rounds_done]

    def draw_calls(self, rng: Random) -> int:
        return self.most_calls


@dataclass(frozen=True)
class Amplification(SearchRounds):
    """Growing rounds over "choose a split, then run both inner searches".

    Both succeed with a chance of at least p², so the optimum is as rare as one item among N/p². An inner
    search can only err upwards, but its near misses may have any mass, so the rounds are set on a continuum.
    """

    amplifies_inner_errors = True

    @cached_property
    def _items(self) -> Fraction:
        return self.domain / INNER_SUCCESS**2

    @cached_property
    def cap(self) -> int:
        return ceil_root(self._items)

    @cached_property
    def count(self) -> int:
        calibrate = minimum_rounds if self.kind == "minimum" else existence_rounds
        return calibrate(self._items, self.log_failure, is_continuum=True)
