"""A plan's price under one memory model and one pair of machines, and the search for the cheapest plan."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import Any

from estimates.baselines import Classical, dpas, fastest_within_ram
from estimates.footprint import table_peak_bits
from estimates.inputs.computers import Computers, log10_sum
from estimates.inputs.workload import Workload
from estimates.quantum import floor
from estimates.quantum.logical import LogicalCounts, logical_cost, reading
from estimates.quantum.physical import PhysicalCounts, physical_counts
from problems.support.errors import require_choice
from solvers.circuits.costing import GateCounts, NestedCost, Sizes
from solvers.hybrid.options import VARIANTS, PlanOptions
from solvers.hybrid.plan import Plan, variant_of
from solvers.variant import LEAN

MODELLED_VARIANTS = (*VARIANTS, "floor")
_ROOT_BITS = 32
# No real price comes near this.
OUT_OF_REACH = 10**4


def planned_as(options: dict[str, Any]) -> tuple[str, dict[str, Any]]:
    """The variant that is asked for, and the options of its plans. The floor has the lean ones."""
    variant = require_choice("variant", options.get("variant") or VARIANTS[0], MODELLED_VARIANTS)
    return variant, {**options, "variant": LEAN if variant == "floor" else variant}


def checked_pricing(computers: Computers, **options: Any) -> "Pricing":
    variant, planned = planned_as(options)
    if variant == "floor":
        return FloorPricing(PlanOptions.checked(**planned), replace(computers, memory="ideal"))
    return Pricing(PlanOptions.checked(**planned), computers)


@dataclass(frozen=True)
class Pricing:
    options: PlanOptions
    computers: Computers
    # A variant is judged against DPAS on its own recurrence, unless this is set.
    is_against_lean: bool = False

    @property
    def variant(self) -> str:
        return self.options.variant

    @property
    def notes(self) -> list[str]:
        return []

    def baseline(self, workload: Workload) -> Classical | None:
        """None if nothing fits in the memory."""
        if self.computers.ram:
            return fastest_within_ram(workload, self.computers)
        return dpas(workload.lean if self.is_against_lean else workload.sizes, self.computers)

    def log10_baseline_seconds(self, workload: Workload) -> float:
        baseline = self.baseline(workload)
        return baseline.log10_seconds if baseline else OUT_OF_REACH

    def peak_bits(self, plan: Plan, sizes: Sizes) -> int:
        """The hybrid must build its tables within the memory, and its QRAMs together must be no larger."""
        return max(table_peak_bits(plan, sizes), self.qpus(plan) * self.qram_bits(plan, sizes))

    def fits(self, plan: Plan, sizes: Sizes) -> bool:
        return self.computers.ram is None or (
            self.computers.holds(table_peak_bits(plan, sizes))
            and self.computers.holds(self.peak_bits(plan, sizes))
        )

    def queries(self, plan: Plan) -> int:
        """Those of one machine that does all the work."""
        return plan.queries

    def most_queries(self, plan: Plan) -> int:
        return plan.steps * plan.top.most_queries if plan.top else 0

    def cost(self, plan: Plan, sizes: Sizes) -> NestedCost:
        """That of one machine that does all the work."""
        return logical_cost(plan, sizes, self.computers.memory)

    def qram_bits(self, plan: Plan, sizes: Sizes) -> int:
        return self.cost(plan, sizes).qram_bits

    def qpus(self, plan: Plan) -> int:
        """Each takes a share of the top search's splits, so there is no work for more than one a split."""
        return min(self.computers.qpus, plan.top.domain) if plan.top else 1

    def in_all(self, plan: Plan, count: int) -> int:
        """P machines each do 1/√P of the work of one, so together they do √P times as much."""
        return -(-count * math.isqrt(self.qpus(plan) << 2 * _ROOT_BITS) >> _ROOT_BITS)

    def cost_in_all(self, plan: Plan, sizes: Sizes) -> NestedCost:
        cost = self.cost(plan, sizes)
        if self.qpus(plan) == 1:
            return cost
        steps = {
            step: GateCounts(*(self.in_all(plan, count) for count in counts))
            for step, counts in cost.steps.items()
        }
        return replace(cost, steps=steps)

    def counts(self, plan: Plan, sizes: Sizes) -> LogicalCounts:
        return LogicalCounts.of(self.cost_in_all(plan, sizes))

    def physical(self, plan: Plan, sizes: Sizes) -> PhysicalCounts:
        return physical_counts(self.counts(plan, sizes), self.computers.hardware, self.qpus(plan))

    def log10_seconds(self, plan: Plan, sizes: Sizes) -> float:
        """The table's time plus the quantum part's."""
        table, quantum = self.computers.log10_table_seconds(plan), self.physical(plan, sizes).log10_seconds
        return table if quantum is None else log10_sum(table, quantum)

    def log10_operations(self, plan: Plan, sizes: Sizes) -> float:
        """On one machine. A query is one operation, and so is each Toffoli that its reads take."""
        gates = 0 if self.computers.memory == "ideal" else reading(self.cost(plan, sizes)).toffolis
        return math.log10(self.queries(plan) + plan.table_operations + gates)

    def best_plan(self, sizes: Sizes, price: Callable[[Plan, Sizes], float]) -> Plan:
        return min(self.candidates(sizes, price), key=lambda candidate: candidate[0])[1]

    def candidates(self, sizes: Sizes, price: Callable[[Plan, Sizes], float]) -> Iterator[tuple[float, Plan]]:
        """Priced plans, the cheapest among them. Those that do not fit slope down towards those that do."""

        def priced(plan: Plan) -> float:
            if self.fits(plan, sizes):
                return price(plan, sizes)
            return 3 * OUT_OF_REACH + math.log10(self.peak_bits(plan, sizes))

        return variant_of(self.options).candidates(sizes.dimensions, self.options, priced)


class FloorPricing(Pricing):
    @property
    def variant(self) -> str:
        return "floor"

    @property
    def notes(self) -> list[str]:
        return [floor.NOTE]

    def queries(self, plan: Plan) -> int:
        return plan.ideal_queries

    most_queries = queries

    def cost(self, plan: Plan, sizes: Sizes) -> NestedCost:
        """It names no QRAM, so nothing waits for one."""
        return floor.floor_cost(plan, sizes)

    def qram_bits(self, plan: Plan, sizes: Sizes) -> int:
        return super().cost(plan, sizes).qram_bits
