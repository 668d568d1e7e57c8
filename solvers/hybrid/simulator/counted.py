"""The counted backend: each Grover run is sampled from its exact distribution."""

from functools import partial
from typing import Any

from problems.recurrences import Recurrence, Subproblem
from solvers.hybrid.backend import BACKENDS
from solvers.hybrid.marked_sets import marked_sets_for
from solvers.hybrid.plan import Plan, Search
from solvers.hybrid.simulator.counted_oracles import CountedOracle, FallibleOracle
from solvers.hybrid.simulator.inner_success import InnerSuccess
from solvers.hybrid.tables import SubsetTable
from solvers.run import Run


def require_simulator_memory(recurrence: Recurrence, run: Run) -> int:
    """The bytes that the marked sets take, if they fit."""
    bytes_for = partial(marked_sets_for(recurrence, run).bytes_for, recurrence)
    run.require_memory(recurrence.dimensions.n, bytes_for)
    return bytes_for(recurrence.dimensions.n)


@BACKENDS.add
class CountedBackend:
    def __init__(self, recurrence: Recurrence, plan: Plan, table: SubsetTable, run: Run) -> None:
        self.reserved_bytes = require_simulator_memory(recurrence, run)
        self._sizes = recurrence.dimensions
        self._marked_sets = marked_sets_for(recurrence, run)(recurrence, run)
        amplifies = plan.top is not None and plan.top.rounds.amplifies_inner_errors
        self._inner_success = InnerSuccess(recurrence, self._marked_sets, run) if amplifies else None

    def oracle(self, search: Search, subproblem: Subproblem) -> CountedOracle:
        marked_set = self._marked_sets.of(subproblem, search.first, search.kind)
        boundary_shape = self._sizes.boundary_shape_in(search.size, search.first)
        if self._inner_success and search.rounds.amplifies_inner_errors:
            success = partial(self._inner_success.mean, search, subproblem, marked_set)
            return FallibleOracle(marked_set, search, subproblem.jobs, boundary_shape, success)
        return CountedOracle(marked_set, search, subproblem.jobs, boundary_shape)

    def counts(self) -> dict[str, Any]:
        return {}

    def options(self) -> dict[str, Any]:
        stated = {"marked_count": "estimated to 1%" if self._marked_sets.estimated else "exact"}
        return stated | ({"inner_success": self._inner_success.method} if self._inner_success else {})
