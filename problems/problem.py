"""What defines a scheduling problem."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, Literal

from problems.models import Model
from problems.numbers import Number

RecurrenceName = Literal["additive", "composed", "decision"]

# One job in the user's units: its "id", and a value for each of the problem's fields.
Job = Mapping[str, Any]

# Each field's values as whole numbers, in job order. "predecessors" holds bit masks.
Columns = Mapping[str, tuple[Any, ...]]


@dataclass(frozen=True)
class Problem:
    """`job_cost` is the definition, which the evaluator uses; `model` restates it for the solvers."""

    name: str
    graham: str
    title: str
    fields: tuple[str, ...]
    recurrence: RecurrenceName
    # What a job costs when it ends at a given time; None if it may not end then.
    job_cost: Callable[[Job, Number], Number | None]
    model: Callable[[Columns], Model]
    total: Callable[[list[Number]], Number] = sum
    has_precedence: bool = False
    has_machines: bool = False
    cost_scales_with_time: bool = True
