"""From what n the hybrid stays ahead of DPAS, and how fast a Toffoli would have to be. All modelled."""

import math
import os
from collections.abc import Callable
from dataclasses import asdict, dataclass
from functools import cache, lru_cache
from typing import Any

from estimates.estimate import estimate_plan, stated_assumptions
from estimates.hardware import Hardware
from estimates.logical import T_PER_TOFFOLI, LogicalCounts, logical_cost
from estimates.machine import MachineOptions
from estimates.planning import Pricing
from estimates.workload import LARGEST_N, Typical
from problems.units import SECONDS_A_DAY, SECONDS_A_YEAR
from solvers.circuits.costing import Sizes
from solvers.hybrid.options import PlanOptions
from solvers.hybrid.plan import Plan, variant_of

# Costs rise unevenly with n, so a lead counts once it holds for this many sizes in a row and at the largest
# n.
_STEADY_SIZES = 12


@dataclass(frozen=True)
class Crossover:
    """None means never, up to n = 1,000. docs/resources.md defines every field."""

    problem: str
    memory: str
    operations_n: int | None
    time_n: int | None
    log10_seconds: float | None
    physical_qubits: int | None
    qram_bits: int | None
    toffoli_needed: dict[str, dict[str, Any] | None]
    assumptions: dict[str, Any]

    def to_dict(self) -> dict[str, Any]:
        return asdict(self)


def crossover(
    problem: str,
    memory: str = "ideal",
    hardware: Hardware | str | os.PathLike[str] | None = None,
    *,
    p_max: int | None = None,
    w_max: int | None = None,
    machines: int | None = None,
    cores: int | None = None,
    operation_seconds: float | None = None,
    **options: Any,
) -> Crossover:
    """The crossover for typical numbers; arguments are those of `estimate`."""
    typical = Typical.checked(problem, p_max, w_max, machines)
    machine = MachineOptions.checked(typical.problem, memory, hardware, cores, operation_seconds)
    pricing = Pricing(PlanOptions.checked(**options), machine)
    time_n = lasting_lead(lambda n: leads_in_time(typical, pricing, n))
    there = None
    if time_n:
        sizes = typical.sizes(time_n, pricing.options.epsilon)
        there = estimate_plan(
            typical.problem, sizes, pricing.best_plan(sizes, pricing.log10_seconds), pricing
        )
    return Crossover(
        typical.problem,
        pricing.machine.memory,
        lasting_lead(lambda n: leads_in_operations(typical, pricing, n)),
        time_n,
        there.log10_runtime_seconds if there else None,
        there.physical_qubits if there else None,
        there.qram_bits if there else None,
        {
            "day": slowest_winning_toffoli(typical, pricing, SECONDS_A_DAY),
            "year": slowest_winning_toffoli(typical, pricing, SECONDS_A_YEAR),
        },
        {**stated_assumptions(pricing), **asdict(typical), "largest_n": LARGEST_N},
    )


@lru_cache(maxsize=4096)
def leads_in_time(typical: Typical, pricing: Pricing, n: int) -> bool:
    sizes = typical.sizes(n, pricing.options.epsilon)
    dpas = pricing.machine.log10_classical_seconds(sizes.dimensions.dpas_operations)
    return _any_below(pricing, sizes, pricing.log10_seconds, dpas)


@lru_cache(maxsize=4096)
def leads_in_operations(typical: Typical, pricing: Pricing, n: int) -> bool:
    sizes = typical.sizes(n, pricing.options.epsilon)
    return _any_below(pricing, sizes, pricing.log10_operations, math.log10(sizes.dimensions.dpas_operations))


def _any_below(pricing: Pricing, sizes: Sizes, price: Callable[[Plan, Sizes], float], target: float) -> bool:
    return pricing.options.fits(sizes.dimensions.n) and any(
        value < target for value, _ in pricing.candidates(sizes, price)
    )


def lasting_lead(leads: Callable[[int], bool]) -> int | None:
    """The least n from which `leads` holds: bisect to one change, then climb past any relapse."""
    leads = cache(leads)
    if not leads(LARGEST_N):
        return None
    behind, ahead = 0, 32
    while not leads(ahead):
        behind, ahead = ahead, min(LARGEST_N, 2 * ahead)
    while ahead - behind > 1:
        middle = (behind + ahead) // 2
        behind, ahead = (behind, middle) if leads(middle) else (middle, ahead)
    n = ahead
    while n < min(LARGEST_N, ahead + _STEADY_SIZES):
        n += 1
        ahead = ahead if leads(n) else n + 1
    return ahead


def slowest_winning_toffoli(typical: Typical, pricing: Pricing, seconds: float) -> dict[str, Any] | None:
    """The longest that a Toffoli may take for the hybrid to beat DPAS, at some n, within `seconds`.

    Rotations count as the Toffolis that take as many T gates. None: the table alone is always too slow.
    """
    best, sizes_past_deadline, log10_deadline = None, 0, math.log10(seconds)
    for n in range(2, LARGEST_N + 1):
        sizes = typical.sizes(n, pricing.options.epsilon)
        dpas = pricing.machine.log10_classical_seconds(sizes.dimensions.dpas_operations)
        # Once DPAS misses the deadline too, a larger n only asks for more.
        sizes_past_deadline += dpas > log10_deadline
        if sizes_past_deadline > 4:
            break
        allowed = min(dpas, log10_deadline)
        plans = (
            variant_of(pricing.options).plans(sizes.dimensions, pricing.options)
            if pricing.options.fits(n)
            else ()
        )
        in_time = [
            plan
            for plan in plans
            if pricing.machine.log10_classical_seconds(plan.table_operations) < allowed - 1e-9
        ]
        for plan in in_time[:2] + in_time[2:][-1:]:
            left = allowed + math.log10(
                1 - 10 ** (pricing.machine.log10_classical_seconds(plan.table_operations) - allowed)
            )
            t_count = LogicalCounts.of(logical_cost(plan, sizes, pricing.machine.memory)).t_count(
                pricing.machine.hardware.error_budget
            )
            toffoli = left - math.log10(t_count) + math.log10(T_PER_TOFFOLI)
            if best is None or toffoli > best["log10_toffoli_seconds"]:
                best = {"n": n, "log10_toffoli_seconds": toffoli}
    return best
