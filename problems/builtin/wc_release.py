"""Total weighted completion time with release dates (the paper's Example 3)."""

from problems.models import SingleMachine
from problems.problem import Problem
from problems.scaling.rounding_effects import of_weighted_times

PROBLEM = Problem(
    name="wc-release",
    graham="1|rj|ΣwjCj",
    title="weighted completion time with release dates",
    fields=("p", "w", "r"),
    recurrence="composed",
    lean_recurrence="idle",
    job_cost=lambda job, end: job["w"] * end,
    model=lambda jobs: SingleMachine(jobs["p"], weight=jobs["w"], release=jobs["r"]),
    rounding_effect=of_weighted_times,
)
