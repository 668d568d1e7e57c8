"""What the circuits of the clock recurrences share."""

from abc import abstractmethod
from bisect import bisect_left
from dataclasses import dataclass

from problems.models import INFINITE
from problems.recurrences import Solve, Subproblem
from solvers.circuits.blocks.block import CircuitBuilder, Register
from solvers.circuits.blocks.operations import is_less, negate
from solvers.circuits.rules.base import Rule, register_width
from solvers.circuits.rules.layouts import SubproblemRegisters, TableLayout
from solvers.circuits.sizes import JobConstants, Sizes


@dataclass(frozen=True)
class FittingClocks(TableLayout):
    """Last blocks. A word is the number of clocks, from 0 up, with which the block may start."""

    clocks: int

    @property
    def word_bits(self) -> int:
        return self.bits

    def word(self, read: Solve, jobs: int, at: tuple[int, ...]) -> int:
        def is_too_late(clock: int) -> bool:
            return read(self.subproblem(jobs, (clock,))) >= INFINITE

        return bisect_left(range(self.clocks), True, key=is_too_late)

    def value(self, builder: CircuitBuilder, word: Register, asked: SubproblemRegisters) -> Register:
        fits = [is_less(builder, asked.start[0], word)]
        negate(builder, fits)
        return fits


class ClockRule(Rule):
    def __init__(self, sizes: Sizes, jobs: JobConstants) -> None:
        super().__init__(sizes, jobs)
        self.value_bits = register_width(self.dimensions.span)
        self.start_bits = tuple(map(register_width, self.dimensions.start_shape))

    @abstractmethod
    def _last_block(self, jobs: int, clock: int) -> Subproblem:
        """The block at the end of the whole instance."""

    def _last_table(self) -> TableLayout:
        clocks = self.dimensions.span
        return FittingClocks(
            (), lambda jobs, at: self._last_block(jobs, *at), register_width(clocks + 1), clocks
        )
