"""The classical part: tables of every small set, which the paper keeps in a QRAM."""

from abc import ABC, abstractmethod
from collections.abc import Collection
from functools import cached_property, lru_cache
from typing import ClassVar, NamedTuple

from problems.recurrences import Place, Recurrence, Solve, Subproblem
from solvers.hybrid.plan import Plan
from solvers.hybrid.plan_parts import TableSize
from solvers.kernels.job_matrix import job_matrix
from solvers.kernels.passes import Pass, Passes, passes_for
from solvers.kernels.passes.layers import Layers, most_entries
from solvers.run import Run


class Built(NamedTuple):
    read: Solve
    # The build really pushed this many states.
    operations: int


class SubsetTable(ABC):
    """Entries are computed on demand until `prepare` builds them. `seconds` is the time spent on either."""

    # Whether "auto" builds the table when it fits. It does not where that would take far longer than the run.
    builds_by_default: ClassVar[bool] = False

    def __init__(self, recurrence: Recurrence, plan: Plan, run: Run) -> None:
        self._recurrence, self._plan, self._run = recurrence, plan, run
        self._sizes, self._jobs = recurrence.dimensions, job_matrix(recurrence.model)
        on_demand = lru_cache(maxsize=1 << 16)(self._compute)
        self.readers: dict[Place, Solve] = {
            "first": on_demand,
            "middle": on_demand,
            "last": lambda subproblem: self._as_last(on_demand(subproblem)),
        }
        self.mode = "on-demand"
        self.seconds, self.operations = 0.0, 0
        # The tables that depend on the objective are built for this one.
        self._whole = recurrence.whole(0)

    @cached_property
    def _passes(self) -> Passes:
        return passes_for(self._recurrence, self._run)

    def read(self, subproblem: Subproblem) -> int:
        """The entry of a block at any start."""
        return self.readers["middle"](subproblem)

    def prepare(self, mode: str, reserved: int = 0) -> None:
        """Build the tables if asked to, beside `reserved` bytes that the simulator needs."""
        n = self._sizes.n
        if mode == "auto":
            # The margin is for what the searches hold.
            fits = 1.05 * (self.bytes(n) + reserved) + 2**23 <= self._run.memory_limit
            mode = "built" if self.builds_by_default and fits else "on-demand"
        if mode == "on-demand":
            return
        self._run.require_memory(n, lambda size: self.bytes(size) + (reserved >> (n - size)))
        self.mode = mode
        self._build([table for table in self._plan.tables if table.place not in self._recurrence.rebuilt])

    def aim(self, objective: int) -> None:
        """Build the tables that depend on the objective. Entries on demand need no such step."""
        self._whole = self._recurrence.whole(objective)
        if self.mode == "built":
            self._build([table for table in self._plan.tables if table.place in self._recurrence.rebuilt])

    def _build(self, tables: list[TableSize]) -> None:
        began = self._run.seconds
        builders = {"first": self._build_first, "middle": self._build_middle, "last": self._build_last}
        for place, largest in tables:
            del self.readers[place]  # Frees the build for the last objective.
            self.readers[place], operations = builders[place](largest)
            self.operations += operations
        self.seconds += self._run.seconds - began

    def bytes(self, n: int) -> int:
        """The most that the built tables take at once, for the plan's own n or a smaller one."""
        total = 0
        for place, largest in self._plan.tables:
            fewer = -(-n // 4) if place == "middle" else n - n // 2
            total += self._table_bytes(place, n, largest if n == self._sizes.n else min(largest, fewer))
        return total

    @abstractmethod
    def order(self, subproblem: Subproblem) -> list[int]:
        """A schedule that achieves an entry."""

    @abstractmethod
    def _value(self, subproblem: Subproblem) -> int:
        """One entry from scratch."""

    def _as_last(self, value: int) -> int:
        """What the table of last blocks holds, where that of middle blocks holds this."""
        return value

    @abstractmethod
    def _build_first(self, largest: int) -> Built: ...

    @abstractmethod
    def _build_middle(self, largest: int) -> Built: ...

    @abstractmethod
    def _build_last(self, largest: int) -> Built: ...

    @abstractmethod
    def _table_bytes(self, place: Place, n: int, largest: int) -> int: ...

    def _by_pass(self, one: Pass, sizes: Collection[int]) -> Built:
        """The sets of these sizes, with the pass's own values."""
        layers = Layers(one, self._run)
        kept = layers.kept(sizes)
        return Built(lambda entry: kept[entry.jobs.bit_count()][entry.jobs], layers.operations)

    def _kept_bytes(self, place: Place, n: int, largest: int) -> int:
        """Of a table that is built by a pass, and keeps only the layers that searches read."""
        sizes = {min(size, largest) for size in self._plan.sizes_read(place)}
        return most_entries(n, sizes) * self._passes.word_bytes

    def _compute(self, subproblem: Subproblem) -> int:
        began = self._run.seconds
        value = self._value(subproblem)
        self.seconds += self._run.seconds - began
        return value
