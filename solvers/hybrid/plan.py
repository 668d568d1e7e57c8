"""The plan of a run: split sizes, tables, and the failure budget. The solver and the estimator share it."""

from typing import Any

from problems.recurrences import Dimensions
from solvers.hybrid.options import PlanOptions
from solvers.hybrid.plan_parts import Plan, Search
from solvers.hybrid.variants import Variant, lean, paper, tuned

__all__ = ["Plan", "Search", "cheapest_plan", "make_plan", "variant_of"]


_VARIANTS: dict[str, Variant] = {"paper": paper, "tuned": tuned.VARIANT, "lean": lean.VARIANT}


def variant_of(options: PlanOptions) -> Variant:
    return _VARIANTS[options.variant]


def cheapest_plan(dimensions: Dimensions, options: PlanOptions) -> Plan:
    """The plan with the fewest operations in all."""
    return variant_of(options).fewest_operations(dimensions, options)


def make_plan(dimensions: Dimensions, *values: Any, **named: Any) -> Plan:
    """As `cheapest_plan`, with the fields of `PlanOptions` as arguments."""
    return cheapest_plan(dimensions, PlanOptions(*values, **named))
