"""The idle recurrence as a circuit."""

from collections.abc import Callable

from problems.models import members
from problems.recurrences import Subproblem
from solvers.circuits.blocks.block import CircuitBuilder, Register
from solvers.circuits.blocks.operations import add, difference
from solvers.circuits.rules import RULES
from solvers.circuits.rules.base import Answer, Quantities, Rule, SplitRegisters, register_width
from solvers.circuits.rules.layouts import SubproblemRegisters, TableLayout
from solvers.circuits.side_tables import total_of
from solvers.circuits.sizes import JobConstants, Sizes


class Ending(TableLayout):
    """Blocks that end a known subproblem. The idle time that is left to them tells their start."""

    needs_start = False


@RULES.add
class IdleRule(Rule):
    def __init__(self, sizes: Sizes, jobs: JobConstants) -> None:
        super().__init__(sizes, jobs)
        self.start_bits = (register_width(self.dimensions.times),)
        self.goal_bits = (register_width(self.dimensions.span),)
        self.value_bits = register_width(self.dimensions.costs)

    def quantities(self, second_needs_start: bool) -> tuple[Quantities, Quantities]:
        return self._arcs + (total_of("time", self.jobs.times, *self.start_bits),) * second_needs_start, ()

    def combine(
        self, builder: CircuitBuilder, asked: SubproblemRegisters, split: SplitRegisters, answer: Answer
    ) -> tuple[Register, Register]:
        (start,), (allowed,) = asked.start, asked.goal
        idle = builder.fitted(split.boundary[0], len(allowed))
        # With one more bit, the difference also tells whether the boundary state is more than is allowed.
        *rest, overspent = difference(builder, builder.fitted(allowed, len(allowed) + 1), idle)
        first = answer(0, SubproblemRegisters(split.first, asked.start, (idle,)))
        if "time" in split.known:
            add(builder, start, split.known["time"])
            add(builder, idle, split.known["time"])
            start = split.known["time"]
        second = answer(1, SubproblemRegisters(split.second, (start,), (rest,)))
        add(builder, first[:-1], second[:-1])
        return second[:-1], [overspent, first[-1], second[-1], *self._broken_arcs(builder, split)]

    def slices(self, parent: Subproblem, time_of: Callable[[int], int]) -> tuple[TableLayout, TableLayout]:
        (start,), (allowed,) = parent.start, parent.goal

        def second(jobs: int, at: tuple[int, ...]) -> Subproblem:
            busy = sum(map(time_of, members(parent.jobs ^ jobs)))
            return Subproblem(jobs, (start + busy + allowed - at[1],), at[1:])

        first = self._layout((1, allowed + 1), lambda jobs, at: Subproblem(jobs, parent.start, at[1:]))
        return first, Ending(first.shape, second, self.value_bits)

    def _last_table(self) -> TableLayout:
        whole = Subproblem((1 << self.dimensions.n) - 1, (0,), (self.dimensions.span - 1,))
        return self.slices(whole, self.jobs.times.__getitem__)[1]
