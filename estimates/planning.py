"""A plan's price under one memory model and one pair of machines, and the search for the cheapest plan."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass

from estimates.logical import READ_STEP, LogicalCounts, logical_cost
from estimates.machine import MachineOptions
from estimates.physical import physical_counts
from solvers.circuits.costing import Sizes
from solvers.hybrid.options import PlanOptions
from solvers.hybrid.plan import Plan, variant_of


def log10_sum(first: float, second: float | None) -> float:
    if second is None:
        return first
    return max(first, second) + math.log10(1 + 10 ** -abs(first - second))


@dataclass(frozen=True)
class Pricing:
    options: PlanOptions
    machine: MachineOptions

    def log10_seconds(self, plan: Plan, sizes: Sizes) -> float:
        """The table's time plus the quantum part's."""
        counts = LogicalCounts.of(logical_cost(plan, sizes, self.machine.memory))
        quantum = physical_counts(counts, self.machine.hardware).log10_seconds
        return log10_sum(self.machine.log10_classical_seconds(plan.table_operations), quantum)

    def log10_operations(self, plan: Plan, sizes: Sizes) -> float:
        """A query is one operation, and so is each Toffoli that its reads take."""
        read = logical_cost(plan, sizes, self.machine.memory).steps.get(READ_STEP)
        return math.log10(plan.operations + (read.toffolis if read else 0))

    def best_plan(self, sizes: Sizes, price: Callable[[Plan, Sizes], float]) -> Plan:
        return min(self.candidates(sizes, price), key=lambda candidate: candidate[0])[1]

    def candidates(self, sizes: Sizes, price: Callable[[Plan, Sizes], float]) -> Iterator[tuple[float, Plan]]:
        """Priced plans, the cheapest among them."""
        return variant_of(self.options).candidates(
            sizes.dimensions, self.options, lambda plan: price(plan, sizes)
        )
