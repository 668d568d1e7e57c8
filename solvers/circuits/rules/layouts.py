"""What a table holds for each set, and how an oracle turns its word into a value."""

import math
from bisect import bisect_left
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from problems.models import INFINITE
from problems.recurrences import Solve, Subproblem
from solvers.circuits.blocks.block import CircuitBuilder, Register
from solvers.circuits.blocks.operations import is_less


class SubproblemRegisters(NamedTuple):
    """A `Subproblem`, in registers."""

    jobs: Register
    start: tuple[Register, ...]
    goal: tuple[Register, ...] = ()


@dataclass(frozen=True)
class TableLayout:
    """Entries for each set: how far each coordinate ranges, and the subproblem at given ones.

    A coordinate with one value is no part of the address. A word is a number of `bits`, then "no schedule".
    """

    shape: tuple[int, ...]
    subproblem: Callable[[int, tuple[int, ...]], Subproblem]
    bits: int

    @property
    def word_bits(self) -> int:
        return self.bits + 1

    @property
    def needs_start(self) -> bool:
        return math.prod(self.shape) > 1

    def coordinates(self, builder: CircuitBuilder, asked: SubproblemRegisters) -> tuple[Register, ...]:
        return asked.start + asked.goal

    def word(self, read: Solve, jobs: int, at: tuple[int, ...]) -> int:
        """No real schedule leads to a value that is too wide."""
        return min(read(self.subproblem(jobs, at)), 1 << self.bits)

    def value(self, builder: CircuitBuilder, word: Register, asked: SubproblemRegisters) -> Register:
        return word


@dataclass(frozen=True)
class LeastGoal(TableLayout):
    """For a yes or a no. In place of a row of them, a word is the least last goal that gives a yes."""

    # That coordinate of the goal has this many values.
    values: int

    def word(self, read: Solve, jobs: int, at: tuple[int, ...]) -> int:
        def fits(last: int) -> bool:
            entry = self._entry(jobs, at, last)
            return min(entry.goal) >= 0 and read(entry) < INFINITE

        if not fits(self.values - 1):
            return 1 << self.bits
        return bisect_left(range(self.values - 1), True, key=fits)

    def value(self, builder: CircuitBuilder, word: Register, asked: SubproblemRegisters) -> Register:
        return [is_less(builder, asked.goal[-1], word)]

    def _entry(self, jobs: int, at: tuple[int, ...], last: int) -> Subproblem:
        entry = self.subproblem(jobs, at)
        return entry._replace(goal=(*entry.goal, last))
