"""A recurrence as a circuit: `Recurrence.combine`, step for step, on registers.

A value is a number followed by one qubit for "no schedule". Where that qubit is set the number is zero,
so all such values tie, above every other.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from itertools import accumulate, pairwise
from typing import NamedTuple

from problems.recurrences import Solve, Subproblem
from solvers.circuits.blocks.arithmetic import Add, Less, SubsetSum
from solvers.circuits.blocks.block import CircuitBuilder, Register, bits_for
from solvers.circuits.blocks.logic import Copy
from solvers.circuits.rules.sizes import JobConstants, Sizes


class SubproblemRegisters(NamedTuple):
    """A `Subproblem`, in registers."""

    jobs: Register
    start: tuple[Register, ...]
    bound: tuple[Register, ...] = ()


class SplitRegisters(NamedTuple):
    """A `Split`, in registers."""

    first: Register
    second: Register
    guess: tuple[Register, ...]


class TableLayout(NamedTuple):
    """Table entries for each set: how far each coordinate ranges, and the subproblem at given ones.

    A coordinate with one value is no part of the address.
    """

    shape: tuple[int, ...]
    subproblem: Callable[[int, tuple[int, ...]], Subproblem]


# An answer gives the value of part 0 or part 1, by a table read or an inner search.
Answer = Callable[[int, SubproblemRegisters], Register]


def register_width(values: int) -> int:
    return max(1, bits_for(values))


def cut(register: Register, widths: Sequence[int]) -> tuple[Register, ...]:
    return tuple(register[low:high] for low, high in pairwise(accumulate(widths, initial=0)))


def difference(builder: CircuitBuilder, left: Register, right: Register) -> Register:
    result = builder.new(len(left), "differences")
    builder.apply(Copy(len(left)), left, result)
    builder.apply(Add(len(left)), right, result, inverse=True)
    return result


def is_less(builder: CircuitBuilder, left: Register, right: Register) -> int:
    flag = builder.new(1, "failed")
    builder.apply(Less(len(left)), left, right, flag, step="combine")
    return flag[0]


class Rule(ABC):
    start_bits: tuple[int, ...]
    bound_bits: tuple[int, ...]
    # These are the widths of a value and of a table's word. Each has one more qubit for "no schedule".
    value_bits: int
    word_bits: int

    def __init__(self, sizes: Sizes, jobs: JobConstants) -> None:
        self.sizes, self.dimensions, self.jobs = sizes, sizes.dimensions, jobs

    @abstractmethod
    def combine(
        self, builder: CircuitBuilder, asked: SubproblemRegisters, split: SplitRegisters, answer: Answer
    ) -> tuple[Register, Register]:
        """The split's number, and qubits of which any one means that it has no schedule."""

    @abstractmethod
    def slices(self, parent: Subproblem, time_of: Callable[[int], int]) -> tuple[TableLayout, TableLayout]:
        """The entries that the splits of one known subproblem read, for the first part and the second."""

    @property
    def table(self) -> TableLayout:
        starts = len(self.start_bits)
        shape = self.dimensions.start_shape + self.dimensions.row_shape
        return TableLayout(shape, lambda jobs, at: Subproblem(jobs, at[:starts], at[starts:]))

    def word(self, read: Solve, entry: Subproblem) -> int:
        """What the table holds for an entry. No real schedule leads to a value that is too wide."""
        return min(read(entry), 1 << self.word_bits)

    def value_of_word(self, builder: CircuitBuilder, word: Register, asked: SubproblemRegisters) -> Register:
        return word

    def encoded(self, value: int) -> int:
        """A value or threshold as its register holds it."""
        return min(int(value), 1 << self.value_bits)

    def total(
        self, builder: CircuitBuilder, jobs: Register, bits: int, amounts: Sequence[int], name: str
    ) -> Register:
        total = builder.new(bits, name)
        builder.apply(SubsetSum(len(jobs), bits, amounts.__getitem__), jobs, total)
        return total
