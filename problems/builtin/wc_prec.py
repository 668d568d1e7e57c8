"""Total weighted completion time under precedence constraints (the paper's Example 2)."""

from problems.models import SingleMachine
from problems.problem import Problem
from problems.scaling.rounding_effects import of_weighted_times

PROBLEM = Problem(
    name="wc-prec",
    graham="1|prec|ΣwjCj",
    title="weighted completion time with precedence",
    fields=("p", "w"),
    recurrence="additive",
    job_cost=lambda job, end: job["w"] * end,
    model=lambda jobs: SingleMachine(jobs["p"], weight=jobs["w"], predecessors=jobs["predecessors"]),
    has_precedence=True,
    rounding_effect=of_weighted_times,
)
