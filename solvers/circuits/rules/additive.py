"""The additive recurrence as a circuit."""

from collections.abc import Callable

from problems.models import members
from problems.recurrences import Subproblem
from solvers.circuits.blocks.block import CircuitBuilder, Register, bits_for
from solvers.circuits.blocks.operations import add, product
from solvers.circuits.rules import RULES
from solvers.circuits.rules.base import Answer, Quantities, Rule, SplitRegisters, register_width
from solvers.circuits.rules.layouts import SubproblemRegisters, TableLayout
from solvers.circuits.side_tables import total_of
from solvers.circuits.sizes import JobConstants, Sizes


@RULES.add
class AdditiveRule(Rule):
    def __init__(self, sizes: Sizes, jobs: JobConstants) -> None:
        super().__init__(sizes, jobs)
        self.start_bits, self.goal_bits = (bits_for(self.dimensions.times),), ()
        self.value_bits = register_width(self.dimensions.costs)

    def quantities(self, second_needs_start: bool) -> tuple[Quantities, Quantities]:
        sizes, jobs = self.sizes, self.jobs
        first = self._arcs
        if self.dimensions.times > 1:
            return first + (total_of("time", jobs.times, *self.start_bits),) * second_needs_start, ()
        time = total_of("time", jobs.times, register_width(sizes.total_time + 1))
        return (*first, time), (total_of("weight", jobs.weights, register_width(sizes.total_weight + 1)),)

    def combine(
        self, builder: CircuitBuilder, asked: SubproblemRegisters, split: SplitRegisters, answer: Answer
    ) -> tuple[Register, Register]:
        (start,), known = asked.start, split.known
        first = answer(0, SubproblemRegisters(split.first, asked.start))
        if start and "time" in known:
            add(builder, start, known["time"])
            start = known["time"]
        second = answer(1, SubproblemRegisters(split.second, (start,)))
        if "weight" in known:
            # The second part pays p(first) · w(second) for starting late.
            add(builder, product(builder, known["time"], known["weight"], "join term"), second[:-1])
        add(builder, first[:-1], second[:-1])
        return second[:-1], [first[-1], second[-1], *self._broken_arcs(builder, split)]

    def slices(self, parent: Subproblem, time_of: Callable[[int], int]) -> tuple[TableLayout, TableLayout]:
        def second(jobs: int, at: tuple[int, ...]) -> Subproblem:
            delay = sum(map(time_of, members(parent.jobs ^ jobs))) if self.dimensions.times > 1 else 0
            return Subproblem(jobs, (parent.start[0] + delay,))

        return self._layout((1,), lambda jobs, at: Subproblem(jobs, parent.start)), self._layout((1,), second)

    def _last_table(self) -> TableLayout:
        """A last block is the second part of the whole instance."""
        whole = Subproblem((1 << self.dimensions.n) - 1, (0,))
        return self.slices(whole, self.jobs.times.__getitem__)[1]
