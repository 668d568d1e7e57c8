"""The classical part: the table of every small set at every start, which the paper keeps in a QRAM."""

import itertools
from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import replace
from functools import lru_cache
from typing import Any, ClassVar

import numpy as np

from problems.models import INFINITE, members
from problems.recurrences import Recurrence, Subproblem
from solvers.compiled import Array, job_matrix, kernel
from solvers.hybrid.plan import Plan, quarter, subset_counts
from solvers.kernels.dense.base import DenseRows
from solvers.kernels.fronts import jobs_in, order_of, subset_fronts
from solvers.run import Run

# Python spends this much on each start of a built table, beside its entries.
_BYTES_A_START = 1024


@kernel
def _best_label(
    jobs: Array, is_flow: bool, subset: int, start: Array, bound: Array, wanted: int, stop: Array
) -> tuple[int, Array]:
    """Among the set's labels within `bound`: the least coordinate `wanted`, and its order within the set."""
    chosen = jobs_in(jobs, is_flow, subset)
    offsets, labels, _ = subset_fronts(chosen, is_flow, start, len(chosen), stop)
    least, best = INFINITE, -1
    for row in range(offsets[-2], offsets[-1]):
        fits = labels[row, wanted] < least
        for column in range(len(bound)):
            fits &= labels[row, column + 1] <= bound[column]
        if fits:
            least, best = labels[row, wanted], row
    return least, order_of(labels, best, len(chosen) if best >= 0 else 0)


class Table(ABC):
    """Entries are computed on demand until `prepare` builds them. `seconds` is the time spent on either."""

    rows: ClassVar[type[DenseRows]]
    # Whether "auto" builds the table when it fits. It does not where that would take far longer than the run.
    builds_by_default: ClassVar[bool] = False

    def __init__(self, recurrence: Recurrence, plan: Plan, run: Run) -> None:
        self._recurrence, self._plan, self._run = recurrence, plan, run
        self._sizes, self._jobs = recurrence.dimensions, job_matrix(recurrence.model)
        self._built: dict[tuple[int, ...], Any] = {}
        self.read: Callable[[Subproblem], int] = lru_cache(maxsize=1 << 16)(self._compute)
        self.mode = "on-demand"
        self.seconds = 0.0

    @property
    def operations(self) -> int:
        """The states that the build really pushed."""
        return sum(rows.operations for rows in self._built.values())

    def prepare(self, mode: str, reserved: int = 0) -> None:
        """Build the table if asked to, beside `reserved` bytes that the simulator needs."""
        n = self._sizes.n
        if mode == "auto":
            # The margin is for what the searches hold.
            fits = 1.05 * (self._bytes(n) + reserved) + 2**23 <= self._run.memory_limit
            mode = "built" if self.builds_by_default and fits else "on-demand"
        if mode == "on-demand":
            return
        self._run.require_memory(n, lambda size: self._bytes(size) + (reserved >> (n - size)))
        began = self._run.seconds
        for start in itertools.product(*map(range, self._separate_starts)):
            self._built[start] = self.rows(self._recurrence, start, self._plan.k, self._run)
        self.seconds += self._run.seconds - began
        self.read, self.mode = self._look_up, mode

    def order(self, subproblem: Subproblem) -> list[int]:
        """A schedule that achieves an entry."""
        jobs = list(members(subproblem.jobs))
        return [jobs[place] for place in self._best(subproblem)[1]]

    @property
    def _separate_starts(self) -> tuple[int, ...]:
        """The shape of the starts that each need a build of their own."""
        return self._sizes.start_shape

    @abstractmethod
    def _best(self, subproblem: Subproblem) -> tuple[int, Array]:
        """One entry from scratch, and its order within the set."""

    @abstractmethod
    def _look_up(self, subproblem: Subproblem) -> int:
        """One entry of the built table."""

    def _least_label(
        self, subproblem: Subproblem, start: tuple[int, ...], coordinate: int
    ) -> tuple[int, Array]:
        """From the label `start`: the least value of one coordinate within the bound, and its order."""
        bound, is_flow = np.array(subproblem.bound, dtype=np.int64), self._recurrence.model.machines_in_series
        best = _best_label(
            self._jobs, is_flow, subproblem.jobs, np.array(start), bound, coordinate, self._run.stop
        )
        self._run.check()
        return best

    def _bytes(self, n: int) -> int:
        sizes = replace(self._sizes, n=n)
        sets = 1 + subset_counts(n)[min(self._plan.k, quarter(n))][0]
        overhead = _BYTES_A_START * bool(self._separate_starts)
        return sizes.starts * (sizes.row * sets * self.rows.entry_bytes(self._recurrence) + overhead)

    def _compute(self, subproblem: Subproblem) -> int:
        began = self._run.seconds
        value = self._best(subproblem)[0]
        self.seconds += self._run.seconds - began
        return value
