"""Total weighted tardiness with release dates."""

from problems.models import SingleMachine
from problems.one_machine import one_machine
from problems.scaling.rounding_effects import of_weighted_times

PROBLEM = one_machine(
    "wt-release",
    "total weighted tardiness with release dates",
    ("p", "w", "r", "d"),
    lambda job, end: job["w"] * max(0, end - job["d"]),
    objective="ΣwjTj",
    model=lambda jobs: SingleMachine(jobs["p"], weight=jobs["w"], due=jobs["d"], release=jobs["r"]),
    rounding_effect=of_weighted_times,
    yields_name=True,
)
