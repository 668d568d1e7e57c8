"""Both backends on one oracle, side by side."""

from random import Random
from typing import Any

import numpy as np

from problems.instance import Instance
from problems.models import INFINITE
from problems.recurrences import recurrence_of
from problems.support.errors import InputError, require_choice, require_integer
from solvers.circuits.backend import QiskitBackend
from solvers.circuits.limits import SIMULATOR_LIMITS, require_within_limits
from solvers.hybrid.plan import make_plan
from solvers.hybrid.simulator.counted import CountedBackend
from solvers.hybrid.simulator.counted_oracles import hit_probability
from solvers.hybrid.tables import table_for
from solvers.run import Run


def hit_rates(
    instance: Instance,
    seed: int = 0,
    *,
    shots: int = 400,
    most_iterations: int = 12,
    oracle: str = "compiled",
) -> dict[str, Any]:
    """Both backends on the instance's top-level oracle, for 0 to `most_iterations` iterations.

    The threshold marks about the best twentieth of the splits. A scanned objective is set to what the jobs
    cost in the order given, and every split with a schedule is marked. `Recurrence.combine` judges a hit.
    """
    rng = Random(require_integer("seed", seed, 0))
    shots = require_integer("shots", shots, 1)
    most_iterations = require_integer("most_iterations", most_iterations, 0, 1_000)
    recurrence = recurrence_of(instance)
    if recurrence.dimensions.movable < 2:
        raise InputError(
            "one job is read from the table, so it has no oracle; a search needs two jobs to order"
        )
    whole = recurrence.as_given()
    with Run(seed, options={"oracle": require_choice("oracle", oracle, SIMULATOR_LIMITS)}) as run:
        require_within_limits(recurrence, oracle, run)
        plan = make_plan(recurrence.dimensions)
        top, table = plan.top, table_for(recurrence, plan, run)
        assert top
        circuit = QiskitBackend(recurrence, plan, table, run).oracle(top, whole)
        counted = CountedBackend(recurrence, plan, table, run).oracle(top, whole)
        splits = map(circuit.circuits.split_at, circuit.circuits.indices.tolist())
        values = {split: recurrence.combine(whole, split, table.read) for split in splits}
        threshold = INFINITE
        if top.kind == "minimum":
            threshold = min(INFINITE, sorted(values.values())[top.domain // 20] + 1)
        is_marked = np.array([value < threshold for value in values.values()])
        marked = int(is_marked.sum())

        def hits(backend: Any, iterations: int) -> int:
            return sum(values[backend.run(threshold, iterations, rng)] < threshold for _ in range(shots))

        rows = [
            {
                "iterations": iterations,
                "theory": hit_probability(marked, top.domain, iterations),
                "exact": float(circuit.probabilities(threshold, iterations)[is_marked].sum()),
                "qiskit_hits": hits(circuit, iterations),
                "counted_hits": hits(counted, iterations),
            }
            for iterations in range(most_iterations + 1)
        ]
    return {
        "problem": instance.problem,
        "instance": instance.name,
        "n": instance.n,
        "oracle": oracle,
        "domain": top.domain,
        "marked": marked,
        "threshold": None if threshold == INFINITE else threshold,
        "shots": shots,
        "rows": rows,
    }
