"""How long one search runs: its rounds, and the oracle calls that they cost."""

import math
from bisect import bisect_left
from dataclasses import dataclass
from fractions import Fraction
from functools import cache, cached_property
from itertools import accumulate
from random import Random
from typing import ClassVar, Literal

from solvers.hybrid.rounds.calibration import ceil_root, existence_rounds, minimum_rounds

Kind = Literal["minimum", "existence"]

# Ties can raise the failure of minimum finding a little above that on distinct values.
TIE_MARGIN = 1.25


@cache
def _growing_spans(count: int) -> tuple[list[int], list[int]]:
    """⌈(6/5)^r⌉ for r below `count`, exactly, and their running sums from 0."""
    spans, numerator, denominator = [], 1, 1
    for _ in range(count):
        spans.append(-(-numerator // denominator))
        numerator, denominator = 6 * numerator, 5 * denominator
    return spans, [0, *accumulate(spans)]


@dataclass(frozen=True)
class SearchRounds:
    """A round is one Grover run, of fewer iterations than its span, and one evaluation of the item drawn."""

    domain: int
    kind: Kind
    budget: str
    # This is the natural logarithm of the failure probability that is allowed.
    log_failure: float

    # Whether this search leaves the errors of the searches inside it to its own amplification.
    amplifies_inner_errors: ClassVar[bool] = False

    @cached_property
    def cap(self) -> int:
        return ceil_root(self.domain)

    @property
    def restarts(self) -> bool:
        """Whether this is Dürr and Høyer's search, whose rounds depend on what was measured."""
        return self.kind == "minimum" and self.budget == "proven"

    @property
    def repeats(self) -> int:
        """How often Dürr and Høyer's search runs; each run fails at most half the time."""
        return math.ceil(-self.log_failure / math.log(2) - 1e-9)

    @cached_property
    def iterations_per_repeat(self) -> int:
        """22.5√N + 1.4·lg²N."""
        root = Fraction(math.isqrt(self.domain << 64), 1 << 32)
        return math.ceil(Fraction(45, 2) * root + Fraction(1.4 * math.log2(self.domain) ** 2))

    @cached_property
    def count(self) -> int:
        """Exact, except for Dürr and Høyer: there it leaves out the few short rounds before each restart."""
        if self.domain == 1:
            return 0
        if self.restarts:
            growing, sums = self._growth
            left = max(0, 2 * self.iterations_per_repeat - (sums[growing] - growing))
            return self.repeats * (growing + left // (self.cap - 1) + 1)
        if self.budget == "proven":
            return math.ceil(self.log_failure / math.log(3 / 4) - 1e-9)
        if self.kind == "minimum":
            return minimum_rounds(self.domain, self.log_failure - math.log(TIE_MARGIN))
        return existence_rounds(self.domain, self.log_failure)

    @property
    def first_draws(self) -> int:
        """Evaluations of a uniform item, before any round."""
        if self.domain == 1:
            return 1
        return self.repeats if self.restarts else int(self.kind == "minimum")

    def span(self, rounds_done: int) -> int:
        """⌈m⌉: the next round draws its iterations uniformly from 0 up to this."""
        if rounds_done >= self._growth[0]:
            return self.cap
        return self._table[0][rounds_done]

    @cached_property
    def spans(self) -> tuple[int, ...]:
        return tuple(map(self.span, range(self.count)))

    @cached_property
    def most_iterations(self) -> int:
        if self.restarts:
            return self.repeats * self.iterations_per_repeat if self.domain > 1 else 0
        growing = min(self._growth[0], self.count)
        return self._growth[1][growing] + (self.count - growing) * self.cap - self.count

    @property
    def mean_iterations(self) -> Fraction:
        return Fraction(self.most_iterations, 1 if self.restarts else 2)

    @cached_property
    def mean_calls(self) -> Fraction:
        """Oracle calls of all the rounds, evaluations included."""
        return self.mean_iterations + self.count + self.first_draws

    @property
    def most_calls(self) -> int:
        return self.most_iterations + self.count + self.first_draws

    def iterations(self, rounds_done: int, rng: Random) -> int:
        """The iterations of the next round."""
        return rng.randrange(self.spans[rounds_done])

    def draw_iterations(self, rng: Random) -> list[int]:
        """Each round's iterations. A nested search has them drawn before its circuit is built."""
        return [self.iterations(done, rng) for done in range(self.count)]

    def draw_calls(self, rng: Random) -> int:
        if self.restarts:
            return self.most_calls
        return sum(self.draw_iterations(rng)) + self.count + self.first_draws

    @cached_property
    def _table(self) -> tuple[list[int], list[int]]:
        # Four rounds more than double a span.
        return _growing_spans(1 << (4 * self.cap.bit_length()).bit_length())

    @cached_property
    def _growth(self) -> tuple[int, list[int]]:
        """How many rounds stay below the cap, and the running sums of their spans."""
        spans, sums = self._table
        starts_at_cap = self.kind == "existence" and self.budget == "proven"
        return 0 if starts_at_cap else bisect_left(spans, self.cap), sums
