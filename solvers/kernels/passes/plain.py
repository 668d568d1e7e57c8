"""The plain kernel of a pass, for a few jobs. A table is indexed by the set's mask."""

from collections.abc import Callable
from functools import cache

import numpy as np

from solvers.host.compiled import Array, kernel, lowest_bit, popcount
from solvers.kernels.passes.base import AMOUNT, NEIGHBOURS, Pass, terms_of


@cache
def table_filler(step: Callable[..., int]) -> Callable[..., None]:
    @kernel
    def fill(table: Array, jobs: Array, offset: int, flip: int, largest: int, infinite: int) -> None:
        """From the empty set's entry, for the sets of up to `largest` jobs."""
        total = offset
        for subset in range(1, 1 << len(jobs)):
            total += jobs[lowest_bit(subset), AMOUNT]
            for job in range(lowest_bit(subset)):
                total -= jobs[job, AMOUNT]
            best, rest = infinite, subset if popcount(subset) <= largest else 0
            while rest:
                job = lowest_bit(rest)
                rest &= rest - 1
                if not jobs[job, NEIGHBOURS] & (subset ^ flip):
                    best = min(
                        best, step(table[subset ^ (1 << job)], total, terms_of(jobs, job, total), infinite)
                    )
            table[subset] = best

    return fill


def table_of(one: Pass, largest: int | None = None) -> Array:
    table = np.empty(1 << one.n, dtype=np.int64)
    table[0] = one.empty
    largest = one.n if largest is None else largest
    table_filler(one.step)(table, one.jobs, one.offset, -one.needs_neighbours, largest, one.infinite)
    return table
