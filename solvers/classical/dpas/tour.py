"""Held and Karp, on the tuned kernel."""

import math

import numpy as np

from problems.models import members
from problems.recurrences.tour import Paths
from solvers.classical.dpas import RECURRENCES
from solvers.contract import Outcome, proved
from solvers.host.compiled import Array
from solvers.kernels.dense.tour import TourRows, narrowed
from solvers.kernels.held_karp_tuned import LOW_CITIES, ROW, fill_block, fill_blocks
from solvers.kernels.job_matrix import job_matrix
from solvers.kernels.subsets import slices, subsets_of_size
from solvers.run import Run


def _table_shape(n: int) -> tuple[int, int, int]:
    high_cities = max(0, n - 1 - LOW_CITIES)
    return high_cities, 2**high_cities // 2, ROW


@RECURRENCES.add
def solve(recurrence: Paths, run: Run) -> Outcome:
    sizes, (word, infinite) = recurrence.dimensions, TourRows.word_for(recurrence)
    run.require_memory(sizes.n, lambda n: math.prod(_table_shape(n)) * np.dtype(word).itemsize)
    # A small instance is filled up to one block with cities that no road reaches.
    places = [*range(sizes.movable), max(sizes.movable, LOW_CITIES)]
    roads = np.full((places[-1] + 1,) * 2, infinite, dtype=word)
    roads[np.ix_(places, places)] = narrowed(job_matrix(recurrence.model), word, infinite)
    table, done = np.empty(_table_shape(sizes.n), dtype=word), 0
    for size in range(len(table)):
        layer = subsets_of_size(len(table), size)
        pieces = [layer[begin:end] for begin, end in slices(len(layer), 512)]
        run.map(lambda piece: fill_blocks(table, piece, roads, infinite, run.stop), pieces)
        done += len(layer)
        run.progress(done / 2 ** len(table))
    length, path = _walk_back(table, roads, infinite, recurrence.whole().jobs)
    order = [sizes.movable, *path] if length < infinite else None
    return proved(order, length, sizes.dpas_operations, sizes.dpas_states)


def _walk_back(table: Array, roads: Array, infinite: int, cities: int) -> tuple[int, list[int]]:
    """The table keeps only part of each block, so those on the way are filled again."""
    block, path = np.empty((len(roads) + 1, ROW), dtype=table.dtype), [len(roads) - 1]

    def length(through: int, target: int) -> int:
        fill_block(block, table, through >> LOW_CITIES, roads, infinite, True)
        return int(block[target, through % ROW])

    least = length(cities, path[0])
    while cities and least < infinite:
        ways = (
            (length(cities ^ 1 << last, last) + int(roads[last, path[-1]]), last) for last in members(cities)
        )
        path.append(min(ways)[1])
        cities ^= 1 << path[-1]
    return least, path[:0:-1]
