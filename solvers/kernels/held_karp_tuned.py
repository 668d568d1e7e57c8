"""The tuned Held–Karp kernel. `paths.shortest_path` is the version that tests hold it to.

A block holds the sets that share their high cities: for each next city, a row over the low cities' subsets.
Going on from a high city is then a vector operation on two rows. Only the rows that end at a high city are
kept, since no other block reads the rest. The depot is the last city.
"""

import numpy as np

from solvers.host.compiled import Array, kernel, lowest_bit, stopped

LOW_CITIES = 7
ROW = 1 << LOW_CITIES
# These steps lead from one low city to another: the two cells of a block, and the two cities. Smaller sets
# come first, so that neighbouring steps seldom wait for each other.
_LOW_STEPS = np.array(
    [
        (last * ROW + (low ^ 1 << last), city * ROW + low, last, city)
        for size in range(1, LOW_CITIES)
        for last in range(LOW_CITIES)
        for low in range(ROW)
        for city in range(LOW_CITIES)
        if low.bit_count() == size and low >> last & 1 and not low >> city & 1
    ],
    dtype=np.uint32,
)


@kernel
def _without(high: int, bit: int) -> int:
    """The index of a set that lacks this city: the bits above it move down."""
    return (high >> (bit + 1) << bit) | (high & ((1 << bit) - 1))


@kernel
def fill_block(block: Array, table: Array, high: int, roads: Array, infinite: int, with_depot: bool) -> None:
    """block[city, low] becomes the least length from the depot through `high` and `low` to `city`."""
    word, depot = block.dtype.type, len(roads) - 1
    # One spare row holds the lengths on arriving at the city that is being left.
    arriving, targets = block[depot + 1], ((1 << (depot + with_depot)) - 1) ^ (high << LOW_CITIES)
    rest = targets
    while rest:
        city = lowest_bit(rest)
        rest &= rest - 1
        for low in range(ROW):
            block[city, low] = infinite
        if high == 0:
            block[city, 0] = roads[depot, city]
    sources = high
    while sources:
        bit = lowest_bit(sources)
        sources &= sources - 1
        before = np.uint64(_without(high, bit))
        for low in range(ROW):
            arriving[low] = table[np.uint64(bit), before, low]
        _push(block, arriving, roads, LOW_CITIES + bit, targets)
    cells = block.reshape(-1)
    for step in range(len(_LOW_STEPS)):
        source, target = _LOW_STEPS[step, 0], _LOW_STEPS[step, 1]
        last, city = _LOW_STEPS[step, 2], _LOW_STEPS[step, 3]
        cells[target] = min(cells[target], word(cells[source] + roads[last, city]))
    for last in range(LOW_CITIES):
        for low in range(ROW):
            arriving[low] = block[last, np.uint64(low ^ (1 << last))] if low >> last & 1 else infinite
        _push(block, arriving, roads, last, targets >> LOW_CITIES << LOW_CITIES)


@kernel
def _push(block: Array, arriving: Array, roads: Array, last: int, targets: int) -> None:
    word = block.dtype.type  # The cast keeps numba from widening the vector loop to 64 bits.
    while targets:
        city = np.uint64(lowest_bit(targets))
        targets &= targets - 1
        road = roads[np.uint64(last), city]
        for low in range(ROW):
            block[city, low] = min(block[city, low], word(arriving[low] + road))


@kernel
def fill_blocks(table: Array, highs: Array, roads: Array, infinite: int, stop: Array) -> None:
    block = np.empty((len(roads) + 1, ROW), dtype=table.dtype)
    for high in highs:
        if stopped(stop):
            return
        fill_block(block, table, high, roads, infinite, False)
        for bit in range(len(table)):
            if not high >> bit & 1:
                index = np.uint64(_without(high, bit))
                for low in range(ROW):
                    table[bit, index, low] = block[LOW_CITIES + bit, low]
