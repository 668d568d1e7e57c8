"""The least cost of each small set, at every start."""

from collections.abc import Callable, Collection
from functools import partial
from typing import Any

from problems.models import INFINITE
from problems.recurrences import Place, Subproblem
from solvers.host.compiled import Array
from solvers.hybrid.tables import TABLES
from solvers.hybrid.tables.base import Built
from solvers.hybrid.tables.rows import RowsTable
from solvers.kernels.dense.additive import AdditiveRows
from solvers.kernels.passes import Pass


@TABLES.add
class AdditiveTable(RowsTable):
    rows = AdditiveRows
    builds_by_default = True

    def _best(self, subproblem: Subproblem) -> tuple[int, Array]:
        return self._least_label(subproblem, (*subproblem.start, 0), coordinate=1)

    def _entry(self, rows: Any, subproblem: Subproblem) -> int:
        cost = int(rows.row(subproblem.jobs)[subproblem.start[0]])
        return cost if cost < rows.infinite else INFINITE

    def _build_middle(self, largest: int) -> Built:
        """One row holds every start. Rows of one entry would leave nothing to vectorise."""
        if self._sizes.times == 1:
            return self._build_end(self._passes.forward, range(1, largest + 1))
        rows = AdditiveRows(self._recurrence, (), largest, self._run)
        return Built(partial(self._entry, rows), rows.operations)

    def _build_first(self, largest: int) -> Built:
        return self._build_end(self._passes.forward, self._plan.sizes_read("first"))

    def _build_last(self, largest: int) -> Built:
        return self._build_end(self._passes.backward, self._plan.sizes_read("last"))

    def _build_end(self, direction: Callable[[Subproblem], Pass], sizes: Collection[int]) -> Built:
        one = direction(self._recurrence.whole(0)).with_arcs_turned()
        cost_of, operations = self._by_pass(one, sizes)
        return Built(lambda entry: cost if (cost := cost_of(entry)) < one.infinite else INFINITE, operations)

    def _table_bytes(self, place: Place, n: int, largest: int) -> int:
        if place == "middle":
            return self._dense_bytes(AdditiveRows, place, n, largest)
        return self._kept_bytes(place, n, largest)
