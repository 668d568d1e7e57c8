"""The model of a single machine whose costs have a closed form."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, fields, replace
from functools import cached_property
from operator import attrgetter
from typing import Any, ClassVar

from problems.models.base import INFINITE, Model


def _with_released_names(model: Any) -> Any:
    """The manual of 0.1.0 has users build this model, with `slope` and `fine` for `weight` and `penalty`."""
    names, build = {"slope": "weight", "fine": "penalty"}, model.__init__
    model.__init__ = lambda *given, **named: build(
        *given, **{names.get(key, key): named[key] for key in named}
    )
    for released, name in names.items():
        setattr(model, released, property(attrgetter(name)))
    return model


@_with_released_names
@dataclass(frozen=True)
class SingleMachine(Model):
    """A job that ends at C costs weight·max(0, C − due), plus `penalty` if C > due.

    An empty field means that the problem has no such term or constraint; `filled` gives its neutral values.
    """

    p: tuple[int, ...]
    weight: tuple[int, ...] = ()
    penalty: tuple[int, ...] = ()
    due: tuple[int, ...] = ()
    release: tuple[int, ...] = ()
    deadline: tuple[int, ...] = ()
    predecessors: tuple[int, ...] = ()

    form: ClassVar[str] = "single_machine"

    @property
    def label_width(self) -> int:
        """A partial schedule's label is its end and its cost."""
        return 2

    @property
    def first_machine_times(self) -> tuple[int, ...]:
        return self.p

    @property
    def rows(self) -> tuple[tuple[int, ...], ...]:
        """One row of numbers a job: the fields in their order, and then where its table of costs lies."""
        columns = (getattr(self.filled, field.name) for field in fields(SingleMachine))
        return tuple(zip(*columns, self.table_addresses, strict=True))

    @property
    def table_addresses(self) -> tuple[int, ...]:
        """0 stands for a job with no table."""
        return (0,) * self.n

    @property
    def n(self) -> int:
        return len(self.p)

    @cached_property
    def horizon(self) -> int:
        return max(self.release, default=0) + sum(self.p)

    @cached_property
    def filled(self) -> "SingleMachine":
        """The same instance with every field at full length."""
        zeros = (0,) * self.n
        return replace(
            self,
            weight=self.weight or zeros,
            penalty=self.penalty or zeros,
            due=self.due or zeros,
            release=self.release or zeros,
            deadline=self.deadline or (2 * self.horizon,) * self.n,
            predecessors=self.predecessors or zeros,
        )

    @property
    def max_costs(self) -> Sequence[int]:
        """No job costs more than its entry here, short of INFINITE."""
        terms = zip(self.filled.weight, self.filled.due, self.filled.penalty, strict=True)
        return [weight * max(0, self.horizon - due) + penalty for weight, due, penalty in terms]

    @cached_property
    def cost_bound(self) -> int:
        return sum(self.max_costs)

    @cached_property
    def magnitude(self) -> int:
        """It holds from any start up to the horizon."""
        span = 2 * self.horizon + max(map(abs, self.due + self.deadline), default=0)
        return max(1, sum(self.weight)) * span + sum(self.penalty)

    @property
    def idle_times(self) -> int:
        """How many values the machine's total idle time can take, 0 among them."""
        return self.horizon - sum(self.p) + 1

    def job_cost(self, job: int, end: int) -> int:
        jobs = self.filled
        if end > jobs.deadline[job]:
            return INFINITE
        late = end - jobs.due[job]
        return jobs.weight[job] * late + jobs.penalty[job] if late > 0 else 0

    def keeps_arcs(self, order: Sequence[int]) -> bool:
        done = 0
        for job in order if self.predecessors else ():
            if self.predecessors[job] & ~done:
                return False
            done |= 1 << job
        return True

    def job_costs(self, order: Sequence[int]) -> Iterator[int]:
        """With every job as early as the order allows. A broken arc adds an INFINITE one."""
        if not self.keeps_arcs(order):
            yield INFINITE
        time, release = 0, self.filled.release
        for job in order:
            time = max(time, release[job]) + self.p[job]
            yield self.job_cost(job, time)

    def cost(self, order: Sequence[int]) -> int:
        return min(sum(self.job_costs(order)), INFINITE)
