"""The plans of our own variants: four uneven blocks, and inner searches that may fail.

A schedule is a first block, two middle blocks and a last block. Only the middle ones can start at any time,
so only their table needs an entry for every start. Small middle blocks shrink both it and the inner searches.
"""

import math
from bisect import bisect_left
from collections.abc import Callable, Iterator
from functools import cache, lru_cache
from typing import NamedTuple

from problems.recurrences import Dimensions, Place
from solvers.hybrid.options import PlanOptions
from solvers.hybrid.plan_parts import Plan, Search, TableSize, scan_steps
from solvers.hybrid.rounds.base import Kind, SearchRounds
from solvers.hybrid.rounds.tuned import FixedList
from solvers.hybrid.variants import paper

# Rounds come in whole steps, so the price may dip again this near to the bottom of its valley.
_NEIGHBOURS = 2

# This makes the top search from its domain, its kind and the logarithm of its failure.
TopSearch = Callable[[int, Kind, float], SearchRounds]


@lru_cache(maxsize=4096)
def plan_with_middle(sizes: Dimensions, middle: int, options: PlanOptions, top_search: TopSearch) -> Plan:
    """A middle of 0 is the paper's plan, for too few jobs to make four blocks."""
    if not middle:
        return paper.plan_with_table(sizes, paper.quarter(sizes), options)
    (early, late), pivots = sizes.halves(sizes.movable), sizes.kind.pivots
    tables: tuple[TableSize, ...] = (
        TableSize("first", early - middle - pivots),
        TableSize("middle", middle),
        TableSize("last", late - middle - pivots),
    )
    first, between, last = (table.place for table in tables)
    if sizes.kind.starts_are_alike(sizes):
        tables, between, last = (TableSize("first", late - middle - pivots),), first, first

    def half(size: int, leading: int, places: tuple[Place, Place], only_fits: bool) -> Search:
        kind: Kind = "existence" if only_fits else "minimum"
        return Search(
            size, leading, 2, FixedList(sizes.splits(size, leading), kind), (None, None), places, pivots
        )

    # Nothing follows the second half, so under a scanned objective it only has to fit.
    halves = (
        half(early, early - middle - pivots, (first, between), sizes.kind.is_yes_or_no),
        half(late, middle, (between, last), sizes.scans_objective),
    )
    steps = scan_steps(sizes, options.scan)
    domain = sizes.splits(sizes.movable, early)
    rounds = _top_rounds(top_search, domain, sizes.scans_objective, steps, options.failure)
    top = Search(sizes.movable, early, 1, rounds, halves, pivots=pivots)
    return Plan(sizes, 2, tables, top, steps, options, middle)


@lru_cache(maxsize=1024)
def _top_rounds(
    top_search: TopSearch, domain: int, only_fits: bool, steps: int, failure: float
) -> SearchRounds:
    """Its rounds allow for the inner searches' errors, so it gets the whole failure budget of its step."""
    return top_search(domain, "existence" if only_fits else "minimum", math.log(failure) - math.log(steps))


def _middles(sizes: Dimensions, options: PlanOptions) -> range:
    options.require_fit(sizes.n)
    most = max(0, min(sizes.n // 4, min(sizes.halves(sizes.movable)) - sizes.kind.pivots))
    return range(min(options.middle or 1, most), min(options.middle or most, most) + 1)


class FourBlocks(NamedTuple):
    """A variant, which has a plan for each size of the middle blocks."""

    top_search: TopSearch

    def plans(self, sizes: Dimensions, options: PlanOptions) -> Iterator[Plan]:

        return (
            plan_with_middle(sizes, middle, options, self.top_search) for middle in _middles(sizes, options)
        )

    def fewest_operations(self, sizes: Dimensions, options: PlanOptions) -> Plan:
        return min(self.plans(sizes, options), key=lambda plan: plan.operations)

    def candidates(
        self, sizes: Dimensions, options: PlanOptions, price: Callable[[Plan], float]
    ) -> Iterator[tuple[float, Plan]]:
        """The end tables shrink as the middle grows and all else grows, so bisect to that valley's bottom."""
        middles = _middles(sizes, options)

        @cache
        def priced(middle: int) -> tuple[float, Plan]:
            plan = plan_with_middle(sizes, middle, options, self.top_search)
            return price(plan), plan

        bottom = bisect_left(middles[:-1], True, key=lambda middle: priced(middle + 1)[0] > priced(middle)[0])
        near = middles[max(0, bottom - _NEIGHBOURS) : bottom + _NEIGHBOURS + 1]
        return map(priced, (middles[bottom], *near, middles[0]))
