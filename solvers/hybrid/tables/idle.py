"""The least cost of each small set, at every start and with every allowance of idle time."""

from typing import Any

import numpy as np

from problems.models import INFINITE
from problems.recurrences import Subproblem
from solvers.host.compiled import Array
from solvers.hybrid.tables import TABLES
from solvers.hybrid.tables.base import Built
from solvers.hybrid.tables.rows import RowsTable
from solvers.kernels.dense.idle import IdleRows, LastIdleRows, idle_order
from solvers.kernels.dense.walk import Walk
from solvers.kernels.labels.single_machine import jobs_in


@TABLES.add
class IdleTable(RowsTable):
    rows = IdleRows

    def _layers(self, subproblem: Subproblem) -> tuple[Array, list[Array], int]:
        """The subproblem's jobs, their forward layers, and the infinity in those."""
        jobs, (word, infinite) = jobs_in(self._jobs, subproblem.jobs), IdleRows.word_for(self._recurrence)
        walk = Walk(IdleRows.walk, jobs, subproblem.start[0], infinite, len(jobs))
        empty = np.zeros(subproblem.goal[0] + 1, dtype=word)
        later = (layer for layer, _ in walk.layers(empty, len(jobs), self._run))
        return jobs, [empty[None], *later], infinite

    def _value(self, subproblem: Subproblem) -> int:
        _, layers, infinite = self._layers(subproblem)
        return int(layers[-1][0, -1]) if layers[-1][0, -1] < infinite else INFINITE

    def _best(self, subproblem: Subproblem) -> tuple[int, Array]:
        jobs, layers, infinite = self._layers(subproblem)
        order = idle_order(jobs, subproblem.start[0], subproblem.goal[0], layers, infinite)
        return int(layers[-1][0, -1]), np.array(order)

    def _entry(self, rows: Any, subproblem: Subproblem) -> int:
        cost = int(rows.row(subproblem.jobs)[subproblem.goal[0]])
        return cost if cost < rows.infinite else INFINITE

    def _build_last(self, largest: int) -> Built:
        most_idle = self._sizes.span - 1
        rows = LastIdleRows(self._recurrence, (self._sizes.times - 1 - most_idle,), largest, self._run)
        return Built(
            lambda entry: self._entry(rows, entry._replace(goal=(most_idle - entry.goal[0],))),
            rows.operations,
        )
