"""The additive recurrence as a circuit."""

from collections.abc import Callable

from problems.models import members
from problems.recurrences import Subproblem
from solvers.circuits.blocks.arithmetic import Add, Multiply
from solvers.circuits.blocks.block import CircuitBuilder, Register, bits_for
from solvers.circuits.blocks.sets import Precedence
from solvers.circuits.rules.base import (
    Answer,
    Rule,
    SplitRegisters,
    SubproblemRegisters,
    TableLayout,
    register_width,
)
from solvers.circuits.rules.sizes import JobConstants, Sizes


class AdditiveRule(Rule):
    def __init__(self, sizes: Sizes, jobs: JobConstants) -> None:
        super().__init__(sizes, jobs)
        self.start_bits, self.bound_bits = (bits_for(self.dimensions.times),), ()
        self.value_bits = self.word_bits = register_width(self.dimensions.costs)

    def combine(
        self, builder: CircuitBuilder, asked: SubproblemRegisters, split: SplitRegisters, answer: Answer
    ) -> tuple[Register, Register]:
        bits, (start,) = self.value_bits, asked.start
        first = answer(0, SubproblemRegisters(split.first, asked.start))
        if start:
            later = self.total(builder, split.first, len(start), self.jobs.times, "t + p(first)")
            builder.apply(Add(len(start)), start, later)
            second = answer(1, SubproblemRegisters(split.second, (later,)))
        else:
            second = answer(1, SubproblemRegisters(split.second, asked.start))
            join = builder.fitted(self._join_term(builder, split), bits)
            builder.apply(Add(bits), join, second[:bits])
        builder.apply(Add(bits), first[:bits], second[:bits])
        failures = [first[bits], second[bits]]
        if self.sizes.arcs:
            broken = builder.new(1, "failed")
            check = Precedence(self.dimensions.n, self.sizes.arcs, lambda: self.jobs.arcs)
            builder.apply(check, split.first, split.second, broken)
            failures += broken
        return second[:bits], failures

    def _join_term(self, builder: CircuitBuilder, split: SplitRegisters) -> Register:
        """p(first) · w(second): what the second part pays for starting late."""
        delay = self.total(
            builder, split.first, register_width(self.sizes.total_time + 1), self.jobs.times, "p(first)"
        )
        weight = self.total(
            builder, split.second, register_width(self.sizes.total_weight + 1), self.jobs.weights, "w(second)"
        )
        product = builder.new(len(delay) + len(weight), "join term")
        builder.apply(Multiply(len(delay), len(weight)), delay, weight, product)
        return product

    def slices(self, parent: Subproblem, time_of: Callable[[int], int]) -> tuple[TableLayout, TableLayout]:
        def second(jobs: int, at: tuple[int, ...]) -> Subproblem:
            delay = sum(map(time_of, members(parent.jobs ^ jobs))) if self.dimensions.times > 1 else 0
            return Subproblem(jobs, (parent.start[0] + delay,))

        return TableLayout((1,), lambda jobs, at: Subproblem(jobs, parent.start)), TableLayout((1,), second)


RULE = AdditiveRule
