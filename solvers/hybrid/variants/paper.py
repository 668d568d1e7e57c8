"""The hybrid as the paper prints it: one table, even splits, and inner searches that almost never fail."""

import math
from collections.abc import Callable, Iterator
from functools import lru_cache

from problems.recurrences import Dimensions
from solvers.hybrid.options import PlanOptions
from solvers.hybrid.plan_parts import Plan, Search, TableSize, scan_steps
from solvers.hybrid.rounds.base import SearchRounds


def _larger_half(sizes: Dimensions, size: int) -> int:
    return max(1, *sizes.halves(size))


def quarter(sizes: Dimensions) -> int:
    return _larger_half(sizes, _larger_half(sizes, sizes.movable))


def table_sizes(sizes: Dimensions, levels: int | str) -> range:
    """The k to choose from, largest first.

    Where a quarter is one job no third level exists, and two are used.
    """
    largest = quarter(sizes)
    if levels == 2 or largest == 1:
        return range(largest, largest - 1, -1)
    # Both parts of a quarter must be in the table.
    return range(largest - (levels == 3), _larger_half(sizes, largest) - 1, -1)


@lru_cache(maxsize=4096)
def plan_with_table(sizes: Dimensions, k: int, options: PlanOptions) -> Plan:
    """The plan whose table holds sets of up to k jobs.

    The failure is shared evenly between the steps and then between the levels. The amplitudes of Q searches
    inside oracles add up, so each of those gets (share / 4Q)², with Q at its largest.
    """
    steps, pivots = scan_steps(sizes, options.scan), sizes.kind.pivots

    def split(size: int, level: int) -> tuple[int, int]:
        first = k if level == 3 else size // 2
        return first, size - first - pivots

    # Each tier lists the sizes of one level's searches, one for each place in the tree.
    tiers = [[sizes.movable]] if sizes.movable > k else [[]]
    while deeper := [part for size in tiers[-1] for part in split(size, len(tiers)) if part > k]:
        tiers.append(deeper)
    log_share = math.log(options.failure) - math.log(steps * len(tiers))

    rounds_of: dict[tuple[int, int], SearchRounds] = {}
    runs = [(size, 1) for size in tiers[0]]
    for level in range(1, len(tiers) + 1):
        nested = sum(count for _, count in runs)
        log_failure = log_share if level == 1 else 2 * (log_share - math.log(4 * nested))
        decides = sizes.kind.is_yes_or_no or (level == 1 and sizes.scans_objective)
        for size in set(tiers[level - 1]):
            domain = sizes.splits(size, split(size, level)[0])
            rounds_of[level, size] = SearchRounds(
                domain, "existence" if decides else "minimum", options.budget, log_failure
            )
        runs = [
            (part, 2 * count * rounds_of[level, size].most_calls)
            for size, count in runs
            for part in split(size, level)
            if part > k
        ]

    def search(size: int, level: int) -> Search | None:
        if size <= k:
            return None
        first, second = split(size, level)
        parts = (search(first, level + 1), search(second, level + 1))
        return Search(size, first, level, rounds_of[level, size], parts, pivots=pivots)

    levels = 2 if k == quarter(sizes) else 3
    return Plan(sizes, levels, (TableSize("middle", k),), search(sizes.movable, 1), steps, options)


def plans(sizes: Dimensions, options: PlanOptions) -> Iterator[Plan]:

    return (plan_with_table(sizes, k, options) for k in table_sizes(sizes, options.levels))


def fewest_operations(sizes: Dimensions, options: PlanOptions) -> Plan:
    others = plans(sizes, options)
    best = next(others)
    for plan in others:
        # A smaller table only ever means more queries.
        if plan.queries >= best.operations:
            break
        best = min(best, plan, key=lambda candidate: candidate.operations)
    return best


def candidates(
    sizes: Dimensions, options: PlanOptions, price: Callable[[Plan], float]
) -> Iterator[tuple[float, Plan]]:
    """Over k, the price of three levels is a valley near the largest k when reads are free, and a hill
    when they are dear. So a walk down from the largest k finds it, or else it is at the smallest.
    """

    def priced(k: int) -> tuple[float, Plan]:
        plan = plan_with_table(sizes, k, options)
        return price(plan), plan

    choices = table_sizes(sizes, options.levels)
    if choices[0] == quarter(sizes):
        yield priced(choices[0])
        choices = choices[1:]
    previous = math.inf
    for k in choices:
        candidate = priced(k)
        yield candidate
        if candidate[0] > previous:
            yield priced(choices[-1])
            return
        previous = candidate[0]
