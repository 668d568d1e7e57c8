"""The clock of a largest cost as a circuit.

Every table is built for one target, so no register holds that, and the oracle does no arithmetic.
"""

from collections.abc import Callable

from problems.recurrences import Place, Subproblem
from solvers.circuits.blocks.block import CircuitBuilder, Register
from solvers.circuits.rules import RULES
from solvers.circuits.rules.base import Answer, Quantities, SplitRegisters
from solvers.circuits.rules.clock import ClockRule
from solvers.circuits.rules.layouts import SubproblemRegisters, TableLayout


@RULES.add
class DeadlineRule(ClockRule):
    goal_bits = ()

    def quantities(self, second_needs_start: bool) -> tuple[Quantities, Quantities]:
        return self._arcs, ()

    def combine(
        self, builder: CircuitBuilder, asked: SubproblemRegisters, split: SplitRegisters, answer: Answer
    ) -> tuple[Register, Register]:
        *middle, first_fails = answer(0, asked._replace(jobs=split.first))
        *end, second_fails = answer(1, SubproblemRegisters(split.second, (middle,)))
        return end, [first_fails, second_fails, *self._broken_arcs(builder, split)]

    def slices(self, parent: Subproblem, time_of: Callable[[int], int]) -> tuple[TableLayout, TableLayout]:
        first = self._layout((1,), lambda jobs, at: parent._replace(jobs=jobs))
        return first, self._from_each_clock(parent, self.dimensions.span)

    def table(self, place: Place) -> TableLayout:
        if place == "last":
            return self._last_table()
        return self._from_each_clock(self.jobs.whole, self.dimensions.span if place == "middle" else 1)

    def _from_each_clock(self, aim: Subproblem, clocks: int) -> TableLayout:
        return self._layout((clocks,), lambda jobs, at: Subproblem(jobs, (*at, aim.start[1])))

    def _last_block(self, jobs: int, clock: int) -> Subproblem:
        return Subproblem(jobs, (clock, self.jobs.whole.start[1]))
