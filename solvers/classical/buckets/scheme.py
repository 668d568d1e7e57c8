"""What Koivisto and Parviainen's bucket-order scheme costs. The solver and the estimates share this.

Pin 2l jobs. In any schedule some l of them come before the other l, and each such choice is a piece.
"""

import math
from collections.abc import Callable, Iterator
from typing import NamedTuple

from problems.recurrences import Dimensions
from solvers.kernels.passes import PASSES

# One operation takes this long on one core, by `python -m benchmarks.tables.operations`.
OPERATION_SECONDS = 0.42e-9


def two_widest_layers(n: int) -> int:
    return math.comb(n, n // 2) + math.comb(n, n // 2 + 1)


class Scheme(NamedTuple):
    """For n jobs with one word a set, and one objective. `pinned` is l."""

    n: int
    pinned: int

    @property
    def pieces(self) -> int:
        return math.comb(2 * self.pinned, self.pinned)

    @property
    def operations(self) -> int:
        """A piece makes two passes over n − l jobs. With nothing pinned, both stop at the middle."""
        jobs = self.n - self.pinned
        return self.pieces * jobs * 2**jobs // (1 if self.pinned else 2)

    @property
    def frontier_words(self) -> int:
        """What the first pass leaves for the second."""
        return 2 ** (self.n - 2 * self.pinned) if self.pinned else math.comb(self.n, self.n // 2)

    @property
    def words(self) -> int:
        """The frontier, and two adjacent layers."""
        if self.pinned:
            return self.frontier_words + two_widest_layers(self.n - self.pinned)
        return self.frontier_words + math.comb(self.n + 1, self.n // 2)

    def time_on(self, workers: int) -> int:
        """The operations of the busiest worker, where each takes whole pieces."""
        return self.operations // self.pieces * -(-self.pieces // workers)


def schemes(n: int) -> Iterator[Scheme]:
    """In rising order of operations."""
    return (Scheme(n, pinned) for pinned in range(n // 2 + 1))


def fastest(n: int, fits: Callable[[Scheme], bool], workers: int = 1) -> Scheme | None:
    fitting = filter(fits, schemes(n))
    if workers == 1:
        return next(fitting, None)
    return min(fitting, key=lambda scheme: scheme.time_on(workers), default=None)


def serves(sizes: Dimensions) -> bool:
    """Whether the recurrence has passes, with one word a set."""
    return bool(PASSES.find(sizes.recurrence))
