"""The least clock after each small set, and for last blocks the greatest clock from which they fit."""

import numpy as np

from problems.models import INFINITE, members
from problems.recurrences import Place, Subproblem
from problems.recurrences.base import subset_counts
from solvers.hybrid.tables import TABLES
from solvers.hybrid.tables.base import Built, SubsetTable
from solvers.kernels.dense.clock import walk_by
from solvers.kernels.dense.walk import Walk
from solvers.kernels.passes.plain import table_of
from solvers.kernels.subsets import rank_of


@TABLES.add
class ClockTable(SubsetTable):
    def order(self, subproblem: Subproblem) -> list[int]:
        forward, jobs = self._passes.forward(subproblem), list(members(subproblem.jobs))
        return [jobs[place] for place in forward.order(table_of(forward).item)]

    def _value(self, subproblem: Subproblem) -> int:
        return self._within(subproblem, int(table_of(self._passes.forward(subproblem))[-1]))

    def _within(self, subproblem: Subproblem, clock: int) -> int:
        return clock if clock <= min(subproblem.goal, default=self._passes.infinite - 1) else INFINITE

    def _as_last(self, value: int) -> int:
        return 0 if value < INFINITE else INFINITE

    def _build_first(self, largest: int) -> Built:
        clock_of, operations = self._by_pass(
            self._passes.forward(self._whole), self._plan.sizes_read("first")
        )
        return Built(lambda entry: self._within(entry, clock_of(entry)), operations)

    def _build_last(self, largest: int) -> Built:
        backward = self._passes.backward(self._whole)
        minus_latest, operations = self._by_pass(backward, self._plan.sizes_read("last"))
        return Built(lambda entry: 0 if entry.start[0] + minus_latest(entry) <= 0 else INFINITE, operations)

    def _build_middle(self, largest: int) -> Built:
        one, clocks = self._passes.forward(self._whole).with_arcs_turned(), self._sizes.span
        empty = np.tile(np.arange(clocks, dtype=one.word), self._sizes.starts // clocks)
        walk = Walk(walk_by(one.step), one.jobs, clocks, one.infinite, one.n)
        layers, operations = zip(*walk.layers(empty, largest, self._run), strict=True)

        def read(entry: Subproblem) -> int:
            clock, offset = (*entry.start[: len(self._sizes.start_shape)], 0)[:2]
            row = layers[entry.jobs.bit_count() - 1][rank_of(entry.jobs)]
            return self._within(entry, int(row[offset * clocks + clock])) if offset >= 0 else INFINITE

        return Built(read, sum(operations))

    def _table_bytes(self, place: Place, n: int, largest: int) -> int:
        if place != "middle":
            return self._kept_bytes(place, n, largest)
        return self._sizes.starts * (1 + subset_counts(n)[largest][0]) * self._passes.word_bytes
