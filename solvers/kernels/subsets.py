"""Subsets of one size, ranked in the order of their masks (the combinatorial number system)."""

import math

import numpy as np

from solvers.host.compiled import Array, kernel, lowest_bit, next_subset, popcount
from solvers.kernels.job_matrix import MAX_MASK_JOBS

_SIDE = range(MAX_MASK_JOBS + 2)
BINOMIALS = np.array([[math.comb(n, k) for k in _SIDE] for n in _SIDE], dtype=np.int64)


@kernel
def rank_of(subset: int) -> int:
    rank = size = 0
    while subset:
        size += 1
        rank += BINOMIALS[lowest_bit(subset), size]
        subset &= subset - 1
    return rank


@kernel
def subset_at(rank: int, size: int) -> int:
    subset, job = 0, MAX_MASK_JOBS
    while size:
        if BINOMIALS[job, size] <= rank:
            rank -= BINOMIALS[job, size]
            subset |= 1 << job
            size -= 1
        job -= 1
    return subset


@kernel
def subsets_of_size(n: int, size: int) -> Array:
    subsets = np.empty(BINOMIALS[n, size], dtype=np.int64)
    subsets[0] = (1 << size) - 1
    for rank in range(1, len(subsets)):
        subsets[rank] = next_subset(subsets[rank - 1])
    return subsets


@kernel
def spread(local: int, parent: int) -> int:
    """The subset of `parent` whose i-th member is in it when bit i of `local` is set."""
    subset = 0
    while local:
        subset |= (parent & -parent) * (local & 1)
        parent &= parent - 1
        local >>= 1
    return subset


@kernel
def gather(subset: int, parent: int) -> int:
    """The inverse of `spread`; jobs outside `parent` are dropped."""
    local = 0
    subset &= parent
    while subset:
        local |= 1 << popcount(parent & ((subset & -subset) - 1))
        subset &= subset - 1
    return local


@kernel
def rows_in(rows: Array, subset: int) -> Array:
    chosen = np.empty((popcount(subset), rows.shape[1]), dtype=np.int64)
    for row in range(len(chosen)):
        for column in range(rows.shape[1]):
            chosen[row, column] = rows[lowest_bit(subset), column]
        subset &= subset - 1
    return chosen


def slices(count: int, size: int) -> list[tuple[int, int]]:
    """[0, count) in pieces of work for threads."""
    return [(begin, min(count, begin + size)) for begin in range(0, count, size)]
