"""What defines a scheduling problem."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from problems.models import Model
from problems.numbers import Number

# A job is in the user's units. It has its "id", and a value for each of the problem's fields.
Job = Mapping[str, Any]

# Columns hold each field's values as whole numbers, in job order. "predecessors" holds bit masks.
Columns = Mapping[str, tuple[Any, ...]]


@dataclass(frozen=True)
class Problem:
    """`job_cost` is the definition, which the evaluator uses; `model` restates it for the solvers."""

    name: str
    graham: str
    title: str
    fields: tuple[str, ...]
    # This is the name of a file in problems/recurrences.
    recurrence: str
    # This gives a job's cost when it ends at a given time, or None if it may not end then.
    job_cost: Callable[[Job, Number], Number | None]
    model: Callable[[Columns], Model]
    total: Callable[[list[Number]], Number] = sum
    has_precedence: bool = False
    has_machines: bool = False
    cost_scales_with_time: bool = True
