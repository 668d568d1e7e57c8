"""What a plan is made of: a tree of searches, and the tables at its leaves."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from random import Random
from typing import Any, NamedTuple

from problems.recurrences import Dimensions, Place
from solvers.hybrid.options import PlanOptions
from solvers.hybrid.rounds.base import Kind, SearchRounds


@dataclass(frozen=True)
class Search:
    """A search over the ways to put `first` of `size` jobs first. A part that is None is a table read."""

    size: int
    first: int
    level: int
    rounds: SearchRounds
    parts: tuple["Search | None", "Search | None"]
    # These say which table each such part is read from.
    places: tuple[Place, Place] = ("middle", "middle")
    # This many jobs stand between the parts.
    pivots: int = 0

    @property
    def part_sizes(self) -> tuple[int, int]:
        return self.first, self.size - self.first - self.pivots

    @property
    def domain(self) -> int:
        return self.rounds.domain

    @property
    def kind(self) -> Kind:
        return self.rounds.kind

    @property
    def inner(self) -> list["Search"]:
        return [part for part in self.parts if part]

    @cached_property
    def mean_queries_per_call(self) -> Fraction:
        """An innermost call is one query. Any other runs each inner search twice: to compute and to undo."""
        return 2 * sum((part.mean_queries for part in self.inner), Fraction()) or Fraction(1)

    @property
    def mean_queries(self) -> Fraction:
        return self.rounds.mean_calls * self.mean_queries_per_call

    def draw_queries_per_call(self, rng: Random) -> int:
        """The queries of one call, with the inner rounds drawn afresh."""
        return (
            2 * sum(part.rounds.draw_calls(rng) * part.draw_queries_per_call(rng) for part in self.inner) or 1
        )

    @property
    def most_queries(self) -> int:
        return self.rounds.most_calls * (2 * sum(part.most_queries for part in self.inner) or 1)

    @property
    def nested_domain(self) -> int:
        """N₁·N₂·…, along the largest parts."""
        return self.domain * max((part.nested_domain for part in self.inner), default=1)

    def walk(self) -> Iterator["Search"]:
        yield self
        for part in self.inner:
            yield from part.walk()


class TableSize(NamedTuple):
    """One table: every set of up to `largest` jobs, for the blocks at one place in the schedule."""

    place: Place
    largest: int


@dataclass(frozen=True)
class Plan:
    """`top` is None for one job, which the table holds. `steps` bounds the top-level searches of a run."""

    dimensions: Dimensions
    levels: int
    tables: tuple[TableSize, ...]
    top: Search | None
    steps: int
    options: PlanOptions
    # The tuned and lean variants have this many jobs in each middle block.
    middle: int = 0

    @property
    def k(self) -> int:
        """The largest set in any table."""
        return max(table.largest for table in self.tables)

    def sizes_read(self, place: Place) -> set[int]:
        """The sizes of the sets that searches read from one table."""
        return {
            size
            for search in (self.top.walk() if self.top else ())
            for part, own, size in zip(search.parts, search.places, search.part_sizes, strict=True)
            if part is None and own == place
        }

    @property
    def table_entries(self) -> int:
        return sum(self._count(table, 0) for table in self.tables)

    @cached_property
    def table_operations(self) -> int:
        return self.table_operations_in(self.steps)

    def table_operations_in(self, steps: int) -> int:
        return sum(self.operations_of(table, steps) for table in self.tables)

    def operations_of(self, table: TableSize, steps: int | None = None) -> int:
        """Of all its builds, in a scan of that many steps or else of the most."""
        is_rebuilt = table.place in self.dimensions.kind.rebuilt
        return self._count(table, 1) * ((self.steps if steps is None else steps) if is_rebuilt else 1)

    def _count(self, table: TableSize, column: int) -> int:
        return self.dimensions.kind.table_counts(self.dimensions, *table)[column]

    @cached_property
    def queries(self) -> int:
        """Expected queries, if every one of `steps` searches runs all its rounds."""
        return round(self.steps * self.top.mean_queries) if self.top else 0

    @property
    def ideal_queries_per_step(self) -> int:
        """The paper's √(N₁·N₂·…), to the nearest whole number."""
        return (math.isqrt(4 * self.top.nested_domain) + 1) // 2 if self.top else 0

    @property
    def ideal_queries(self) -> int:
        return self.steps * self.ideal_queries_per_step

    @property
    def operations(self) -> int:
        return self.queries + self.table_operations

    def to_dict(self) -> dict[str, Any]:
        variant = self.options.variant
        searches = {(one.level, one.size, -one.first): one for one in (self.top.walk() if self.top else ())}
        return {
            "levels": self.levels,
            "k": self.k,
            **({} if variant == "paper" else {"variant": variant, "middle": self.middle}),
            "steps": self.steps,
            "searches": [
                {
                    "level": search.level,
                    "kind": search.kind,
                    "split": list(search.part_sizes),
                    "domain": search.domain,
                    "rounds": search.rounds.count,
                    "log10_failure": round(search.rounds.log_failure / math.log(10), 3),
                }
                for _, search in sorted(searches.items())
            ],
        }


def scan_steps(sizes: Dimensions, scan: str) -> int:
    """The most top-level searches that a run makes."""
    if not sizes.scans_objective:
        return 1
    return sizes.costs if scan == "linear" else sizes.bisections
