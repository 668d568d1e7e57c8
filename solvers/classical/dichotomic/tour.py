"""Ambainis et al.'s recurrence, with every set and every city between the halves tried."""

import math
from functools import cache

import numpy as np

from problems.models import INFINITE
from problems.recurrences import Dimensions
from problems.recurrences.tour import Paths
from solvers.classical.dichotomic import FORMS
from solvers.contract import Outcome, proved
from solvers.host.compiled import Array, kernel, lowest_bit, next_subset, popcount, stopped
from solvers.kernels.job_matrix import job_matrix
from solvers.kernels.subsets import rank_of, slices, spread, subset_at
from solvers.run import Run

# A layer holds the sets of one size: lengths by [rank, origin, target]. An end that is the depot has an axis
# of one entry, and any other end an axis over the other cities.
_Layer = tuple[int, bool, bool]


@kernel
def _best_split(early: Array, late: Array, cities: int, origin: int, target: int) -> tuple[int, int, int]:
    """The least length, and the first half and the middle city that give it."""
    size = popcount(cities)
    best, pattern = (INFINITE, 0, 0), (1 << size // 2) - 1
    while pattern < 1 << size:
        first = spread(pattern, cities)
        rank, rest = rank_of(first), cities ^ first
        while rest:
            between = lowest_bit(rest)
            rest &= rest - 1
            second = rank_of(cities ^ first ^ (1 << between))
            length = early[rank, origin, between] + late[second, between, target]
            if length < best[0]:
                best = (length, first, between)
        pattern = next_subset(pattern) if pattern else 1 << size
    return best


@kernel
def _fill(layer: Array, early: Array, late: Array, size: int, ranks: tuple[int, int], stop: Array) -> int:
    """Returns the subproblems solved, which are those whose ends differ and lie outside the set."""
    cities, solved = subset_at(ranks[0], size), 0
    leaves_depot, reaches_depot = layer.shape[1] == 1, layer.shape[2] == 1
    for rank in range(ranks[0], ranks[1]):
        for origin in range(0 if stopped(stop) else layer.shape[1]):
            for target in range(layer.shape[2]):
                ends = (0 if leaves_depot else 1 << origin, 0 if reaches_depot else 1 << target)
                if not (ends[0] | ends[1]) & cities and not ends[0] & ends[1]:
                    layer[rank, origin, target] = _best_split(early, late, cities, origin, target)[0]
                    solved += 1
        cities = next_subset(cities)
    return solved


def _halves(sizes: Dimensions, layer: _Layer) -> tuple[_Layer, _Layer]:
    size, leaves_depot, reaches_depot = layer
    first, second = sizes.halves(size)
    return (first, leaves_depot, False), (second, False, reaches_depot)


@FORMS.add
def solve(recurrence: Paths, run: Run) -> Outcome:
    sizes = recurrence.dimensions
    run.require_memory(
        sizes.n, lambda n: 16 * n * (math.comb(n - 1, n // 2) + 2 * n * math.comb(n - 1, n // 4))
    )
    roads, depot, work = job_matrix(recurrence.model), sizes.movable, [1, 1]

    @cache
    def lengths(layer: _Layer) -> Array:
        size, *at_depot = layer
        origins, targets = (slice(depot, None) if is_depot else slice(depot) for is_depot in at_depot)
        direct = np.ascontiguousarray(roads[None, origins, targets])
        if not size:
            return direct
        early, late = map(lengths, _halves(sizes, layer))
        found = np.full((math.comb(depot, size), *direct.shape[1:]), INFINITE)
        solved = sum(
            run.map(lambda ranks: _fill(found, early, late, size, ranks, run.stop), slices(len(found), 64))
        )
        work[:] = work[0] + solved * sizes.splits(size, size // 2), work[1] + solved
        return found

    def path(layer: _Layer, cities: int, origin: int, target: int) -> list[int]:
        if not cities:
            return []
        early, late = _halves(sizes, layer)
        _, first, between = _best_split(lengths(early), lengths(late), cities, origin, target)
        second = cities ^ first ^ 1 << between
        return [*path(early, first, origin, between), between, *path(late, second, between, target)]

    whole = (depot, True, True)
    least = int(lengths(whole)[0, 0, 0])
    return proved(
        [depot, *path(whole, recurrence.whole().jobs, 0, 0)] if least < INFINITE else None, least, *work
    )
