"""The speed-up that the hybrid lacks within a budget of memory and time. All modelled."""

import math
from collections.abc import Iterator
from functools import lru_cache
from itertools import islice

from estimates.footprint import table_peak_bits
from estimates.inputs.workload import LARGEST_N, Typical
from estimates.search.planning import Pricing
from solvers.hybrid.plan import Plan, variant_of

# Costs rise unevenly with n, so tables are tried at this many sizes past the first at which none will do.
_UNEVEN_SIZES = 4
# With ideal memory the hybrid gains with n, so the least speed-up lies at most this far below either reach.
_SIZES_BELOW = 12
_PLANS_A_SIZE = 3


@lru_cache(maxsize=4096)
def _tables_in_memory(typical: Typical, pricing: Pricing, n: int) -> list[tuple[float, Plan]]:
    """The plans whose tables can be built, with that time. The fewest queries come first."""
    sizes, computers = typical.workload(n, pricing.options).sizes, pricing.computers
    plans = variant_of(pricing.options).plans(sizes.dimensions, pricing.options)
    return [
        (computers.log10_table_seconds(plan), plan)
        for plan in plans
        if computers.holds(table_peak_bits(plan, sizes))
    ]


class Budget:
    """The memory is that of the pricing's machine."""

    def __init__(self, typical: Typical, pricing: Pricing, seconds: float) -> None:
        self._typical, self._pricing, self._deadline = typical, pricing, math.log10(seconds)
        # Memory made of gates slows a query as the table grows, so fewer queries need not mean less time.
        self._is_memory_ideal = pricing.computers.memory == "ideal"
        self._sizes: list[int] = []
        for n in range(pricing.options.fewest_jobs, LARGEST_N + 1):
            if any(table < self._deadline for table, _ in _tables_in_memory(typical, pricing, n)):
                self._sizes.append(n)
            elif n > _UNEVEN_SIZES + max(self._sizes[-1:], default=pricing.options.fewest_jobs):
                break

    def _plans(self, n: int, allowed: float) -> Iterator[tuple[Plan, float, float]]:
        """Those that fit, with log10 of their quantum part's time and of what their tables leave for it."""
        sizes = self._typical.workload(n, self._pricing.options).sizes
        for table, plan in _tables_in_memory(self._typical, self._pricing, n):
            if (share_left := 1 - 10 ** min(0, table - allowed)) > 0 and self._pricing.fits(plan, sizes):
                quantum = self._pricing.physical(plan, sizes).log10_seconds
                yield plan, -math.inf if quantum is None else quantum, allowed + math.log10(share_left)

    def least_speedup(self, lead: float, classical_n: int) -> tuple[float, Plan] | None:
        """log10 of the least factor on the quantum part alone that gives the lead in time, and its plan.

        None means that the tables alone are too slow or too large at every n.
        """
        found, near = [], min(classical_n, max(self._sizes, default=0)) - _SIZES_BELOW
        most_plans = _PLANS_A_SIZE if self._is_memory_ideal else None
        for n in (n for n in self._sizes if n >= near or not self._is_memory_ideal):
            if baseline := self._pricing.baseline(self._typical.workload(n, self._pricing.options)):
                plans = self._plans(n, min(self._deadline, baseline.log10_seconds - math.log10(lead)))
                found += [
                    (quantum - left, plan) for plan, quantum, left in islice(plans, most_plans) if plan.top
                ]
        return min(found, key=lambda one: one[0], default=None)
