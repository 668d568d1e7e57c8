"""Where a piece's two passes meet. A pass's pinned jobs are its highest, so the free ones index it."""

from collections.abc import Callable
from functools import partial

from problems.models import INFINITE
from solvers.host.compiled import Array, inlined, kernel, next_subset
from solvers.kernels.passes.blocked import LOW_JOBS
from solvers.kernels.passes.layers import Layer
from solvers.run import Run

# This is the least worth of a cut, and the index that has it.
Least = tuple[int, int]
Visit = Callable[..., Least]
_WORTH_THREADS = 1 << 17


def _visiting(act: Callable[[Array, int, Array, int], int]) -> Visit:
    @kernel
    def visit(
        block: Array, high_size: int, lows: Array, free_jobs: int, pinned: int, frontier: Array
    ) -> Least:
        """Act on each set whose pinned jobs are just these. Return the least result, and its free jobs."""
        least, where, high = 2 * INFINITE + 1, 0, (1 << high_size) - 1
        # The jobs from this one up are both high and pinned, so they rule out whole rows.
        both = max(LOW_JOBS, free_jobs)
        for rank in range(len(block)):
            if high << LOW_JOBS >> both == pinned << free_jobs >> both:
                row = block[rank]
                for column in range(len(lows)):
                    subset = high << LOW_JOBS | lows[column]
                    if subset >> free_jobs == pinned:
                        worth = act(row, column, frontier, subset & len(frontier) - 1)
                        if worth < least:
                            least, where = worth, subset & len(frontier) - 1
            high = next_subset(high) if high else 0
        return least, where

    return visit


@inlined
def _store(row: Array, column: int, frontier: Array, free: int) -> int:
    frontier[free] = row[column]
    return 0


@inlined
def _load(row: Array, column: int, frontier: Array, free: int) -> int:
    row[column] = frontier[free]
    return 0


@inlined
def _join(row: Array, column: int, frontier: Array, free: int) -> int:
    return row[column] + frontier[len(frontier) - 1 ^ free]


STORE, LOAD, JOIN = map(_visiting, (_store, _load, _join))


def over_layer(visit: Visit, layer: Layer, pinned: int, frontier: Array, run: Run) -> Least:
    free_jobs = len(frontier).bit_length() - 1
    work = [
        partial(visit, block, layer.size - low_size, layer.columns(low_size), free_jobs, pinned, frontier)
        for low_size, block in layer.blocks.items()
    ]
    if len(layer.values) < _WORTH_THREADS:
        return min(piece() for piece in work)
    return min(run.map(lambda piece: piece(), work))


@kernel
def least_sum(early: Array, late: Array) -> Least:
    """Of a layer and the layer of its complements, which come in the opposite order."""
    least, where = 2 * INFINITE + 1, 0
    for index in range(len(early)):
        worth = early[index] + late[len(late) - 1 - index]
        if worth < least:
            least, where = worth, index
    return least, where
