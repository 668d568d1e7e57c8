"""The decision recurrence as a circuit."""

from collections.abc import Callable
from dataclasses import dataclass

from problems.models import members
from problems.recurrences import Solve, Subproblem
from solvers.circuits.blocks.block import CircuitBuilder, Register
from solvers.circuits.blocks.operations import any_set, difference, is_less
from solvers.circuits.rules import RULES
from solvers.circuits.rules.base import Answer, Coordinates, Quantities, Rule, SplitRegisters, register_width
from solvers.circuits.rules.layouts import LeastGoal, SubproblemRegisters, TableLayout
from solvers.circuits.side_tables import total_of
from solvers.circuits.sizes import JobConstants, Sizes


@dataclass(frozen=True)
class MirroredTable(LeastGoal):
    """Last blocks, with time counted back from the makespan.

    The coordinates are how long each machine between the first and the last is free. A word is how long the
    first machine must then be free, followed by the block's work on the last machine.
    """

    last_machine_times: tuple[int, ...]

    @property
    def word_bits(self) -> int:
        return 2 * self.bits + 1

    def coordinates(self, builder: CircuitBuilder, asked: SubproblemRegisters) -> tuple[Register, ...]:
        return tuple(difference(builder, asked.goal[-1], start) for start in asked.start[:-1])

    def word(self, read: Solve, jobs: int, at: tuple[int, ...]) -> int:
        work = sum(self.last_machine_times[job] for job in members(jobs))
        return super().word(read, jobs, at) | work << self.bits + 1

    def value(self, builder: CircuitBuilder, word: Register, asked: SubproblemRegisters) -> Register:
        on_first = super().value(builder, word[: self.bits + 1], asked)
        free = difference(builder, asked.goal[-1], asked.start[-1])
        return [any_set(builder, [*on_first, is_less(builder, free, word[self.bits + 1 :])])]

    def _entry(self, jobs: int, at: tuple[int, ...], last: int) -> Subproblem:
        return Subproblem(jobs, (*(max(0, last - free) for free in at), 0), (last,) * (len(at) + 1))


@RULES.add
class DecisionRule(Rule):
    def __init__(self, sizes: Sizes, jobs: JobConstants) -> None:
        super().__init__(sizes, jobs)
        self._time_bits, self.value_bits = register_width(self.dimensions.times), 0
        self.start_bits = self.goal_bits = (self._time_bits,) * (self.dimensions.machines - 1)

    def quantities(self, second_needs_start: bool) -> tuple[Quantities, Quantities]:
        return (total_of("time", self.jobs.times, self._time_bits),) * bool(self.start_bits), ()

    def combine(
        self, builder: CircuitBuilder, asked: SubproblemRegisters, split: SplitRegisters, answer: Answer
    ) -> tuple[Register, Register]:
        front = tuple(builder.fitted(time, self._time_bits) for time in split.boundary)
        too_late = [is_less(builder, end, middle) for end, middle in zip(asked.goal, front, strict=True)]
        first = answer(0, SubproblemRegisters(split.first, asked.start, front))
        # A difference wraps round only where the split has failed already.
        start = tuple(difference(builder, time, split.known["time"]) for time in front)
        goal = tuple(difference(builder, time, split.known["time"]) for time in asked.goal)
        second = answer(1, SubproblemRegisters(split.second, start, goal))
        return (), [*too_late, *first, *second]

    def slices(self, parent: Subproblem, time_of: Callable[[int], int]) -> tuple[TableLayout, TableLayout]:
        fronts = len(parent.start)
        reach = tuple(min(end + 1, self.dimensions.times) for end in parent.goal)

        def first(jobs: int, at: tuple[int, ...]) -> Subproblem:
            return Subproblem(jobs, parent.start, at[fronts:])

        def second(jobs: int, at: tuple[int, ...]) -> Subproblem:
            shift = sum(map(time_of, members(parent.jobs ^ jobs)))
            return Subproblem(jobs, at[:fronts], tuple(end - shift for end in parent.goal[:-1]))

        return self._layout((1,) * fronts + reach[:-1], first), self._layout(
            reach + (1,) * (fronts - 1), second
        )

    def _layout(self, shape: tuple[int, ...], subproblem: Coordinates) -> TableLayout:
        if not self.goal_bits:
            return super()._layout(shape, subproblem)
        return LeastGoal(shape, subproblem, self._time_bits, self.dimensions.times)

    def _last_table(self) -> TableLayout:
        if not self.goal_bits:
            return self.table("first")
        sizes = self.dimensions
        return MirroredTable(sizes.row_shape, Subproblem, self._time_bits, sizes.times, self.jobs.last_times)
