"""The tuned kernel of a pass, which works layer by layer. `plain` is the version that tests hold it to.

A layer holds the sets of one size, in blocks by how many of their jobs are among the low ones. A block is a
matrix of the high half's rank by the low half's rank. Removing a high job is then a vector operation on two
rows, and removing a low job gathers within one row.
"""

from collections.abc import Callable
from functools import cache
from typing import NamedTuple

import numpy as np

from solvers.host.compiled import Array, kernel, lowest_bit, next_subset, stopped
from solvers.kernels.passes.base import AMOUNT, NEIGHBOURS, TERM_COUNT, TERMS, Pass, terms_of
from solvers.kernels.subsets import rank_of, subset_at, subsets_of_size

LOW_JOBS = 12


class Lows(NamedTuple):
    """The low halves of one size, which are a block's columns. The last three are indexed by place first."""

    sets: Array
    totals: Array
    # These are the column of the set without the job at that place, and that job's neighbours and terms.
    smaller: Array
    neighbours: Array
    terms: Array


@kernel
def _describe(jobs: Array, lows: Lows) -> None:
    for column in range(len(lows.sets)):
        rest = lows.sets[column]
        for place in range(len(lows.smaller)):
            job = lowest_bit(rest)
            rest &= rest - 1
            lows.totals[column] += jobs[job, AMOUNT]
            lows.smaller[place, column] = rank_of(lows.sets[column] ^ (1 << job))
            lows.neighbours[place, column] = jobs[job, NEIGHBOURS]
            for term in range(TERM_COUNT):
                lows.terms[place, term, column] = jobs[job, TERMS + term]


def lows_of(one: Pass, size: int) -> Lows:
    sets = subsets_of_size(min(one.n, LOW_JOBS), size)
    lows = Lows(
        sets,
        np.zeros(len(sets), dtype=one.word),
        np.empty((size, len(sets)), dtype=np.uint16),
        np.empty((size, len(sets)), dtype=np.int64),
        np.empty((size, TERM_COUNT, len(sets)), dtype=np.int64 if one.has_wide_terms else one.word),
    )
    _describe(one.jobs, lows)
    return lows


@cache
def row_filler(step: Callable[..., int]) -> Callable[..., int]:
    @kernel
    def fill_rows(
        block: Array,
        fewer_high: Array,
        fewer_low: Array,
        high_size: int,
        lows: Lows,
        jobs: Array,
        offset: int,
        flip: int,
        infinite: int,
        stop: Array,
        ranks: tuple[int, int],
    ) -> int:
        """Fill some rows of a block, and return the states pushed.

        Neighbours are sought in a set XOR `flip`.
        """
        sets, totals, smaller, neighbours, terms = lows
        word, term, width = block.dtype.type, terms.dtype.type, len(sets)
        typed_infinite, has_neighbours = word(infinite), jobs[:, NEIGHBOURS].any()
        source, high, operations = np.empty(width, dtype=block.dtype), subset_at(ranks[0], high_size), 0
        for rank in range(ranks[0], ranks[1]):
            if stopped(stop):
                break
            row, high_total, rest = block[rank], word(offset), high
            while rest:
                high_total = word(high_total + jobs[LOW_JOBS + lowest_bit(rest), AMOUNT])
                rest &= rest - 1
            for column in range(width):
                row[column] = typed_infinite
            rest, seen = high, high << LOW_JOBS ^ flip
            while rest:
                job, before = LOW_JOBS + lowest_bit(rest), fewer_high[rank_of(high ^ (rest & -rest))]
                rest &= rest - 1
                operations += width
                if has_neighbours:
                    blocking = jobs[job, NEIGHBOURS]
                    if (blocking & seen) >> LOW_JOBS:
                        continue
                    for column in range(width):
                        source[column] = (
                            typed_infinite if blocking & (seen ^ sets[column]) else before[column]
                        )
                    before = source
                own = terms_of(jobs, job, term(0))
                for column in range(width):
                    value = step(before[column], word(high_total + totals[column]), own, typed_infinite)
                    row[column] = min(row[column], value)
            for place in range(len(smaller)):
                operations += width
                for column in range(width):
                    source[column] = fewer_low[rank, smaller[place, column]]
                for column in range(width if has_neighbours else 0):
                    source[column] = (
                        typed_infinite
                        if neighbours[place, column] & (seen ^ sets[column])
                        else source[column]
                    )
                for column in range(width):
                    own = (
                        terms[place, 0, column],
                        terms[place, 1, column],
                        terms[place, 2, column],
                        terms[place, 3, column],
                        terms[place, 4, column],
                    )
                    value = step(source[column], word(high_total + totals[column]), own, typed_infinite)
                    row[column] = min(row[column], value)
            high = next_subset(high) if high else 0
        return operations

    return fill_rows
