"""Answering a part of a split from the table: its address, then the read."""

import itertools
import math
from collections.abc import Sequence
from functools import cached_property

from problems.recurrences import Solve
from solvers.circuits.blocks.arithmetic import SubsetSum
from solvers.circuits.blocks.block import CircuitBuilder, Register
from solvers.circuits.blocks.memory import Read
from solvers.circuits.blocks.sets import Rank
from solvers.circuits.rules.base import Rule, SubproblemRegisters, TableLayout


def subsets_by_rank(jobs: Sequence[int], size: int) -> list[int]:
    return sorted(sum(1 << job for job in subset) for subset in itertools.combinations(jobs, size))


class Lookup:
    """The entries of every set of one size, with no gaps: the address is a number in mixed radix.

    `jobs` are the model's names for the circuit's jobs. Without `read` it can be counted but not built.
    """

    draws = 0

    def __init__(
        self,
        rule: Rule,
        size: int,
        memory: type[Read],
        read: Solve | None = None,
        entries: TableLayout | None = None,
        jobs: Sequence[int] | None = None,
    ) -> None:
        self._rule, self._size, self._read = rule, size, read
        self._entries = entries or rule.table
        self._jobs = range(rule.dimensions.n) if jobs is None else jobs
        self._stride = math.prod(self._entries.shape)
        words = math.comb(rule.dimensions.n, size) * self._stride
        self.memory = memory(words, rule.word_bits + 1, lambda: self._words)

    @cached_property
    def _words(self) -> list[int]:
        assert self._read, "a lookup with no table is only for counting"
        return [
            self._rule.word(self._read, self._entries.subproblem(jobs, at))
            for jobs in subsets_by_rank(self._jobs, self._size)
            for at in itertools.product(*map(range, self._entries.shape))
        ]

    def answer(
        self, builder: CircuitBuilder, asked: SubproblemRegisters, draws: Register, part: str
    ) -> Register:
        address = builder.new(self.memory.ports[0], f"{part} address")
        word = builder.new(self.memory.ports[1], f"{part} entry")
        shape = self._entries.shape
        builder.apply(Rank(len(asked.jobs), self._size, len(address), self._stride), asked.jobs, address)
        coordinates = zip(asked.start + asked.bound, shape, strict=False)
        digits = [
            (qubit, axis, place)
            for axis, (register, values) in enumerate(coordinates)
            for place, qubit in enumerate(register[: (values - 1).bit_length()])
        ]

        def worth(digit: int) -> int:
            _, axis, place = digits[digit]
            return math.prod(shape[axis + 1 :]) << place

        if digits:
            offset = SubsetSum(len(digits), len(address), worth)
            builder.apply(offset, [qubit for qubit, _, _ in digits], address, step="address")
        builder.apply(self.memory, address, word)
        return self._rule.value_of_word(builder, word[: self.memory.bits], asked)
