"""The nested circuit of a plan: whole inner searches inside the outer oracle, down to the table."""

from collections.abc import Callable

from problems.recurrences import Place, Solve
from solvers.circuits.blocks.memory import memory_named
from solvers.circuits.grover.lookup import Lookup
from solvers.circuits.grover.oracle import PartSolver, SearchLevel
from solvers.circuits.grover.searches import InnerSearch, Rounds
from solvers.circuits.rules.base import Rule
from solvers.circuits.side_tables import SideTables
from solvers.hybrid.plan import Search


class NestedCircuit:
    """Equal searches share one circuit, and so one list of iterations. Building it needs `read`."""

    def __init__(
        self, rule: Rule, memory: str, rounds_of: Callable[[Search], Rounds], read: Solve | None = None
    ) -> None:
        self._rule, self._memory, self._rounds_of, self._read = rule, memory_named(memory), rounds_of, read
        self.lookups: dict[tuple[Place, int], Lookup] = {}
        self.sides = SideTables(rule.dimensions.movable, self._memory)
        self._searches: dict[Search, InnerSearch] = {}

    @property
    def qram_bits(self) -> int:
        """A side table is among these once an oracle that reads it has been counted."""
        reads = (*(lookup.memory for lookup in self.lookups.values()), *self.sides.reads.values())
        return sum(read.qram_bits for read in reads)

    def level(self, search: Search) -> SearchLevel:
        first, second = map(self._part, search.parts, search.places, search.part_sizes)
        only_fits = search.kind == "existence"
        return SearchLevel(self._rule, search.size, search.first, (first, second), self.sides, only_fits)

    def _part(self, search: Search | None, place: Place, size: int) -> PartSolver:
        if search is None:
            if (place, size) not in self.lookups:
                jobs, layout = range(self._rule.dimensions.movable), self._rule.table(place)
                self.lookups[place, size] = Lookup(layout, jobs, size, self._memory, self._read)
            return self.lookups[place, size]
        if search not in self._searches:
            first_draw = search.rounds.first_draws > 0
            self._searches[search] = InnerSearch(self.level(search), self._rounds_of(search), first_draw)
        return self._searches[search]
