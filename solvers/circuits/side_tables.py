"""Small tables that spare the oracle its arithmetic on sets. Each has about 2^(n/2) words.

A set's rank, its time and the like come from two reads, one for each half of its mask. An inner search's
index is a number, and another read gives the pattern that it stands for.
"""

import itertools
import math
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from typing import NamedTuple

from problems.models import members
from solvers.circuits.blocks.block import CircuitBuilder, Register, bits_for, cut, packed
from solvers.circuits.blocks.memory import Read
from solvers.circuits.blocks.operations import add, union

SIDE_READ_STEP = "side table read"


class Quantity(NamedTuple):
    """A number that belongs to a set. `share` gives it for one half's members, and is told if that is the
    high half. The two shares add up, or else they are masks and are joined. Its name identifies it.
    """

    name: str
    bits: int
    share: Callable[[int, bool], int]
    step: str
    is_mask: bool = False


def subsets_by_rank(jobs: Sequence[int], size: int) -> list[int]:
    return sorted(sum(1 << job for job in subset) for subset in itertools.combinations(jobs, size))


def rank_among(n: int, size: int) -> Quantity:
    """A set's place in the order of masks is Σ C(cth member, c). Its size tells the high half each c."""

    def share(jobs: int, is_high: bool) -> int:
        before = max(0, size - jobs.bit_count()) if is_high else 0
        return sum(math.comb(job, count) for count, job in enumerate(members(jobs), before + 1))

    return Quantity(f"rank among sets of {size}", bits_for(math.comb(n, size)), share, "address")


def total_of(name: str, amounts: Sequence[int], bits: int) -> Quantity:
    return Quantity(
        name, bits, lambda jobs, is_high: sum(amounts[job] for job in members(jobs)), "subset sum"
    )


class SideTables:
    """All the side tables of one circuit, so that each is stored once however many searches read it."""

    def __init__(self, n: int, memory: type[Read]) -> None:
        self.halves, self.memory = (n // 2, n - n // 2), memory
        self.reads: dict[tuple[object, ...], Read] = {}

    def pattern(self, builder: CircuitBuilder, number: Register, size: int, ones: int) -> Register:
        """The pattern of `ones` among `size` bits that has this rank."""
        contents = partial(subsets_by_rank, range(size), ones)
        table = self.memory(math.comb(size, ones), size, contents)
        return self.read(builder, ("pattern", size, ones), table, number)

    def look_up(
        self, builder: CircuitBuilder, jobs: Register, wanted: Iterable[Quantity]
    ) -> dict[str, Register]:
        """Each quantity of the set, by its name."""
        if not (quantities := tuple(wanted)):
            return {}
        widths, shares = [quantity.bits for quantity in quantities], []
        for is_high, half in enumerate(cut(jobs, self.halves)):
            table = self.memory(1 << len(half), sum(widths), partial(self._words, quantities, bool(is_high)))
            key = (is_high, *(quantity.name for quantity in quantities))
            shares.append(cut(self.read(builder, key, table, half), widths))
        found = {}
        for quantity, low, high in zip(quantities, *shares, strict=True):
            if quantity.is_mask:
                high = union(builder, low, high, quantity.step)
            else:
                add(builder, low, high, quantity.step)
            found[quantity.name] = high
        return found

    def _words(self, quantities: tuple[Quantity, ...], is_high: bool) -> list[int]:
        widths = tuple(quantity.bits for quantity in quantities)
        halves = (half << self.halves[0] * is_high for half in range(1 << self.halves[is_high]))
        return [
            packed(tuple(each.share(jobs, is_high) % (1 << each.bits) for each in quantities), widths)
            for jobs in halves
        ]

    def read(self, builder: CircuitBuilder, key: tuple[object, ...], table: Read, at: Register) -> Register:
        table = self.reads.setdefault(key, table)
        word = builder.new(table.ports[1], "side words")
        builder.apply(table, at, word, step=SIDE_READ_STEP)
        return word[: table.bits]
