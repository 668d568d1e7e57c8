"""The layers of a pass, one after another, on the run's threads."""

import math
from collections.abc import Callable, Collection, Iterator
from functools import cache, partial

import numpy as np

from solvers.host.compiled import Array, kernel, next_subset
from solvers.kernels.passes.base import Pass
from solvers.kernels.passes.blocked import LOW_JOBS, lows_of, row_filler
from solvers.kernels.subsets import rank_of, slices, subset_at, subsets_of_size
from solvers.run import Run

_ENTRIES_A_PIECE = 1 << 17

# This gives the words that a layer is written into, from its sets' size and their number.
Room = Callable[[int, int], Array]


@kernel
def _copy_by_rank(block: Array, high_size: int, least_low: int, ranked: Array) -> None:
    high = (1 << high_size) - 1
    for row in range(len(block)):
        first = rank_of(high << LOW_JOBS | least_low)
        for column in range(block.shape[1]):
            ranked[first + column] = block[row, column]
        high = next_subset(high) if high else 0


class Layer:
    """The values of the sets of one size. Read backward, `values` is in the order of their complements."""

    def __init__(self, n: int, size: int, values: Array) -> None:
        self.size, self.values, self.low_jobs = size, values, min(n, LOW_JOBS)
        self.blocks: dict[int, Array] = {}
        for low_size in range(max(0, size - n + self.low_jobs), min(size, self.low_jobs) + 1):
            shape = math.comb(n - self.low_jobs, size - low_size), math.comb(self.low_jobs, low_size)
            self.blocks[low_size] = values[: math.prod(shape)].reshape(shape)
            values = values[math.prod(shape) :]

    def __getitem__(self, subset: int) -> int:
        low = subset & ((1 << LOW_JOBS) - 1)
        return int(self.blocks[low.bit_count()][rank_of(subset >> LOW_JOBS), rank_of(low)])

    def subset_at(self, index: int) -> int:
        """The set of one of `values`."""
        for low_size, block in self.blocks.items():
            if index < block.size:
                row, column = divmod(index, block.shape[1])
                return subset_at(row, self.size - low_size) << LOW_JOBS | subset_at(column, low_size)
            index -= block.size
        raise IndexError(index)

    def columns(self, low_size: int) -> Array:
        return subsets_of_size(self.low_jobs, low_size)

    def by_rank(self) -> Array:
        """A copy in the order of the sets' masks."""
        ranked = np.empty_like(self.values)
        for low_size, block in self.blocks.items():
            _copy_by_rank(block, self.size - low_size, (1 << low_size) - 1, ranked)
        return ranked


def most_entries(n: int, sizes: Collection[int]) -> int:
    """The most that `Layers.kept` holds at once: those layers, and the one below the largest."""
    return sum(math.comb(n, size) for size in {*sizes, max(sizes) - 1})


class Layers:
    """`operations` counts the states really pushed. Without `room`, each layer gets new memory."""

    def __init__(self, one: Pass, run: Run, room: Room | None = None) -> None:
        self._pass, self._run = one, run
        self._room = room or (lambda size, count: np.empty(count, dtype=one.word))
        self._lows = cache(partial(lows_of, one))
        self.operations = 0

    def up_to(self, largest: int) -> Iterator[Layer]:
        """From the empty set's. A change that the caller makes to a layer counts for the next."""
        layer = self._blank(0)
        layer.values[0] = self._pass.empty
        yield layer
        for _ in range(largest):
            layer = self._after(layer)
            yield layer

    def kept(self, sizes: Collection[int]) -> dict[int, Layer]:
        return {layer.size: layer for layer in self.up_to(max(sizes)) if layer.size in sizes}

    def _blank(self, size: int) -> Layer:
        return Layer(self._pass.n, size, self._room(size, math.comb(self._pass.n, size)))

    def _after(self, below: Layer) -> Layer:
        one, layer, work = self._pass, self._blank(below.size + 1), []
        none = np.zeros((0, 0), dtype=one.word)
        shared = (one.jobs, one.offset, -one.needs_neighbours, one.infinite)
        for low_size, block in layer.blocks.items():
            sources = below.blocks.get(low_size, none), below.blocks.get(low_size - 1, none)
            fill = partial(
                row_filler(one.step), block, *sources, layer.size - low_size, self._lows(low_size), *shared
            )
            pieces = slices(len(block), max(1, _ENTRIES_A_PIECE // block.shape[1]))
            work += [partial(fill, self._run.stop, ranks) for ranks in pieces]
        # A small layer is quicker without threads.
        if len(layer.values) < _ENTRIES_A_PIECE:
            self.operations += sum(piece() for piece in work)
            self._run.check()
        else:
            self.operations += sum(self._run.map(lambda piece: piece(), work))
        return layer
