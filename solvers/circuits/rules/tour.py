"""Ambainis et al.'s recurrence as a circuit."""

from collections.abc import Callable
from functools import partial

from problems.models import members
from problems.recurrences import Place, Subproblem
from solvers.circuits.blocks.block import CircuitBuilder, Register, cut
from solvers.circuits.blocks.logic import Copy
from solvers.circuits.blocks.operations import add
from solvers.circuits.rules import RULES
from solvers.circuits.rules.base import Answer, Rule, SplitRegisters, register_width
from solvers.circuits.rules.layouts import SubproblemRegisters, TableLayout
from solvers.circuits.side_tables import SideTables
from solvers.circuits.sizes import JobConstants, Sizes


@RULES.add
class TourRule(Rule):
    def __init__(self, sizes: Sizes, jobs: JobConstants) -> None:
        super().__init__(sizes, jobs)
        self._city_bits = register_width(self.dimensions.times)
        self.start_bits = self.goal_bits = (self._city_bits,)
        self.value_bits = register_width(self.dimensions.costs)

    def decoded_boundary(
        self,
        builder: CircuitBuilder,
        sides: SideTables,
        rest: Register,
        size: int,
        boundary: tuple[Register, ...],
    ) -> tuple[Register, ...]:
        """The half of `rest` that holds the city at the boundary's place reads its number and its bit."""
        numbers = []
        for is_high, half in enumerate(cut(rest, sides.halves)):
            words = partial(self._cities_by_place, sides.halves, bool(is_high), size)
            table = sides.memory(1 << len(half), self._city_bits + len(half), words, (size,))
            word = sides.read(builder, ("city", is_high, size), table, (*half, *boundary[0]))
            builder.apply(Copy(len(half)), word[self._city_bits :], half)
            numbers.append(word[: self._city_bits])
        builder.apply(Copy(self._city_bits), *numbers)
        return (numbers[1],)

    def _cities_by_place(self, halves: tuple[int, int], is_high: bool, size: int) -> list[int]:
        def word(place: int, half: int) -> int:
            cities = list(members(half))
            own = place - (size - len(cities)) * is_high
            if not 0 <= own < len(cities):
                return 0
            return cities[own] + halves[0] * is_high | 1 << self._city_bits + cities[own]

        return [word(place, half) for place in range(size) for half in range(1 << halves[is_high])]

    def combine(
        self, builder: CircuitBuilder, asked: SubproblemRegisters, split: SplitRegisters, answer: Answer
    ) -> tuple[Register, Register]:
        first = answer(0, SubproblemRegisters(split.first, asked.start, split.boundary))
        second = answer(1, SubproblemRegisters(split.second, split.boundary, asked.goal))
        add(builder, first[:-1], second[:-1])
        return second[:-1], [first[-1], second[-1]]

    def slices(self, parent: Subproblem, time_of: Callable[[int], int]) -> tuple[TableLayout, TableLayout]:
        """The circuit numbers the subproblem's own cities from 0."""
        cities = list(members(parent.jobs))
        return (
            self._layout((1, len(cities)), lambda jobs, at: Subproblem(jobs, parent.start, (cities[at[1]],))),
            self._layout((len(cities), 1), lambda jobs, at: Subproblem(jobs, (cities[at[0]],), parent.goal)),
        )

    def table(self, place: Place) -> TableLayout:
        return self._of_the_whole_tour()[0] if place == "first" else super().table(place)

    def _last_table(self) -> TableLayout:
        return self._of_the_whole_tour()[1]

    def _of_the_whole_tour(self) -> tuple[TableLayout, TableLayout]:
        depot = self.dimensions.movable
        return self.slices(Subproblem((1 << depot) - 1, (depot,), (depot,)), lambda city: 0)
