"""Weighted earliness and tardiness, on a machine that may wait."""

from problems.one_machine import one_machine
from problems.problem import Waiting

PROBLEM = one_machine(
    "et",
    "weighted earliness and tardiness, with waiting",
    ("p", "d", "e", "w", "r"),
    lambda job, end: job["e"] * max(0, job["d"] - end) + job["w"] * max(0, end - job["d"]),
    objective="Σ(ejEj+wjTj)",
    waiting=Waiting(),
    defaults={"e": 1, "w": 1, "r": 0},
    weights=("e", "w"),
    bends_at="d",
    yields_name=True,
)
