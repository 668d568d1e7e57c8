"""The model of a single machine whose costs are given as a table, as a user's own are."""

from array import array
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, ClassVar

from problems.models import INFINITE, SingleMachine


def row_of(length: int) -> "array[int]":
    """A row in which no end is allowed yet."""
    return array("q", [INFINITE]) * length


def view_of(row: "array[int]") -> Any:
    """The same memory as a numpy array."""
    import numpy as np  # Most commands never need it.

    return np.frombuffer(row, dtype=np.int64)


@dataclass(frozen=True)
class CostTable(SingleMachine):
    """A job that ends at C costs `costs[job][C − due]`, and INFINITE there means that it may not end then.

    So `due` is the first end in a job's row, and `deadline` the last. There are no weights and no penalties.
    """

    costs: tuple["array[int]", ...] = ()
    # This is each job's largest cost short of INFINITE.
    table_max_costs: tuple[int, ...] = ()
    waits: bool = False

    form: ClassVar[str] = "cost_table"

    @property
    def table_addresses(self) -> tuple[int, ...]:
        return tuple(row.buffer_info()[0] for row in self.costs)

    @property
    def label_width(self) -> int:
        """With waiting, a partial schedule has a cost for each idle time, and so no label."""
        return 0 if self.waits else super().label_width

    @cached_property
    def horizon(self) -> int:
        return max(self.deadline) if self.waits else max(self.release, default=0) + sum(self.p)

    @property
    def max_costs(self) -> Sequence[int]:
        return self.table_max_costs

    @cached_property
    def magnitude(self) -> int:
        return self.cost_bound + 4 * self.horizon + 1

    def job_cost(self, job: int, end: int) -> int:
        is_in_row = self.due[job] <= end <= self.deadline[job]
        return self.costs[job][end - self.due[job]] if is_in_row else INFINITE

    def cost(self, order: Sequence[int]) -> int:
        if not self.waits:
            return super().cost(order)
        if not self.keeps_arcs(order):
            return INFINITE
        import numpy as np

        # This is the least cost of the jobs so far, for each idle time from `lowest` on.
        least, lowest, busy = np.zeros(self.idle_times, dtype=np.int64), 0, 0
        for job in order:
            busy += self.p[job]
            if (forced := self.due[job] - busy - lowest) > 0:
                least, lowest = least[forced:], lowest + forced
            first = busy + lowest - self.due[job]
            least += view_of(self.costs[job])[first : first + len(least)]
            least[0] = min(least[0], INFINITE)
            np.minimum.accumulate(least, out=least)
        return int(least[-1])
