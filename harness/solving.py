"""The one entry point to every solver."""

import logging
from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext
from typing import Any

from harness.solve.result import Result
from harness.solve.task import MAX_SEED, Limits, Task
from problems.instance import Instance, require_instance
from problems.support.docstrings import with_help
from problems.support.errors import InputError, require_integer
from solvers.contract import Spread
from solvers.hybrid.option_help import ANY_PLAN, PAPERS_PLAN
from solvers.registry import Solver, solver_named


@with_help(any_plan=ANY_PLAN, papers_plan=PAPERS_PLAN)
def solve(
    instance: Instance,
    solver: str = "hybrid",
    *,
    seed: int = 0,
    threads: int | None = None,
    time_limit: float | str | None = None,
    memory_limit: int | str | None = None,
    progress: Callable[[float], None] | None = None,
    scheduler: str | None = None,
    **options: Any,
) -> Result:
    """Find the best order of one instance's jobs.

    A solver's first use compiles it, which takes up to half a minute and counts against no limit.

    Args:
        instance: The jobs, from `read`, `generate` or `Instance`.
        solver: "hybrid" simulates the quantum algorithm. "pruned" is the exact solver for practical use.
            "dpas" is dynamic programming across the subsets, the hybrid's baseline, and "buckets" is the same
            in less memory. The other exact ones are "dichotomic", "pareto", "ideals", "inclusion-exclusion",
            "brute-force", and with their extras installed "cp-sat" and "didp". `define_solver` adds more.
        seed: The seed of all randomness.
        threads: The default is every core.
        time_limit: In seconds, or as "2min" or "1h". The default is no limit.
        memory_limit: In bytes, or as "4GiB". The default is 80% of what is free.
        progress: It is called now and then with the share that is done, from 0 to 1.
        scheduler: For "buckets", the address of a Dask cluster over which to spread its pieces.
        **options: The keywords below. They are for the hybrid, unless they name another solver.

    Keyword Args:
        variant: "paper", the default, is the algorithm as printed. "tuned" has cheaper searches, and "lean"
            cheaper recurrences too. "dpas" takes "lean" as well.
        {any_plan}
        {papers_plan}
        backend: What plays the quantum computer. "counted", the default, samples each search's outcome and
            counts its queries. "qiskit" builds and simulates circuits.
        oracle: With "qiskit", "compiled", the default, runs the oracle's gates classically on every index,
            and "gates" simulates the whole circuit.
        table: The classical table is "built", or its entries are computed "on-demand". The default, "auto",
            builds an additive table that fits in memory.
        pinned: For "buckets", pin twice this many jobs, for less memory and more time. The default, "auto",
            chooses by the memory limit.

    Returns:
        A `Result`. A limit that was hit, or a problem that the solver does not take, is its `status`.

    Raises:
        InputError: An argument is not valid.
    """
    require_instance("solve", instance)
    chosen = solver_named(solver)
    limits = Limits.checked(threads, time_limit, memory_limit)
    seed = require_integer("seed", seed, 0, MAX_SEED)
    checked = chosen.checked_options(options)
    chosen.require_fit(checked, instance.n)
    with _cluster(scheduler, chosen, limits) as cluster:
        result = Task(instance, chosen.name, checked, seed, limits, cluster=cluster).run(progress)
    if result.status == "approximate" and result.is_of_rounded_numbers:
        logging.getLogger("qddpas").warning("%s: %s", instance.name or instance.problem, result.message)
    return result


def _cluster(address: str | None, solver: Solver, limits: Limits) -> AbstractContextManager[Spread | None]:
    if address is None:
        return nullcontext()
    if not solver.spreads:
        whose = "your own solver" if solver.plugin else solver.name
        raise InputError(
            f"--scheduler spreads one solve of the built-in buckets, and {whose} runs on one machine; to "
            "spread many runs, use qddpas bench"
        )
    from harness.sweep.dask.spread import spread_over

    return spread_over(address, limits)
