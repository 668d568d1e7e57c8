"""The model of a single machine whose objective is the largest of the jobs' costs."""

from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar

from problems.models import INFINITE, Model, SingleMachine


@dataclass(frozen=True)
class LargestCost(Model):
    """`each` has the times, the arcs and every job's own cost, which never falls."""

    each: SingleMachine
    cost_floor: int = 0

    form: ClassVar[str] = "largest_cost"

    def __post_init__(self) -> None:
        for name in ("release", "predecessors", "costs"):
            object.__setattr__(self, name, getattr(self.each, name))

    @classmethod
    def of_lateness(cls, p: tuple[int, ...], release: tuple[int, ...], due: tuple[int, ...]) -> "LargestCost":
        """Costs count from a lateness that some job has even if it goes first, so none is negative."""
        floor = max(time + date - wanted for time, date, wanted in zip(p, release, due, strict=True))
        return cls(SingleMachine(p, (1,) * len(p), due=tuple(d + floor for d in due), release=release), floor)

    @property
    def rows(self) -> tuple[tuple[int, ...], ...]:
        return self.each.rows

    @property
    def n(self) -> int:
        return self.each.n

    @property
    def label_width(self) -> int:
        return self.each.label_width

    @property
    def first_machine_times(self) -> tuple[int, ...]:
        return self.each.p

    @cached_property
    def horizon(self) -> int:
        return self.each.horizon

    @cached_property
    def cost_bound(self) -> int:
        return max(self.each.max_costs)

    @cached_property
    def magnitude(self) -> int:
        return self.each.magnitude

    def deadlines(self, target: int) -> list[int]:
        """The last end at which each job costs at most the target, or else one less than its first end."""
        jobs = self.each.filled

        def last_end(job: int) -> int:
            ends = range(jobs.release[job] + jobs.p[job], self.horizon + 1)
            return ends.start - 1 + bisect_right(ends, target, key=lambda end: jobs.job_cost(job, end))

        return list(map(last_end, range(self.n)))

    def cost(self, order: Sequence[int]) -> int:
        return min(max(self.each.job_costs(order)), INFINITE)

    def first_jobs(self, count: int) -> "Model":
        return LargestCost(self.each.first_jobs(count), self.cost_floor)
