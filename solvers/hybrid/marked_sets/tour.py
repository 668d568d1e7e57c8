"""Every split's length, from Held and Karp run forward and backward to the middle layer."""

import math
from functools import partial
from typing import Any

import numpy as np

from problems.recurrences import Subproblem
from problems.recurrences.tour import Paths
from solvers.host.compiled import Array, kernel, lowest_bit, next_subset
from solvers.hybrid.marked_sets import MARKED_SETS
from solvers.hybrid.marked_sets.listed import ListedMarkedSet, ListedMarkedSets
from solvers.kernels.dense.tour import TourRows, narrowed
from solvers.kernels.dense.walk import Walk
from solvers.kernels.job_matrix import job_matrix
from solvers.kernels.paths import roads_within
from solvers.kernels.subsets import rank_of, slices, subset_at
from solvers.run import Run

_SETS_A_PIECE = 1 << 14


@kernel
def _join(
    values: Array, early: Array, late: Array, first: int, infinite: int, ranks: tuple[int, int]
) -> None:
    subset, everything = subset_at(ranks[0], first), (1 << (early.shape[1] - 1)) - 1
    for rank in range(ranks[0], ranks[1]):
        rest = everything ^ subset
        for boundary in range(values.shape[1]):
            between = lowest_bit(rest)
            rest &= rest - 1
            second = rank_of(everything ^ subset ^ (1 << between))
            values[rank, boundary] = min(infinite, early[rank, between] + late[second, between])
        subset = next_subset(subset) if subset else 0


@MARKED_SETS.add
class TourMarkedSets(ListedMarkedSets):
    def __init__(self, recurrence: Paths, run: Run) -> None:
        super().__init__(recurrence, run)
        word, self._infinite = TourRows.word_for(recurrence)
        self._roads = narrowed(job_matrix(recurrence.model), word, self._infinite)

    @staticmethod
    def bytes_for(recurrence: Any, n: int) -> int:
        """Two layers of one direction, beside the last layer of the other."""
        return 3 * n * math.comb(n - 1, (n - 1) // 2) * TourRows.entry_bytes(recurrence)

    def _build(self, subproblem: Subproblem, first: int) -> ListedMarkedSet:
        cities, (origin,), (target,) = subproblem
        roads, size = roads_within(self._roads, cities, origin, target), cities.bit_count()
        early, late = self._layer(roads, first), self._layer(roads.T.copy(), size - first - 1)
        values = np.empty((len(early), size - first), dtype=roads.dtype)
        self._run.map(
            partial(_join, values, early, late, first, self._infinite), slices(len(early), _SETS_A_PIECE)
        )
        return ListedMarkedSet(values, self._infinite, cities, first)

    def _layer(self, roads: Array, size: int) -> Array:
        """The lengths from the last city through each set of this size, and then to each city."""
        origin = len(roads) - 1
        walk = Walk(TourRows.walk, roads, origin, self._infinite, origin)
        return walk.layer(roads[origin], size, self._run)
