"""The model of a single machine whose costs are given as a table, as a user's own problem has them."""

from array import array
from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar

from problems.models import INFINITE, SingleMachine


@dataclass(frozen=True)
class CostTable(SingleMachine):
    """A job that ends at C costs `costs[job][C − due]`, and INFINITE there means that it may not end then.

    So `due` is the first end in a job's row, and `deadline` the last. There are no slopes and no fines.
    """

    costs: tuple["array[int]", ...] = ()
    # This is each job's largest cost short of INFINITE.
    dearest: tuple[int, ...] = ()

    form: ClassVar[str] = "cost_table"

    @property
    def table_addresses(self) -> tuple[int, ...]:
        return tuple(row.buffer_info()[0] for row in self.costs)

    @cached_property
    def cost_bound(self) -> int:
        return sum(self.dearest)

    @cached_property
    def magnitude(self) -> int:
        return self.cost_bound + 4 * self.horizon + 1

    def job_cost(self, job: int, end: int) -> int:
        is_in_row = self.due[job] <= end <= self.deadline[job]
        return self.costs[job][end - self.due[job]] if is_in_row else INFINITE
