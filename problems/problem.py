"""What defines a scheduling problem, and how its instances are restated in whole numbers."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import groupby
from typing import Any, ClassVar, NamedTuple, Protocol

from problems.models import Model
from problems.plugins.functions import UserFunction
from problems.support.errors import InputError
from problems.support.numbers import Number, as_tuple, common_unit, in_units, plain
from problems.timetable import Operation, timetable

# A job is in the user's units. It has its "id", and a value for each of the problem's fields.
Job = Mapping[str, Any]
# Columns hold each field's values as whole numbers, in job order. "predecessors" holds bit masks.
Columns = Mapping[str, tuple[Any, ...]]
# These are an instance's values for its problem's `extra_keys`.
Extras = Mapping[str, Any]

# Readers know these fields by many names. Any other is a user's own.
STANDARD_FIELDS = ("p", "w", "d", "r", "deadline")


class Restated(NamedTuple):
    """An instance as solvers see it."""

    model: Model
    cost_unit: Fraction
    cost_offset: Number = 0
    # Where numbers had to be rounded, no order's objective moves by more than this.
    error: Number = 0
    # The user should know this of the instance's costs.
    note: str | None = None

    def objective(self, cost: Number) -> Number:
        """A cost of the model, in the user's units."""
        return cost * self.cost_unit + self.cost_offset


class Watch(Protocol):
    """The limits under which long work is done."""

    memory_limit: int

    def check(self) -> None:
        """Raise if a limit has been passed."""


@dataclass(frozen=True)
class Waiting:
    """The machine may stand idle by choice."""

    # No cost falls after this time. None stands for the latest due date.
    until: Number | None = None
    # Starts are multiples of this. None stands for the common unit of the times and dates.
    step: Number | None = None

    def until_for(self, jobs: Sequence[Job]) -> Number:
        return max(job["d"] for job in jobs) if self.until is None else self.until

    def step_for(self, jobs: Sequence[Job]) -> Fraction:
        return Fraction(self.step or common_unit(job.get(name, 0) for job in jobs for name in "prd"))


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
    # `recurrence` is the paper's, if that has one for the problem. This one needs less state than that.
    lean_recurrence: str | None = None
    # This is one of `rounding_effects`. A cost that can jump has none, and its numbers are never rounded.
    rounding_effect: Callable[[Sequence[Job], Fraction, Fraction], Fraction] | None = None
    waiting: Waiting | None = None
    # A job that lacks one of these fields gets its value here. A missing `w` is 1 unless this says otherwise.
    defaults: Mapping[str, Any] = field(default_factory=dict, hash=False)
    # These fields are no times.
    weights: tuple[str, ...] = ("w",)
    # The cost falls in a straight line up to this date of a job, and then rises in one. That is quick to time
    # and to tabulate.
    bends_at: str | None = None
    # An earlier release lacked this problem. So a plug-in may take its name, and no older file becomes it.
    yields_name: bool = False

    # An instance has these keys beside its jobs and arcs. Those in `drawing_keys` change no answer.
    extra_keys: ClassVar[tuple[str, ...]] = ()
    drawing_keys: ClassVar[tuple[str, ...]] = ()
    # This names what n counts, and the file in `reports` that draws an answer.
    items: ClassVar[str] = "jobs"
    picture: ClassVar[str] = "gantt"
    # This is the exact solver to try where the others cannot reach.
    practical_solver: ClassVar[str | None] = "pruned"

    @property
    def own_fields(self) -> tuple[str, ...]:
        return tuple(name for name in self.fields if name not in (*STANDARD_FIELDS, *self.weights))

    @property
    def table_form(self) -> str | None:
        """The form of the model, if that holds a table of costs.

        A table is large, and a user's cost may read a global or a file. So it is made only when it is needed,
        and does not outlast that call.
        """
        return None

    def default_for(self, name: str) -> Any:
        return self.defaults.get(name, 1 if name == "w" else None)

    def objective_unit(self, jobs: Sequence[Job], unit: str | None) -> str | None:
        """That of the objective, if times are in `unit`. A count has none, and a user's cost may have any."""
        if not unit or self.plugin or not self.cost_scales_with_time:
            return None
        return "weighted " * any(job.get(name, 1) != 1 for job in jobs for name in self.weights) + unit

    def fault(self, cause: str) -> InputError:
        return self.plugin.fault(cause) if self.plugin else InputError(f"{self.name}: {cause}")

    def costs_at(self, job: Job, ends: Sequence[Number]) -> list[Number | None]:
        at_each = getattr(self.job_cost, "at_each", None)
        return at_each(job, ends) if at_each else [self.job_cost(job, end) for end in ends]

    def timetable(self, jobs: Sequence[Job], order: Sequence[int]) -> list[Operation]:
        """The schedule for which an order stands."""
        return timetable(jobs, order)

    def checked_extras(self, given: Extras, ids: Sequence[str]) -> Extras:
        """The values of `extra_keys`, exact and well-formed."""
        return {}

    def arranged(self, order: Sequence[int]) -> Sequence[int]:
        """Of the orders that are one and the same answer, the one to show."""
        return order

    def objective(self, jobs: Sequence[Job], extras: Extras, order: Sequence[int]) -> Number | None:
        """That of all jobs in this order, arcs aside, or None if it is not allowed."""
        costs = []
        for job, end in {one.job: one.end for one in self.timetable(jobs, order)}.items():
            if (cost := self.job_cost(jobs[job], end)) is None:
                return None
            costs.append(cost)
        return self.total(costs)

    def steps(self, jobs: Sequence[Job], extras: Extras, order: Sequence[int]) -> list[dict[str, Any]]:
        """The rows of a saved answer: each job's start and end, in the order of work."""
        rows = []
        for job, own in groupby(self.timetable(jobs, order), lambda operation: operation.job):
            operations = list(own)
            row = {
                "id": jobs[job]["id"],
                "start": plain(operations[0].start),
                "end": plain(operations[-1].end),
            }
            for _, machine, start, end in operations if self.has_machines else ():
                row |= {f"M{machine + 1} start": plain(start), f"M{machine + 1} end": plain(end)}
            rows.append(row)
        return rows

    def typical_model(self, columns: Columns) -> Model:
        """A model with the ranges of an instance whose jobs are these typical ones. Nothing solves it."""
        return self.model(columns)

    def restated(self, jobs: Sequence[Job], given: Columns, watch: Watch | None = None) -> Restated:
        """Divide times and weights by their common units, so that a finer unit costs nothing more.

        `given` holds the instance's extras and its "predecessors".
        """
        times = [job[name] for job in jobs for name in self.fields if name != "w"]
        time_unit = common_unit(time for value in times for time in as_tuple(value))
        weight_unit = common_unit(job.get("w", 1) for job in jobs)
        columns = {
            name: tuple(in_units(job[name], weight_unit if name == "w" else time_unit) for job in jobs)
            for name in self.fields
        }
        unit = weight_unit * (time_unit if self.cost_scales_with_time else 1)
        model = self.model({**columns, **given})
        return Restated(model, unit, model.cost_floor * unit)
