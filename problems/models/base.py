"""What every form of model offers."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from dataclasses import fields, replace
from functools import cached_property
from typing import Any, ClassVar

# This stands for "no schedule". Every real cost lies below `limits.MAX_MAGNITUDE`.
INFINITE = 2**61


def members(jobs: int) -> Iterator[int]:
    """The jobs in a bit mask, in rising order."""
    while jobs:
        lowest = jobs & -jobs
        yield lowest.bit_length() - 1
        jobs ^= lowest


class Model(ABC):
    """What every form offers. A form that lacks a term or a constraint has an empty tuple for it."""

    form: ClassVar[str]
    machines_in_series: ClassVar[bool] = False
    weight: tuple[int, ...] = ()
    release: tuple[int, ...] = ()
    predecessors: tuple[int, ...] = ()
    # This is each job's table of costs, if it has one.
    costs: tuple[Any, ...] = ()
    # The machine may stand idle by choice, so an order costs what its best timing does.
    waits: bool = False
    # The objective is this much more than `cost`, which is never negative.
    cost_floor: int = 0

    @property
    @abstractmethod
    def rows(self) -> tuple[tuple[int, ...], ...]:
        """One row of numbers a job, which is what kernels take."""

    @property
    @abstractmethod
    def n(self) -> int: ...

    @property
    def machines(self) -> int:
        return 1

    @property
    def label_width(self) -> int:
        """How many numbers describe a partial schedule; 0 where `kernels.labels` does not apply."""
        return 0

    @property
    def first_machine_times(self) -> tuple[int, ...]:
        return (0,) * self.n

    @cached_property
    def horizon(self) -> int:
        """No job ends later, in any order."""
        return 0

    @cached_property
    @abstractmethod
    def cost_bound(self) -> int:
        """No schedule costs more."""

    @cached_property
    @abstractmethod
    def magnitude(self) -> int:
        """A bound on every time and cost that a solver can form."""

    @abstractmethod
    def cost(self, order: Sequence[int]) -> int:
        """The cost of all jobs in this order, or INFINITE."""

    def first_jobs(self: Any, count: int) -> Any:
        """A smaller model with numbers of the same size."""
        values = {field.name: getattr(self, field.name) for field in fields(self)}
        return replace(self, **{name: one[:count] for name, one in values.items() if isinstance(one, tuple)})
