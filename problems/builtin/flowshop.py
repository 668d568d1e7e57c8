"""Makespan of a permutation flow shop (the paper's Section 5)."""

from problems.models import FlowShop
from problems.problem import Problem
from problems.scaling.rounding_effects import of_makespan

PROBLEM = Problem(
    name="flowshop",
    graham="Fm|prmu|Cmax",
    title="permutation flow shop makespan",
    fields=("p",),
    recurrence="decision",
    lean_recurrence="shop_clock",
    job_cost=lambda job, end: end,
    model=lambda jobs: FlowShop(jobs["p"]),
    total=max,
    has_machines=True,
    rounding_effect=of_makespan,
)
