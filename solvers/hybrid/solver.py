"""The `hybrid` solver: make the plan, the table and the backend, run Q-DDPAS, and report its counts."""

from problems.instance import Instance
from solvers.contract import Outcome
from solvers.hybrid.algorithm import Hybrid
from solvers.hybrid.backend import BACKENDS
from solvers.hybrid.options import PlanOptions
from solvers.hybrid.plan import cheapest_plan
from solvers.hybrid.simulator.counted import require_simulator_memory
from solvers.hybrid.tables import table_for
from solvers.kernels.job_matrix import MAX_MASK_JOBS
from solvers.run import Run
from solvers.variant import chosen_recurrence

# A backend is imported only when it is chosen, since Qiskit takes a second to load.
_BACKEND_FILES = {"counted": "hybrid.simulator.counted", "qiskit": "circuits.backend"}


def solve(instance: Instance, run: Run) -> Outcome:
    options, plan_options = run.options, PlanOptions.among(run.options)
    exact, stated = chosen_recurrence(instance, options)
    recurrence = exact.rounded(plan_options.epsilon) if plan_options.epsilon else exact
    plan_options.require_fit(instance.n)
    if instance.n > MAX_MASK_JOBS:  # Refuse at once, without planning for a size that cannot run.
        require_simulator_memory(recurrence, run)
    plan = cheapest_plan(recurrence.dimensions, plan_options)
    make_backend = run.load(BACKENDS, _BACKEND_FILES[options["backend"]])

    # The backend refuses what is past its reach before the table is built.
    table = table_for(recurrence, plan, run)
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
        "table_operations": plan.table_operations_in(hybrid.searches),
        "table_seconds": table.seconds,
        **({} if plan_options.variant == "paper" else {"table_bytes": table.bytes(instance.n)}),
        "simulation_seconds": run.seconds - table.seconds,
        **backend.counts(),
    }
    chosen = {
        "levels": plan.levels,
        "table": table.mode,
        "plan": plan.to_dict(),
        **stated,
        **backend.options(),
    }
    if order is None:
        chance = f"{plan_options.failure:g}"
        message = f"no schedule found; if one exists, that happens with probability at most {chance}"
        return Outcome("infeasible", counts=counts, options=chosen, message=message)
    status = "approximate" if "epsilon" in options else "probable"
    return Outcome(status, order, hybrid.cost if recurrence is exact else None, counts, options=chosen)
