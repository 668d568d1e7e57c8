"""Every split's cost at every value of the idle time, from one layer of each direction."""

import math
from typing import Any

import numpy as np

from problems.recurrences import Recurrence, Subproblem
from solvers.host.compiled import Array, kernel, lowest_bit, next_subset
from solvers.hybrid.marked_sets import MARKED_SETS
from solvers.hybrid.marked_sets.listed import ListedMarkedSet, ListedMarkedSets
from solvers.kernels.dense.idle import IdleRows, LastIdleRows
from solvers.kernels.dense.walk import Walk
from solvers.kernels.job_matrix import PREDECESSORS, P, job_matrix
from solvers.kernels.labels.single_machine import jobs_in
from solvers.run import Run


@kernel
def _join(values: Array, early: Array, late: Array, jobs: Array, first: int, infinite: int) -> None:
    """Complements come in the opposite order. `values` may be `early`, and may have more boundary states."""
    subset = (1 << first) - 1
    for rank in range(len(values)):
        needed, rest = 0, subset
        while rest:
            needed |= jobs[lowest_bit(rest), PREDECESSORS]
            rest &= rest - 1
        allowed = 0 if needed & ~subset else early.shape[1]
        for idle in range(allowed):
            values[rank, idle] = min(infinite, early[rank, idle] + late[len(late) - 1 - rank, idle])
        for idle in range(allowed, values.shape[1]):
            values[rank, idle] = infinite
        subset = next_subset(subset)


@MARKED_SETS.add
class IdleMarkedSets(ListedMarkedSets):
    def __init__(self, recurrence: Recurrence, run: Run) -> None:
        super().__init__(recurrence, run)
        self._jobs = job_matrix(recurrence.model)

    @staticmethod
    def bytes_for(recurrence: Any, n: int) -> int:
        """Two layers of one direction beside the last of the other, and the inner searches that are kept."""
        sets = 3 * math.comb(n, n // 2) + 256 * math.comb(n - n // 2, n // 4)
        return sets * recurrence.dimensions.span * IdleRows.entry_bytes(recurrence)

    def _build(self, subproblem: Subproblem, first: int) -> ListedMarkedSet:
        chosen, (start,), (allowed,) = subproblem
        jobs, (word, infinite) = jobs_in(self._jobs, chosen), IdleRows.word_for(self._recurrence)
        empty, boundaries = np.zeros(allowed + 1, dtype=word), self._recurrence.dimensions.span
        forward = Walk(IdleRows.walk, jobs, start, infinite, len(jobs))
        backward = forward._replace(fill=LastIdleRows.walk, setting=start + int(jobs[:, P].sum()))
        early = forward.layer(empty, first, self._run)
        late = backward.layer(empty, len(jobs) - first, self._run)
        values = early if len(empty) == boundaries else np.empty((len(early), boundaries), dtype=word)
        _join(values, early, late, jobs, first, infinite)
        return ListedMarkedSet(values, infinite, chosen, first)
