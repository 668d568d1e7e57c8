"""A CP-SAT model, which is hinted with a known schedule and capped at its cost."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from ortools.sat.python import cp_model

LEAST_BYTES_PER_CONSTRAINT = 256


@dataclass(frozen=True)
class Formulation:
    program: cp_model.CpModel
    objective: Any
    # This reads the order of the jobs from a solution.
    order: Callable[[cp_model.CpSolver], list[int]]
    # CP-SAT's `linearization_level` says how much of the model its linear relaxation holds.
    linearization: int = 2
