"""Total weighted completion time under hard deadlines (the paper's Section 2.1)."""

from problems.models import SingleMachine
from problems.problem import Problem

PROBLEM = Problem(
    name="wc-deadline",
    graham="1|d̃j|ΣwjCj",
    title="weighted completion time with deadlines",
    fields=("p", "w", "deadline"),
    recurrence="additive",
    job_cost=lambda job, end: job["w"] * end if end <= job["deadline"] else None,
    model=lambda jobs: SingleMachine(jobs["p"], weight=jobs["w"], deadline=jobs["deadline"]),
)
