"""The plan of a run: split sizes, the table's subset size, and the failure budget.

The solver and the estimator share it.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property, lru_cache
from random import Random
from typing import Any

from problems.recurrences import Dimensions
from solvers.hybrid.options import PlanOptions
from solvers.hybrid.schedule import Kind, SearchSchedule


@dataclass(frozen=True)
class Search:
    """A search over the ways to put `first` of `size` jobs first. A part that is None is a table read."""

    size: int
    first: int
    level: int
    schedule: SearchSchedule
    parts: tuple["Search | None", "Search | None"]

    @property
    def domain(self) -> int:
        return self.schedule.domain

    @property
    def kind(self) -> Kind:
        return self.schedule.kind

    @property
    def inner(self) -> list["Search"]:
        return [part for part in self.parts if part]

    @cached_property
    def mean_queries_per_call(self) -> Fraction:
        """An innermost call is one query. Any other runs each inner search twice: to compute and to undo."""
        return 2 * sum((part.mean_queries for part in self.inner), Fraction()) or Fraction(1)

    @property
    def mean_queries(self) -> Fraction:
        return self.schedule.mean_calls * self.mean_queries_per_call

    def draw_queries_per_call(self, rng: Random) -> int:
        """The queries of one call, with the inner schedules drawn afresh."""
        return (
            2 * sum(part.schedule.draw_calls(rng) * part.draw_queries_per_call(rng) for part in self.inner)
            or 1
        )

    @property
    def most_queries(self) -> int:
        return self.schedule.most_calls * (2 * sum(part.most_queries for part in self.inner) or 1)

    @property
    def nested_domain(self) -> int:
        """N₁·N₂·…, along the largest parts."""
        return self.domain * max((part.nested_domain for part in self.inner), default=1)

    def walk(self) -> Iterator["Search"]:
        yield self
        for part in self.inner:
            yield from part.walk()


@dataclass(frozen=True)
class Plan:
    """`top` is None for one job, which the table holds. `steps` bounds the top-level searches of a run."""

    dimensions: Dimensions
    levels: int
    k: int
    top: Search | None
    steps: int
    options: PlanOptions

    @property
    def table_entries(self) -> int:
        return self.dimensions.starts * self.dimensions.row * subset_counts(self.dimensions.n)[self.k][0]

    @property
    def table_operations(self) -> int:
        return self.dimensions.starts * self.dimensions.row * subset_counts(self.dimensions.n)[self.k][1]

    @cached_property
    def queries(self) -> int:
        """Expected queries, if every one of `steps` searches runs its whole schedule."""
        return round(self.steps * self.top.mean_queries) if self.top else 0

    @property
    def ideal_queries_per_step(self) -> int:
        """The paper's √(N₁·N₂·…), to the nearest whole number."""
        return (math.isqrt(4 * self.top.nested_domain) + 1) // 2 if self.top else 0

    @property
    def operations(self) -> int:
        return self.queries + self.table_operations

    def to_dict(self) -> dict[str, Any]:
        searches = {(search.level, search.size): search for search in (self.top.walk() if self.top else ())}
        return {
            "levels": self.levels,
            "k": self.k,
            "steps": self.steps,
            "searches": [
                {
                    "level": search.level,
                    "kind": search.kind,
                    "split": [search.first, search.size - search.first],
                    "domain": search.domain,
                    "rounds": search.schedule.rounds,
                    "log10_failure": round(search.schedule.log_failure / math.log(10), 3),
                }
                for _, search in sorted(searches.items())
            ],
        }


@lru_cache(maxsize=64)
def subset_counts(n: int) -> list[tuple[int, int]]:
    """For each k to ⌈n/4⌉: the sets of 1 to k jobs, and Σ i·C(n, i), the transitions into them."""
    counts, of_size = [(0, 0)], 1
    for size in range(1, quarter(n) + 1):
        of_size = of_size * (n - size + 1) // size
        counts.append((counts[-1][0] + of_size, counts[-1][1] + size * of_size))
    return counts


def quarter(n: int) -> int:
    return -(-n // 4)


def table_sizes(n: int, levels: int | str) -> range:
    """The k to choose from, largest first. Up to n = 4 no third level exists, and two are used."""
    largest = quarter(n)
    if levels == 2 or largest == 1:
        return range(largest, largest - 1, -1)
    # Both parts of a quarter must be in the table.
    return range(largest - (levels == 3), (largest + 1) // 2 - 1, -1)


@lru_cache(maxsize=4096)
def plan_with_table(sizes: Dimensions, k: int, options: PlanOptions) -> Plan:
    """The plan whose table holds sets of up to k jobs.

    The failure is shared evenly between the steps and then between the levels. The amplitudes of Q searches
    inside oracles add up, so each of those gets (share / 4Q)², with Q at its largest.
    """
    steps = 1
    if sizes.scans_objective:
        steps = sizes.costs if options.scan == "linear" else sizes.costs.bit_length()

    def split(size: int, level: int) -> tuple[int, int]:
        first = k if level == 3 else size // 2
        return first, size - first

    # Each tier lists the sizes of one level's searches, one for each place in the tree.
    tiers = [[sizes.n]] if sizes.n > k else [[]]
    while deeper := [part for size in tiers[-1] for part in split(size, len(tiers)) if part > k]:
        tiers.append(deeper)
    log_share = math.log(options.failure) - math.log(steps * len(tiers))

    schedules: dict[tuple[int, int], SearchSchedule] = {}
    runs = [(size, 1) for size in tiers[0]]
    for level in range(1, len(tiers) + 1):
        nested = sum(count for _, count in runs)
        log_failure = log_share if level == 1 else 2 * (log_share - math.log(4 * nested))
        decides = sizes.kind.is_yes_or_no or (level == 1 and sizes.scans_objective)
        for size in set(tiers[level - 1]):
            domain = math.comb(size, split(size, level)[0]) * sizes.guesses
            schedules[level, size] = SearchSchedule(
                domain, "existence" if decides else "minimum", options.budget, log_failure
            )
        runs = [
            (part, 2 * count * schedules[level, size].most_calls)
            for size, count in runs
            for part in split(size, level)
            if part > k
        ]

    def search(size: int, level: int) -> Search | None:
        if size <= k:
            return None
        first, second = split(size, level)
        parts = (search(first, level + 1), search(second, level + 1))
        return Search(size, first, level, schedules[level, size], parts)

    levels = 2 if k == quarter(sizes.n) else 3
    return Plan(sizes, levels, k, search(sizes.n, 1), steps, options)


def make_plan(dimensions: Dimensions, *values: Any, **named: Any) -> Plan:
    """As `cheapest_plan`, with the fields of `PlanOptions` as arguments."""
    return cheapest_plan(dimensions, PlanOptions(*values, **named))


def cheapest_plan(dimensions: Dimensions, options: PlanOptions) -> Plan:
    """The plan with the fewest operations in all."""
    plans = (plan_with_table(dimensions, k, options) for k in table_sizes(dimensions.n, options.levels))
    best = next(plans)
    for plan in plans:
        # A smaller table only ever means more queries.
        if plan.queries >= best.operations:
            break
        best = min(best, plan, key=lambda candidate: candidate.operations)
    return best
