"""The model of a permutation flow shop."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar

from problems.models.base import Model


@dataclass(frozen=True)
class FlowShop(Model):
    """`p[job][machine]`; every machine takes the jobs in the same order, and the cost is the makespan."""

    p: tuple[tuple[int, ...], ...]

    form: ClassVar[str] = "flow_shop"
    machines_in_series: ClassVar[bool] = True

    @property
    def label_width(self) -> int:
        """A partial schedule's label is its end on every machine."""
        return self.machines

    @property
    def first_machine_times(self) -> tuple[int, ...]:
        return tuple(times[0] for times in self.p)

    @property
    def rows(self) -> tuple[tuple[int, ...], ...]:
        return self.p

    @property
    def n(self) -> int:
        return len(self.p)

    @property
    def machines(self) -> int:
        return len(self.p[0])

    @cached_property
    def horizon(self) -> int:
        return sum(map(sum, self.p))

    @cached_property
    def cost_bound(self) -> int:
        return self.horizon

    @cached_property
    def magnitude(self) -> int:
        return 4 * self.horizon

    def cost(self, order: Sequence[int]) -> int:
        front = [0] * self.machines
        for job in order:
            time = 0
            for machine, duration in enumerate(self.p[job]):
                time = front[machine] = max(time, front[machine]) + duration
        return front[-1]
