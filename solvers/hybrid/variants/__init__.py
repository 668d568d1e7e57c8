"""The variants of the hybrid, each a family of plans and not another algorithm."""

from collections.abc import Callable, Iterator
from typing import Protocol

from problems.recurrences import Dimensions
from solvers.hybrid.options import PlanOptions
from solvers.hybrid.plan_parts import Plan


class Variant(Protocol):
    def plans(self, sizes: Dimensions, options: PlanOptions) -> Iterator[Plan]:
        """The fewest queries first."""

    def fewest_operations(self, sizes: Dimensions, options: PlanOptions) -> Plan:
        """The one that the solver takes."""

    def candidates(
        self, sizes: Dimensions, options: PlanOptions, price: Callable[[Plan], float]
    ) -> Iterator[tuple[float, Plan]]:
        """A few plans with their prices, and the cheapest is among them."""
