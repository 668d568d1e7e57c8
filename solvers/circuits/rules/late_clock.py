"""The clock of late jobs as a circuit.

Only the last table knows the goal, so the oracle compares with it.
"""

from collections.abc import Callable

from problems.recurrences import Place, Subproblem
from solvers.circuits.blocks.block import CircuitBuilder, Register
from solvers.circuits.blocks.operations import is_less
from solvers.circuits.rules import RULES
from solvers.circuits.rules.base import Answer, SplitRegisters
from solvers.circuits.rules.clock import ClockRule
from solvers.circuits.rules.layouts import SubproblemRegisters, TableLayout
from solvers.circuits.sizes import JobConstants, Sizes


@RULES.add
class LateRule(ClockRule):
    def __init__(self, sizes: Sizes, jobs: JobConstants) -> None:
        super().__init__(sizes, jobs)
        self.goal_bits = self.start_bits

    def combine(
        self, builder: CircuitBuilder, asked: SubproblemRegisters, split: SplitRegisters, answer: Answer
    ) -> tuple[Register, Register]:
        *middle, first_fails = answer(0, asked._replace(jobs=split.first))
        *end, second_fails = answer(1, SubproblemRegisters(split.second, (middle,), asked.goal))
        # A clock never falls, so the last one speaks for both. A part that only has to fit gives none.
        too_late = [is_less(builder, asked.goal[0], end)] if end else []
        return end, [first_fails, second_fails, *too_late]

    def slices(self, parent: Subproblem, time_of: Callable[[int], int]) -> tuple[TableLayout, TableLayout]:
        return self._layout((1,), lambda jobs, at: parent._replace(jobs=jobs)), self.table("middle")

    def table(self, place: Place) -> TableLayout:
        if place == "last":
            return self._last_table()
        clocks = self.dimensions.span
        return self._layout(
            (clocks if place == "middle" else 1,), lambda jobs, at: Subproblem(jobs, at, (clocks - 1,))
        )

    def _last_block(self, jobs: int, clock: int) -> Subproblem:
        return Subproblem(jobs, (clock,), self.jobs.whole.goal)
