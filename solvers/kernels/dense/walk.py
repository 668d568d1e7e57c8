"""The one walk over a layer of dense rows. A recurrence adds only its step."""

import math
from collections import deque
from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

import numpy as np

from solvers.host.compiled import Array, kernel, lowest_bit, next_subset, stopped
from solvers.kernels.job_matrix import P
from solvers.kernels.subsets import BINOMIALS, slices, subset_at
from solvers.run import Run

_ENTRIES_A_PIECE = 1 << 18


@kernel
def _as_it_is(row: Array) -> None:
    pass


def layer_walk(push: Callable[..., int], finish: Callable[[Array], None] = _as_it_is) -> Callable[..., int]:
    """The kernel that fills a range of one layer's sets from the layer below, and returns the states pushed.

    `push(source, target, jobs, job, subset, busy, setting, infinite)` lowers a set's row by what one of its
    jobs makes of the row without that job, and returns the states that it pushed. `busy` is the set's time on
    the first machine. `finish(target)` follows the set's last push.
    """

    @kernel
    def walk(
        below: Array,
        layer: Array,
        size: int,
        jobs: Array,
        setting: int,
        infinite: int,
        stop: Array,
        ranks: tuple[int, int],
    ) -> int:
        operations, subset = 0, subset_at(ranks[0], size)
        for rank in range(ranks[0], ranks[1]):
            if stopped(stop):
                break
            target = layer[rank]
            for entry in range(len(target)):
                target[entry] = infinite
            # Without one member, those below it keep their terms of the rank, and those above move down.
            lower, higher, busy, rest = 0, 0, 0, subset
            for place in range(size):
                higher += BINOMIALS[lowest_bit(rest), place]
                busy += jobs[lowest_bit(rest), P]
                rest &= rest - 1
            rest = subset
            for place in range(size):
                job = lowest_bit(rest)
                rest &= rest - 1
                higher -= BINOMIALS[job, place]
                operations += push(below[lower + higher], target, jobs, job, subset, busy, setting, infinite)
                lower += BINOMIALS[job, place + 1]
            finish(target)
            subset = next_subset(subset)
        return operations

    return walk


class Walk(NamedTuple):
    """A kernel from `layer_walk` with what it needs, over the sets of the first n jobs."""

    fill: Callable[..., int]
    jobs: Array
    setting: int
    infinite: int
    n: int

    def layers(self, empty: Array, largest: int, run: Run) -> Iterator[tuple[Array, int]]:
        """Each layer above the empty set's row, with the states pushed into it."""
        layer = empty[None]
        for size in range(1, largest + 1):
            below, layer = layer, np.empty((math.comb(self.n, size), len(empty)), dtype=empty.dtype)
            fill = partial(self.fill, below, layer, size, self.jobs, self.setting, self.infinite, run.stop)
            yield layer, sum(run.map(fill, slices(len(layer), max(1, _ENTRIES_A_PIECE // len(empty)))))

    def layer(self, empty: Array, size: int, run: Run) -> Array:
        """One layer, with no more than two held at a time."""
        return deque(self.layers(empty, size, run), maxlen=1)[0][0] if size else empty[None]
