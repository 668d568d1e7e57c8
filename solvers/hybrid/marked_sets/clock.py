"""Every split's clock, or only whether it fits, from the passes of the subproblem."""

import math
from collections.abc import Callable
from functools import cache, lru_cache
from typing import Any

import numpy as np

from problems.recurrences import Recurrence, Subproblem
from solvers.host.compiled import Array, kernel, popcount
from solvers.hybrid.marked_sets import MARKED_SETS
from solvers.hybrid.marked_sets.base import MarkedSets
from solvers.hybrid.marked_sets.listed import ListedMarkedSet
from solvers.hybrid.rounds.base import Kind
from solvers.kernels.passes import Pass, passes_for
from solvers.kernels.passes.base import AMOUNT, NEIGHBOURS
from solvers.kernels.passes.blocked import LOW_JOBS
from solvers.kernels.passes.layers import Layers
from solvers.kernels.passes.plain import table_filler, table_of
from solvers.kernels.subsets import gather, rows_in, subsets_of_size
from solvers.run import Run


@cache
def _clocks_by(fill: Callable[..., None]) -> Callable[..., Array]:
    @kernel
    def clocks_after(
        early: Array, firsts: Array, jobs: Array, total: int, limit: int, infinite: int
    ) -> Array:
        """For each first part: the clock after the rest, from the part's own. `total` is that of all jobs."""
        clocks = np.full(len(firsts), infinite, dtype=np.int64)
        table = np.empty(1 << len(jobs) - popcount(firsts[0]), dtype=np.int64)
        for rank in range(len(firsts)):
            table[0] = early[rank]
            if table[0] <= limit:
                others = (1 << len(jobs)) - 1 ^ firsts[rank]
                rest = rows_in(jobs, others)
                for row in range(len(rest)):
                    rest[row, NEIGHBOURS] = gather(rest[row, NEIGHBOURS], others)
                # A clock's neighbours are its jobs' predecessors, so a set needs them.
                fill(table, rest, total - rest[:, AMOUNT].sum(), -1, len(rest), infinite)
                clocks[rank] = table[-1] if table[-1] <= limit else infinite
        return clocks

    return clocks_after


@MARKED_SETS.add
class ClockMarkedSets(MarkedSets):
    def __init__(self, recurrence: Recurrence, run: Run) -> None:
        self._passes, self._run, self._n = passes_for(recurrence, run), run, recurrence.dimensions.n
        self._top, self._inner = lru_cache(maxsize=1)(self._build), lru_cache(maxsize=1024)(self._build)

    @staticmethod
    def bytes_for(recurrence: Any, n: int) -> int:
        """Two layers of one direction, the last of the other, and the last step's marked set."""
        return 4 * math.comb(n, n // 2) * passes_for(recurrence, Run()).word_bytes

    def of(self, subproblem: Subproblem, first: int, kind: Kind) -> ListedMarkedSet:
        return (self._top if subproblem.jobs.bit_count() == self._n else self._inner)(subproblem, first, kind)

    def _build(self, subproblem: Subproblem, first: int, kind: Kind) -> ListedMarkedSet:
        forward, infinite = self._passes.forward(subproblem), self._passes.infinite
        values = self._layer(forward, first)
        if kind == "existence":
            # Complements come in the opposite order.
            values += self._layer(self._passes.backward(subproblem), forward.n - first)[::-1]
            np.clip(values, 0, 1, out=values)
            return ListedMarkedSet(values, 1, subproblem.jobs, first)
        total, limit = forward.total((1 << forward.n) - 1), min(subproblem.goal, default=infinite - 1)
        clocks_after = _clocks_by(table_filler(forward.step))
        clocks = clocks_after(values, subsets_of_size(forward.n, first), forward.jobs, total, limit, infinite)
        return ListedMarkedSet(clocks, infinite, subproblem.jobs, first)

    def _layer(self, one: Pass, size: int) -> Array:
        if one.n <= LOW_JOBS:
            return table_of(one, size)[subsets_of_size(one.n, size)]
        return Layers(one, self._run).kept([size])[size].by_rank()
