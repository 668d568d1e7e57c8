"""The composed recurrence as a circuit."""

from collections.abc import Callable

from problems.recurrences import Subproblem
from solvers.circuits.blocks.block import CircuitBuilder, Register
from solvers.circuits.rules.base import (
    Answer,
    Rule,
    SplitRegisters,
    SubproblemRegisters,
    TableLayout,
    difference,
    is_less,
    register_width,
)
from solvers.circuits.rules.sizes import JobConstants, Sizes


class ComposedRule(Rule):
    def __init__(self, sizes: Sizes, jobs: JobConstants) -> None:
        super().__init__(sizes, jobs)
        self.value_bits = self.word_bits = register_width(self.dimensions.times)
        self.start_bits, self.bound_bits = (self.value_bits,), (register_width(self.dimensions.costs),)

    def combine(
        self, builder: CircuitBuilder, asked: SubproblemRegisters, split: SplitRegisters, answer: Answer
    ) -> tuple[Register, Register]:
        bits, (allowed,) = self.value_bits, asked.bound
        share = builder.fitted(split.guess[0], len(allowed))
        overspent = is_less(builder, allowed, share)
        rest = difference(builder, allowed, share)
        middle = answer(0, SubproblemRegisters(split.first, asked.start, (share,)))
        end = answer(1, SubproblemRegisters(split.second, (middle[:bits],), (rest,)))
        return end[:bits], [overspent, middle[bits], end[bits]]

    def slices(self, parent: Subproblem, time_of: Callable[[int], int]) -> tuple[TableLayout, TableLayout]:
        shares = min(parent.bound[0] + 1, self.dimensions.costs)
        first = TableLayout((1, shares), lambda jobs, at: Subproblem(jobs, parent.start, at[1:]))
        return first, self.table._replace(shape=(self.dimensions.times, shares))


RULE = ComposedRule
