"""Total weighted tardiness (the paper's Example 1)."""

from problems.models import SingleMachine
from problems.problem import Problem
from problems.scaling.rounding_effects import of_weighted_times

PROBLEM = Problem(
    name="wt",
    graham="1||ΣwjTj",
    title="total weighted tardiness",
    fields=("p", "w", "d"),
    recurrence="additive",
    job_cost=lambda job, end: job["w"] * max(0, end - job["d"]),
    model=lambda jobs: SingleMachine(jobs["p"], weight=jobs["w"], due=jobs["d"]),
    rounding_effect=of_weighted_times,
)
