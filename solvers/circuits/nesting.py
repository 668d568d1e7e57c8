"""The nested circuit of a plan: whole inner searches inside the outer oracle, down to the table."""

from collections.abc import Callable

from problems.recurrences import Solve
from solvers.circuits.blocks.memory import memory_named
from solvers.circuits.lookup import Lookup
from solvers.circuits.oracle import PartSolver, SearchLevel
from solvers.circuits.rules.base import Rule
from solvers.circuits.searches import InnerSearch, Rounds
from solvers.hybrid.plan import Search


class NestedCircuit:
    """Equal searches share one circuit, and so one list of iterations. Building it needs `read`."""

    def __init__(
        self, rule: Rule, memory: str, rounds_of: Callable[[Search], Rounds], read: Solve | None = None
    ) -> None:
        self._rule, self._memory, self._rounds_of, self._read = rule, memory_named(memory), rounds_of, read
        # The key is the size of the sets that a lookup holds.
        self.lookups: dict[int, Lookup] = {}
        self._searches: dict[Search, InnerSearch] = {}

    def level(self, search: Search) -> SearchLevel:
        first, second = search.parts
        parts = self._part(first, search.first), self._part(second, search.size - search.first)
        return SearchLevel(self._rule, search.size, search.first, parts)

    def _part(self, search: Search | None, size: int) -> PartSolver:
        if search is None:
            if size not in self.lookups:
                self.lookups[size] = Lookup(self._rule, size, self._memory, self._read)
            return self.lookups[size]
        if search not in self._searches:
            first_draw = search.kind == "minimum"
            self._searches[search] = InnerSearch(self.level(search), self._rounds_of(search), first_draw)
        return self._searches[search]
