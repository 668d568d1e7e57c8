"""Weighted late work: a job pays for the part of it that is done after its due date."""

import random
from collections.abc import Mapping
from typing import Any

import qddpas


@qddpas.define_problem("late-work", fields=("p", "w", "d"), like="wt")
def late_work(job: Mapping[str, Any], end: int) -> int:
    """Total weighted late work."""
    return job["w"] * min(job["p"], max(0, end - job["d"]))


@qddpas.define_family("common-due-date", problem="late-work")
def common_due_date(n: int, rng: random.Random) -> list[dict[str, int]]:
    """All jobs are due when about half the work is done."""
    return [{"p": rng.randint(1, 9), "w": rng.randint(1, 5), "d": 5 * n // 2} for _ in range(n)]
