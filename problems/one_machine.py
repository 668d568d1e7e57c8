"""A problem that is one machine, and the cost of a job that ends at a given time."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from problems.best_timing import best_starts
from problems.models import Model
from problems.models.cost_table import CostTable
from problems.models.largest_cost import LargestCost
from problems.problem import Columns, Job, Problem, Restated, Waiting, Watch
from problems.support.numbers import Number
from problems.timetable import Operation, timetable


@dataclass(frozen=True)
class OneMachine(Problem):
    @property
    def table_form(self) -> str | None:
        if self.model is not _no_closed_form:
            return None
        return CostTable.form if self.total is sum else LargestCost.form

    def restated(self, jobs: Sequence[Job], given: Columns, watch: Watch | None = None) -> Restated:
        if not self.table_form:
            return super().restated(jobs, given, watch)
        from problems.scaling.tabulating import tabulated  # It imports numpy, which most commands never need.

        restated: Any = tabulated(self, jobs, given["predecessors"] * self.has_precedence, watch)
        return restated if self.total is sum else restated._replace(model=LargestCost(restated.model))

    def timetable(self, jobs: Sequence[Job], order: Sequence[int]) -> list[Operation]:
        return timetable(jobs, order, best_starts(self, jobs, order) if self.waiting else None)


def _no_closed_form(columns: Columns) -> Model:
    raise TypeError("this cost has no closed form; it is tabulated from the jobs")


def one_machine(
    name: str,
    title: str,
    fields: tuple[str, ...],
    job_cost: Callable[[Job, Number], Number | None],
    *,
    objective: str | None = None,
    total: Callable[[list[Number]], Number] = sum,
    waiting: Waiting | None = None,
    has_precedence: bool = False,
    model: Callable[[Columns], Model] = _no_closed_form,
    **details: Any,
) -> OneMachine:
    """The recurrences follow from the options. Without a `model`, the cost is tabulated.

    `objective` is the last part of Graham's notation, and `details` are other fields of `Problem`.
    """
    recurrence, lean = "additive", None
    if total is not sum:
        recurrence = "deadline_clock"
    elif waiting:
        recurrence = "idle"
    elif "r" in fields:
        recurrence, lean = "composed", "idle"
    constraints = ",".join(["rj"] * ("r" in fields) + ["prec"] * has_precedence)
    return OneMachine(
        name=name,
        graham=f"1|{constraints}|{objective or ('Σfj' if total is sum else 'fmax')}",
        title=title,
        fields=fields,
        recurrence=recurrence,
        lean_recurrence=lean,
        job_cost=job_cost,
        model=model,
        total=total,
        waiting=waiting,
        has_precedence=has_precedence,
        **details,
    )
