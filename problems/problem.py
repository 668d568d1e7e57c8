"""What defines a scheduling problem, and how its instances are restated in whole numbers."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, ClassVar, NamedTuple, Protocol

from problems.models import Model
from problems.numbers import Number, as_tuple, common_unit, in_units
from problems.plugins.functions import UserFunction

# A job is in the user's units. It has its "id", and a value for each of the problem's fields.
Job = Mapping[str, Any]
# Columns hold each field's values as whole numbers, in job order. "predecessors" holds bit masks.
Columns = Mapping[str, tuple[Any, ...]]

# Readers know these fields by many names. Any other is a user's own.
STANDARD_FIELDS = ("p", "w", "d", "r", "deadline")


class Restated(NamedTuple):
    """An instance as solvers see it."""

    model: Model
    cost_unit: Fraction
    cost_offset: Number = 0

    def objective(self, cost: int) -> Number:
        """A cost of the model, in the user's units."""
        return cost * self.cost_unit + self.cost_offset


class Watch(Protocol):
    """The limits under which long work is done."""

    memory_limit: int

    def check(self) -> None:
        """Raise if a limit has been passed."""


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
    # A user's own problem has its function here, and may borrow the families of the problem that it is like.
    plugin: UserFunction | None = None
    like: str | None = None

    # Where restating is slow or may fail, it waits until a solver needs the model.
    is_restated_at_once: ClassVar[bool] = True

    @property
    def own_fields(self) -> tuple[str, ...]:
        return tuple(field for field in self.fields if field not in STANDARD_FIELDS)

    def restated(self, jobs: Sequence[Job], given: Columns, watch: Watch | None = None) -> Restated:
        """Divide times and weights by their common units, so that a finer unit costs nothing more.

        `given` holds what an instance has beside its jobs' fields.
        """
        times = [job[field] for job in jobs for field in self.fields if field != "w"]
        time_unit = common_unit(time for value in times for time in as_tuple(value))
        weight_unit = common_unit(job.get("w", 1) for job in jobs)
        columns = {
            field: tuple(in_units(job[field], weight_unit if field == "w" else time_unit) for job in jobs)
            for field in self.fields
        }
        unit = weight_unit * (time_unit if self.cost_scales_with_time else 1)
        return Restated(self.model({**columns, **given}), unit)
