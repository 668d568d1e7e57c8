"""Answering a part of a split from the table."""

import itertools
import math
from collections.abc import Sequence

from problems.recurrences import Solve
from solvers.circuits.blocks.block import CircuitBuilder, Register, bits_for
from solvers.circuits.blocks.memory import Read
from solvers.circuits.rules.base import Known
from solvers.circuits.rules.layouts import SubproblemRegisters, TableLayout
from solvers.circuits.side_tables import rank_among, subsets_by_rank


class Lookup:
    """The entries of every set of one size. An address is the set's rank, with the coordinates beside it.

    `jobs` are the model's names for the circuit's jobs. Without `read` it can be counted but not built.
    """

    draws = 0

    def __init__(
        self, layout: TableLayout, jobs: Sequence[int], size: int, memory: type[Read], read: Solve | None
    ) -> None:
        self._layout, self._jobs, self._size, self._read = layout, jobs, size, read
        # The empty set needs no address.
        self.quantities = (rank_among(len(jobs), size),) if size else ()
        self.needs_start = layout.needs_start
        self.memory = memory(math.comb(len(jobs), size), layout.word_bits, self._words, layout.shape)

    def _words(self) -> list[int]:
        assert self._read, "a lookup with no table is only for counting"
        sets = subsets_by_rank(self._jobs, self._size)
        coordinates = itertools.product(*map(range, self._layout.shape))
        return [self._layout.word(self._read, jobs, at) for at in coordinates for jobs in sets]

    def answer(
        self, builder: CircuitBuilder, asked: SubproblemRegisters, known: Known, draws: Register, part: str
    ) -> Register:
        axes = zip(self._layout.coordinates(builder, asked), self._layout.shape, strict=False)
        digits = [register[: bits_for(values)] for register, values in axes]
        word = builder.new(self.memory.ports[1], f"{part} entry")
        builder.apply(self.memory, *(known[rank.name] for rank in self.quantities), *reversed(digits), word)
        return self._layout.value(builder, word[: self.memory.bits], asked)
