"""The decision recurrence as a circuit."""

from bisect import bisect_left
from collections.abc import Callable

from problems.models import INFINITE, members
from problems.recurrences import Solve, Subproblem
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


class DecisionRule(Rule):
    """The table holds the least last coordinate of a front that fits, in place of a row of booleans."""

    def __init__(self, sizes: Sizes, jobs: JobConstants) -> None:
        super().__init__(sizes, jobs)
        self.start_bits = self.bound_bits = (register_width(self.dimensions.times),) * (
            self.dimensions.machines - 1
        )
        self.value_bits, self.word_bits = 0, sum(self.start_bits[:1])

    def combine(
        self, builder: CircuitBuilder, asked: SubproblemRegisters, split: SplitRegisters, answer: Answer
    ) -> tuple[Register, Register]:
        front = tuple(builder.fitted(time, self.word_bits) for time in split.guess)
        too_late = [is_less(builder, end, middle) for end, middle in zip(asked.bound, front, strict=True)]
        first = answer(0, SubproblemRegisters(split.first, asked.start, front))
        # A difference wraps round only where the split has failed already.
        shift = self.total(builder, split.first, self.word_bits, self.jobs.times, "p(first)")
        start = tuple(difference(builder, time, shift) for time in front)
        bound = tuple(difference(builder, time, shift) for time in asked.bound)
        second = answer(1, SubproblemRegisters(split.second, start, bound))
        return (), [*too_late, *first, *second]

    def word(self, read: Solve, entry: Subproblem) -> int:
        if not self.word_bits:
            return super().word(read, entry)

        def fits(last: int) -> bool:
            return read(entry._replace(bound=(*entry.bound, last))) < INFINITE

        times = self.dimensions.times
        if min(entry.bound, default=0) < 0 or not fits(times - 1):
            return 1 << self.word_bits
        return bisect_left(range(times - 1), True, key=fits)

    def value_of_word(self, builder: CircuitBuilder, word: Register, asked: SubproblemRegisters) -> Register:
        return [is_less(builder, builder.fitted(asked.bound[-1], len(word)), word)] if asked.bound else word

    def slices(self, parent: Subproblem, time_of: Callable[[int], int]) -> tuple[TableLayout, TableLayout]:
        fronts = len(parent.start)
        reach = tuple(min(end + 1, self.dimensions.times) for end in parent.bound)

        def second(jobs: int, at: tuple[int, ...]) -> Subproblem:
            shift = sum(map(time_of, members(parent.jobs ^ jobs)))
            return Subproblem(jobs, at[:fronts], tuple(end - shift for end in parent.bound[:-1]))

        return (
            TableLayout(
                (1,) * fronts + reach[:-1], lambda jobs, at: Subproblem(jobs, parent.start, at[fronts:])
            ),
            TableLayout(reach + (1,) * (fronts - 1), second),
        )


RULE = DecisionRule
