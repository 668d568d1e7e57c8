"""Weighted number of late jobs with release dates (the paper's Section 3.1)."""

from problems.models import SingleMachine
from problems.problem import Problem

PROBLEM = Problem(
    name="wu-release",
    graham="1|rj|ΣwjUj",
    title="weighted late jobs with release dates",
    fields=("p", "w", "r", "d"),
    recurrence="composed",
    lean_recurrence="late_clock",
    job_cost=lambda job, end: job["w"] if end > job["d"] else 0,
    model=lambda jobs: SingleMachine(jobs["p"], penalty=jobs["w"], due=jobs["d"], release=jobs["r"]),
    cost_scales_with_time=False,
)
