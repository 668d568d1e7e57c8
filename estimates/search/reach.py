"""What fits in a day or a year: the largest n of each side, and the Toffoli that would win. All modelled."""

import math
from bisect import bisect_left
from collections.abc import Callable
from functools import lru_cache
from typing import Any

from estimates.inputs.workload import LARGEST_N, Typical
from estimates.quantum.architectures import architecture_of
from estimates.quantum.logical import T_PER_TOFFOLI
from estimates.search.planning import OUT_OF_REACH, Pricing
from solvers.circuits.costing import Sizes
from solvers.hybrid.plan import Plan, variant_of

# Costs rise unevenly with n, so a search goes on for this many sizes past the first that fails.
_UNEVEN_SIZES = 4


def _largest(holds: Callable[[int], bool], least: int) -> int | None:
    top = least
    while top < LARGEST_N and holds(top):
        top = min(LARGEST_N, 2 * top)
    near = bisect_left(range(top), True, min(top, max(least, top // 2)), key=lambda n: not holds(n))
    return next(filter(holds, range(min(LARGEST_N, near + _UNEVEN_SIZES), least - 1, -1)), None)


def _largest_priced(
    typical: Typical, pricing: Pricing, price: Callable[[Plan, Sizes], float], most: float
) -> int | None:
    def holds(n: int) -> bool:
        sizes = typical.workload(n, pricing.options).sizes
        return any(value <= most for value, _ in pricing.candidates(sizes, price))

    return _largest(holds, pricing.options.fewest_jobs)


@lru_cache(maxsize=1024)
def largest_fitting(typical: Typical, pricing: Pricing) -> int | None:
    """The largest n for which the hybrid has a plan within the memory, however slow."""
    if not pricing.computers.ram:
        return LARGEST_N
    return _largest_priced(typical, pricing, lambda plan, sizes: 0, 0)


def largest_classical(typical: Typical, pricing: Pricing, seconds: float) -> int | None:
    return _largest(
        lambda n: pricing.log10_baseline_seconds(typical.workload(n, pricing.options)) <= math.log10(seconds),
        1,
    )


def largest_hybrid(typical: Typical, pricing: Pricing, seconds: float) -> int | None:
    return _largest_priced(typical, pricing, pricing.log10_seconds, math.log10(seconds))


def largest_within(typical: Typical, pricing: Pricing, seconds: float) -> dict[str, int | None]:
    sides = {"hybrid": largest_hybrid, "dpas": largest_classical}
    return {side: largest(typical, pricing, seconds) for side, largest in sides.items()}


def slowest_winning_toffoli(
    typical: Typical, pricing: Pricing, seconds: float, lead: float = 1
) -> dict[str, Any] | None:
    """The longest that a Toffoli may take for the hybrid to lead DPAS, at some n, within `seconds`.

    None means that the table, with any reads of a fixed length, is always too slow.
    """
    computers, options, found = pricing.computers, pricing.options, []
    sizes_past_deadline, deadline = 0, math.log10(seconds)
    for n in range(max(2, options.fewest_jobs), LARGEST_N + 1):
        workload = typical.workload(n, options)
        sizes, to_lead = workload.sizes, pricing.log10_baseline_seconds(workload) - math.log10(lead)
        # Once the deadline is the stricter limit, a larger n only asks for more.
        sizes_past_deadline += to_lead > deadline
        if sizes_past_deadline > _UNEVEN_SIZES:
            break
        allowed = min(to_lead, deadline)
        plans = variant_of(options).plans(sizes.dimensions, options)
        quick = (plan for plan in plans if computers.log10_table_seconds(plan) < allowed)
        in_time = [plan for plan in quick if pricing.fits(plan, sizes)]
        for plan in in_time[:2] + in_time[2:][-1:]:
            if (toffoli := _log10_toffoli_seconds(pricing, plan, sizes, allowed)) is not None:
                found.append({"n": n, "log10_toffoli_seconds": toffoli})
    return max(found, key=lambda one: one["log10_toffoli_seconds"], default=None)


def winning_toffoli(typical: Typical, pricing: Pricing, n: int, lead: float) -> float | None:
    """log10 of the longest that a Toffoli may take for that lead at this n. None if the table is too slow."""
    computers, workload = pricing.computers, typical.workload(n, pricing.options)
    sizes, allowed = workload.sizes, pricing.log10_baseline_seconds(workload) - math.log10(lead)

    def price(plan: Plan, sizes: Sizes) -> float:
        toffoli = _log10_toffoli_seconds(pricing, plan, sizes, allowed)
        # Plans that cannot win slope down towards those that can, so that the search still finds a valley.
        return OUT_OF_REACH + computers.log10_table_seconds(plan) if toffoli is None else -toffoli

    return _log10_toffoli_seconds(pricing, pricing.best_plan(sizes, price), sizes, allowed)


def actual_toffoli(typical: Typical, pricing: Pricing, n: int) -> float:
    """log10 of the time of a Toffoli, in that same sense, in this hardware's fastest run at this n."""
    sizes = typical.workload(n, pricing.options).sizes
    plan = pricing.best_plan(sizes, pricing.log10_seconds)
    return (pricing.physical(plan, sizes).log10_seconds or 0) - _log10_toffolis_in_turn(pricing, plan, sizes)


def _log10_toffolis_in_turn(pricing: Pricing, plan: Plan, sizes: Sizes) -> float:
    """Those of one machine. Rotations count as the Toffolis that take as many T gates.

    A QRAM's reads count by their cycles, which shrink along with the Toffoli's, unless their time is stated.
    """
    counts, hardware = pricing.counts(plan, sizes), pricing.computers.hardware
    toffolis = -(-counts.t_count(hardware.error_budget) // T_PER_TOFFOLI)
    if hardware.qram_read_seconds is None:
        toffolis += counts.waiting_cycles // architecture_of(hardware).cycles_per_toffoli
    return math.log10(toffolis) - math.log10(pricing.qpus(plan))


def _log10_toffoli_seconds(pricing: Pricing, plan: Plan, sizes: Sizes, allowed: float) -> float | None:
    counts, hardware, qpus = pricing.counts(plan, sizes), pricing.computers.hardware, pricing.qpus(plan)
    spent = [pricing.computers.log10_table_seconds(plan)]
    if hardware.qram_read_seconds is not None and counts.qram_reads:
        spent.append(
            math.log10(counts.qram_reads) + math.log10(hardware.qram_read_seconds) - math.log10(qpus)
        )
    share_left = 1 - sum(10 ** min(0, part - allowed) for part in spent)
    if share_left < 1e-9:
        return None
    return allowed + math.log10(share_left) - _log10_toffolis_in_turn(pricing, plan, sizes)
