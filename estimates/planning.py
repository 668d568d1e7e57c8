"""A plan's price under one memory model and one pair of machines, and the search for the cheapest plan."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass

from estimates.logical import READ_STEP, LogicalCounts, logical_cost
from estimates.machine import MachineOptions
from estimates.physical import physical_counts
from solvers.circuits.costing import Sizes
from solvers.hybrid.options import PlanOptions
from solvers.hybrid.plan import Plan, plan_with_table, quarter, table_sizes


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
        """Priced plans, the cheapest among them.

        Over k, the price of three levels is a valley near the largest k when reads are free, and a hill
        when they are dear. So a walk down from the largest k finds it, or else it is at the smallest.
        """

        def priced(k: int) -> tuple[float, Plan]:
            plan = plan_with_table(sizes.dimensions, k, self.options)
            return price(plan, sizes), plan

        choices = table_sizes(sizes.dimensions.n, self.options.levels)
        if choices[0] == quarter(sizes.dimensions.n):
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
