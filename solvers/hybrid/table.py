"""The classical part: the table of every small set at every start, which the paper keeps in a QRAM."""

import itertools
from collections.abc import Callable
from dataclasses import replace
from functools import lru_cache

import numpy as np

from problems.models import INFINITE, members
from problems.recurrences import Recurrence, Subproblem
from solvers.compiled import Array, job_matrix, kernel
from solvers.hybrid.plan import Plan, quarter, subset_counts
from solvers.kernels.dense import DenseRows, dense_word
from solvers.kernels.fronts import jobs_in, order_of, subset_fronts
from solvers.run import Run

# What Python spends on each start of a built table, beside its entries.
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


class Table:
    """Entries are computed on demand until `prepare` builds them. `seconds` is the time spent on either."""

    def __init__(self, recurrence: Recurrence, plan: Plan, run: Run) -> None:
        self._recurrence, self._plan, self._run = recurrence, plan, run
        self._sizes = recurrence.dimensions
        self._is_flow = self._sizes.recurrence == "decision"
        self._jobs = job_matrix(recurrence.model)
        self._built: dict[tuple[int, ...], DenseRows] = {}
        self.read: Callable[[Subproblem], int] = lru_cache(maxsize=1 << 16)(self._compute)
        self.mode = "on-demand"
        self.seconds = 0.0

    @property
    def operations(self) -> int:
        """The states that the build really pushed."""
        return sum(rows.operations for rows in self._built.values())

    def prepare(self, mode: str, reserved: int = 0) -> None:
        """Build if asked to. "auto" builds an additive table that fits beside `reserved` bytes."""
        n = self._sizes.n
        if mode == "auto":
            # The margin is for what the searches hold.
            fits = 1.05 * (self._bytes(n) + reserved) + 2**23 <= self._run.memory_limit
            mode = "built" if not self._sizes.scans_objective and fits else "on-demand"
        if mode == "on-demand":
            return
        self._run.require_memory(n, lambda size: self._bytes(size) + (reserved >> (n - size)))
        began = self._run.seconds
        every_start = itertools.product(*map(range, self._sizes.start_shape))
        for start in every_start if self._sizes.scans_objective else [()]:
            self._built[start] = DenseRows(self._recurrence, start, self._plan.k, self._run)
        self.seconds += self._run.seconds - began
        self.read, self.mode = self._look_up, mode

    def order(self, subproblem: Subproblem) -> list[int]:
        """A schedule that achieves an entry."""
        jobs = list(members(subproblem.jobs))
        return [jobs[place] for place in self._best(subproblem)[1]]

    def _bytes(self, n: int) -> int:
        sizes = replace(self._sizes, n=n)
        sets = 1 + subset_counts(n)[min(self._plan.k, quarter(n))][0]
        word = np.dtype(dense_word(self._recurrence)[0]).itemsize
        return sizes.starts * (sizes.row * sets * word + _BYTES_A_START * sizes.scans_objective)

    def _best(self, subproblem: Subproblem) -> tuple[int, Array]:
        start = (0, *subproblem.start) if self._is_flow else (*subproblem.start, 0)
        # A composed entry is the label's end; an additive one is its cost.
        wanted = 0 if self._sizes.scans_objective else 1
        bound = np.array(subproblem.bound, dtype=np.int64)
        best = _best_label(
            self._jobs, self._is_flow, subproblem.jobs, np.array(start), bound, wanted, self._run.stop
        )
        self._run.check()
        return best

    def _compute(self, subproblem: Subproblem) -> int:
        began = self._run.seconds
        value = self._best(subproblem)[0]
        self.seconds += self._run.seconds - began
        return 0 if self._is_flow and value < INFINITE else value

    def _look_up(self, subproblem: Subproblem) -> int:
        jobs, start, bound = subproblem
        if self._is_flow:
            return 0 if self._built[start].fits(jobs, bound) else INFINITE
        rows, index = (self._built[start], bound[0]) if bound else (self._built[()], start[0])
        value = int(rows.row(jobs)[index])
        return value if value < rows.never else INFINITE
