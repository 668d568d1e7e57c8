"""A recurrence as a circuit: `Recurrence.combine`, step for step, on registers.

A value is a number followed by one qubit for "no schedule", so such a value lies above every other.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping
from typing import NamedTuple

from problems.recurrences import Place, Subproblem
from solvers.circuits.blocks.block import CircuitBuilder, Register, bits_for
from solvers.circuits.blocks.operations import any_set, common
from solvers.circuits.rules.layouts import SubproblemRegisters, TableLayout
from solvers.circuits.side_tables import Quantity, SideTables
from solvers.circuits.sizes import JobConstants, Sizes

Quantities = tuple[Quantity, ...]
# The quantities of a set that its registers already hold, by name.
Known = Mapping[str, Register]
Coordinates = Callable[[int, tuple[int, ...]], Subproblem]


class SplitRegisters(NamedTuple):
    """A `Split`, in registers, with the quantities of its sets that the rule asked for."""

    first: Register
    second: Register
    boundary: tuple[Register, ...]
    known: Known


# An answer gives the value of part 0 or part 1, by a table read or an inner search.
Answer = Callable[[int, SubproblemRegisters], Register]


def register_width(values: int) -> int:
    return max(1, bits_for(values))


class Rule(ABC):
    start_bits: tuple[int, ...]
    goal_bits: tuple[int, ...]
    # A value has one more qubit than this, for "no schedule".
    value_bits: int

    def __init__(self, sizes: Sizes, jobs: JobConstants) -> None:
        self.sizes, self.dimensions, self.jobs = sizes, sizes.dimensions, jobs

    def quantities(self, second_needs_start: bool) -> tuple[Quantities, Quantities]:
        """What `combine` must know of the first set, and of the second."""
        return (), ()

    def decoded_boundary(
        self,
        builder: CircuitBuilder,
        sides: SideTables,
        rest: Register,
        size: int,
        boundary: tuple[Register, ...],
    ) -> tuple[Register, ...]:
        """The boundary state as `combine` takes it. Here a pivot leaves `rest`, which has `size` jobs."""
        return boundary

    @abstractmethod
    def combine(
        self, builder: CircuitBuilder, asked: SubproblemRegisters, split: SplitRegisters, answer: Answer
    ) -> tuple[Register, Register]:
        """The split's number, and qubits of which any one means that it has no schedule."""

    @abstractmethod
    def slices(self, parent: Subproblem, time_of: Callable[[int], int]) -> tuple[TableLayout, TableLayout]:
        """The entries that the splits of one known subproblem read, for the first part and the second."""

    def table(self, place: Place) -> TableLayout:
        """The table for the blocks at one place in the schedule. A first block has one start only."""
        if place == "last":
            return self._last_table()
        starts = self.dimensions.start_shape if place == "middle" else (1,) * len(self.start_bits)
        return self._layout(
            starts + self.dimensions.row_shape,
            lambda jobs, at: Subproblem(jobs, at[: len(starts)], at[len(starts) :]),
        )

    @property
    def _arcs(self) -> Quantities:
        """What `_broken_arcs` must know of the first set."""
        predecessors = Quantity("predecessors", self.dimensions.n, self._predecessors, "precedence", True)
        return (predecessors,) if self.sizes.arcs else ()

    def _predecessors(self, jobs: int, is_high: bool) -> int:
        return sum({1 << before for before, after in self.jobs.arcs if jobs >> after & 1})

    def _broken_arcs(self, builder: CircuitBuilder, split: SplitRegisters) -> Register:
        """A qubit that is set if a job of the first part waits for one of the second; none without arcs."""
        if not self.sizes.arcs:
            return ()
        too_late = common(builder, split.known["predecessors"], split.second, "precedence")
        return [any_set(builder, too_late, "precedence")]

    def _layout(self, shape: tuple[int, ...], subproblem: Coordinates) -> TableLayout:
        return TableLayout(shape, subproblem, self.value_bits)

    @abstractmethod
    def _last_table(self) -> TableLayout: ...
