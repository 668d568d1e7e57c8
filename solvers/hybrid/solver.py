"""The `hybrid` solver: make the plan, the table and the backend, run Q-DDPAS, and report its counts."""

import importlib
from typing import Any

from problems.instance import Instance
from problems.recurrences import recurrence_of
from solvers.compiled import MAX_MASK_JOBS
from solvers.contract import Outcome
from solvers.hybrid.algorithm import Hybrid
from solvers.hybrid.approximation import rounded_recurrence
from solvers.hybrid.counted import simulator_bytes
from solvers.hybrid.plan import make_plan
from solvers.hybrid.table import Table
from solvers.run import Run

# Imported when chosen: Qiskit takes a second to load.
_BACKENDS = {
    "counted": ("solvers.hybrid.counted", "CountedBackend"),
    "qiskit": ("solvers.hybrid.qiskit_backend", "QiskitBackend"),
}


def solve(instance: Instance, run: Run) -> Outcome:
    options = run.options
    recurrence = exact = recurrence_of(instance)
    if "epsilon" in options:
        recurrence = rounded_recurrence(exact, options["epsilon"])
    if instance.n > MAX_MASK_JOBS:  # Refuse at once, without planning for a size that cannot run.
        run.require_memory(instance.n, lambda n: simulator_bytes(recurrence, n))
    plan = make_plan(
        recurrence.dimensions, *(options[key] for key in ("levels", "failure", "budget", "scan"))
    )
    module, name = _BACKENDS[options["backend"]]
    with run.paused():
        make_backend = getattr(importlib.import_module(module), name)

    # The backend refuses what is past its reach before the table is built.
    table = Table(recurrence, plan, run)
    backend = make_backend(recurrence, plan, table, run)
    table.prepare(options["table"], reserved=getattr(backend, "reserved_bytes", 0))
    hybrid = Hybrid(recurrence, plan, table, backend, run)
    order = hybrid.best_order()

    counts = {
        "outer_queries": hybrid.outer_queries,
        "outer_queries_to_optimum": hybrid.outer_queries_to_optimum,
        "queries": hybrid.queries,
        "queries_ideal": hybrid.searches * plan.ideal_queries_per_step,
        "searches": hybrid.searches,
        "table_entries": plan.table_entries,
        "table_operations": plan.table_operations,
        "table_seconds": table.seconds,
        "simulation_seconds": run.seconds - table.seconds,
        **backend.counts(),
    }
    chosen: dict[str, Any] = {
        "levels": plan.levels,
        "table": table.mode,
        "plan": plan.to_dict(),
        **backend.options(),
    }
    if order is None:
        message = f"no schedule found; if one exists, that happens with probability at most {plan.failure:g}"
        return Outcome("infeasible", counts=counts, options=chosen, message=message)
    status = "approximate" if "epsilon" in options else "probable"
    return Outcome(status, order, hybrid.cost if recurrence is exact else None, counts, options=chosen)
