"""How far the objective of any order can move, if each time and each weight moves by at most so much."""

from collections.abc import Sequence
from fractions import Fraction

from problems.problem import Job


def of_weighted_times(jobs: Sequence[Job], time: Fraction, weight: Fraction) -> Fraction:
    """For Σ w·max(0, end − d). An end is a sum of up to n times and a release date."""
    first = jobs[0]
    lateness = (len(jobs) + ("r" in first) + ("d" in first)) * time
    horizon = max(job.get("r", 0) for job in jobs) + sum(job["p"] for job in jobs)
    return sum(
        (job["w"] * lateness + weight * (max(0, horizon - job.get("d", 0)) + lateness) for job in jobs),
        Fraction(0),
    )


def of_lateness(jobs: Sequence[Job], time: Fraction, weight: Fraction) -> Fraction:
    """A lateness is a release date and up to n times, less a due date."""
    return (len(jobs) + 2) * time


def of_makespan(jobs: Sequence[Job], time: Fraction, weight: Fraction) -> Fraction:
    """A critical path has n + m − 1 operations."""
    return (len(jobs) + len(jobs[0]["p"]) - 1) * time


def of_tour(jobs: Sequence[Job], time: Fraction, weight: Fraction) -> Fraction:
    return len(jobs) * time
