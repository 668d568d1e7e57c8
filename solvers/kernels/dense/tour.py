"""Held and Karp's recurrence from one city.

A set's row is indexed by the city after it, and holds lengths.
"""

from typing import Any

import numpy as np

from solvers.host.compiled import Array, inlined, popcount
from solvers.kernels.dense.base import DenseRows
from solvers.kernels.dense.walk import layer_walk


@inlined
def _push(
    source: Array, target: Array, roads: Array, last: int, subset: int, busy: int, origin: int, infinite: int
) -> int:
    """No set holds the origin, and only the pushes into ends outside the set count."""
    if subset >> origin & 1:
        return 0
    word, before = target.dtype.type, source[last]
    for city in range(len(target)):
        target[city] = min(target[city], word(before + roads[last, city]))
    return len(target) - popcount(subset)


def narrowed(roads: Array, word: Any, infinite: int) -> Array:
    return np.minimum(roads, infinite).astype(word)


class TourRows(DenseRows):
    walk = layer_walk(_push)

    def _empty_set(self, start: tuple[int, ...], word: Any) -> Array:
        (self._setting,), self._jobs = start, narrowed(self._jobs, word, self.infinite)
        return self._jobs[self._setting]
