"""The largest lateness with release dates. A delivery time q is a due date of −q."""

from problems.models.largest_cost import LargestCost
from problems.one_machine import one_machine
from problems.scaling.rounding_effects import of_lateness

PROBLEM = one_machine(
    "lmax-release",
    "largest lateness with release dates",
    ("p", "r", "d"),
    lambda job, end: end - job["d"],
    objective="Lmax",
    total=max,
    model=lambda jobs: LargestCost.of_lateness(jobs["p"], jobs["r"], jobs["d"]),
    rounding_effect=of_lateness,
    yields_name=True,
)
