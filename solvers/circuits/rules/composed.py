"""The composed recurrence as a circuit."""

from collections.abc import Callable
from dataclasses import replace

from problems.recurrences import Subproblem
from solvers.circuits.blocks.block import CircuitBuilder, Register
from solvers.circuits.blocks.operations import difference
from solvers.circuits.rules import RULES
from solvers.circuits.rules.base import Answer, Quantities, Rule, SplitRegisters, register_width
from solvers.circuits.rules.layouts import LeastGoal, SubproblemRegisters, TableLayout
from solvers.circuits.sizes import JobConstants, Sizes


@RULES.add
class ComposedRule(Rule):
    def __init__(self, sizes: Sizes, jobs: JobConstants) -> None:
        super().__init__(sizes, jobs)
        self.value_bits = register_width(self.dimensions.times)
        self.start_bits, self.goal_bits = (self.value_bits,), (register_width(self.dimensions.costs),)

    def quantities(self, second_needs_start: bool) -> tuple[Quantities, Quantities]:
        return self._arcs, ()

    def combine(
        self, builder: CircuitBuilder, asked: SubproblemRegisters, split: SplitRegisters, answer: Answer
    ) -> tuple[Register, Register]:
        (allowed,) = asked.goal
        share = builder.fitted(split.boundary[0], len(allowed))
        # With one more bit, the difference also tells whether the share is more than is allowed.
        *rest, overspent = difference(builder, builder.fitted(allowed, len(allowed) + 1), share)
        middle = answer(0, SubproblemRegisters(split.first, asked.start, (share,)))
        end = answer(1, SubproblemRegisters(split.second, (middle[:-1],), (rest,)))
        return end[:-1], [overspent, middle[-1], end[-1], *self._broken_arcs(builder, split)]

    def slices(self, parent: Subproblem, time_of: Callable[[int], int]) -> tuple[TableLayout, TableLayout]:
        shares = min(parent.goal[0] + 1, self.dimensions.costs)
        first = self._layout((1, shares), lambda jobs, at: Subproblem(jobs, parent.start, at[1:]))
        return first, replace(self.table("middle"), shape=(self.dimensions.times, shares))

    def _last_table(self) -> TableLayout:
        """The least cost from each start."""
        return LeastGoal(self.dimensions.start_shape, Subproblem, self.goal_bits[0], self.dimensions.costs)
