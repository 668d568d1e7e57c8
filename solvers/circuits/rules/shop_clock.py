"""A flow shop's clock as a circuit.

The first part's lag is the second's start, so only the room is added up.
"""

from collections.abc import Callable
from functools import cached_property

from problems.models import members
from problems.recurrences import Place, Subproblem
from solvers.circuits.blocks.block import CircuitBuilder, Register
from solvers.circuits.blocks.operations import add
from solvers.circuits.rules import RULES
from solvers.circuits.rules.base import Answer, Quantities, SplitRegisters
from solvers.circuits.rules.clock import ClockRule
from solvers.circuits.rules.layouts import SubproblemRegisters, TableLayout
from solvers.circuits.side_tables import total_of


@RULES.add
class ShopRule(ClockRule):
    goal_bits = ()

    @cached_property
    def _drifts(self) -> list[int]:
        has_third = self.dimensions.machines == 3
        return [
            last * has_third - first
            for first, last in zip(self.jobs.times, self.jobs.last_times, strict=True)
        ]

    def quantities(self, second_needs_start: bool) -> tuple[Quantities, Quantities]:
        return (total_of("drift", self._drifts, self.start_bits[1]),) * second_needs_start, ()

    def combine(
        self, builder: CircuitBuilder, asked: SubproblemRegisters, split: SplitRegisters, answer: Answer
    ) -> tuple[Register, Register]:
        *lag, first_fails = answer(0, asked._replace(jobs=split.first))
        room = asked.start[1]
        if "drift" in split.known:
            # A negative drift wraps round. The sum is negative only where the first part has failed.
            add(builder, room, split.known["drift"])
            room = split.known["drift"]
        *end, second_fails = answer(1, SubproblemRegisters(split.second, (lag, room)))
        return end, [first_fails, second_fails]

    def slices(self, parent: Subproblem, time_of: Callable[[int], int]) -> tuple[TableLayout, TableLayout]:
        first = self._layout((1, 1), lambda jobs, at: parent._replace(jobs=jobs))
        return first, self._layout(
            (self.dimensions.span, 1), lambda jobs, at: self._ending(parent, jobs, at[0])
        )

    def table(self, place: Place) -> TableLayout:
        if place == "first":
            return self._layout((1, 1), lambda jobs, at: self.jobs.whole._replace(jobs=jobs))
        return super().table(place)

    def _last_block(self, jobs: int, clock: int) -> Subproblem:
        return self._ending(self.jobs.whole, jobs, clock)

    def _ending(self, parent: Subproblem, jobs: int, lag: int) -> Subproblem:
        """The parent's jobs are the circuit's."""
        drifts = zip(members(parent.jobs), self._drifts, strict=True)
        return Subproblem(
            jobs, (lag, parent.start[1] + sum(drift for job, drift in drifts if not jobs >> job & 1))
        )
