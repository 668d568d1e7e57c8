"""Proofs that another run's schedule contradicts. It loads no library, so that a sweep can ask too."""

import logging
import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from problems.support.errors import counted, quoted


class Contradiction(NamedTuple):
    problem: str
    instance: str
    solver: str
    claims: str
    but: str
    found: str


def contradictions(runs: Sequence[Mapping[str, Any]], name: str = "solver") -> list[Contradiction]:
    """Optima, and then lower bounds, that some schedule beats. The key `name` holds a run's label."""
    best: dict[Any, tuple[float, str]] = defaultdict(lambda: (math.inf, ""))
    for run in runs:
        objective = run.get("objective")
        if isinstance(objective, int | float) and objective < best[run.get("digest")][0]:
            best[run.get("digest")] = (objective, run[name])
    # The hybrid's "infeasible" is only probable.
    proofs = [run for run in runs if run["status"] in ("optimal", "infeasible") and run["solver"] != "hybrid"]
    claims = [
        (run, "optimum", run.get("objective") if run["status"] == "optimal" else math.inf) for run in proofs
    ]
    claims += [(run, "lower bound", run.get("bound")) for run in runs]
    found = []
    for run, kind, value in claims:
        objective, label = best[run.get("digest")]
        if isinstance(value, int | float) and objective < value:
            said = "infeasible" if value == math.inf else f"{kind} {value}"
            found.append(
                Contradiction(run["problem"], run.get("instance", ""), run[name], said, label, str(objective))
            )
    return found


def warn_of(found: Sequence[Contradiction]) -> None:
    by_solver: dict[str, list[Contradiction]] = defaultdict(list)
    for one in found:
        by_solver[one.solver].append(one)
    for solver, own in by_solver.items():
        first = own[0]
        logging.getLogger("qddpas").warning(
            "%s is contradicted in %s. On %s it claims %s, but %s found %s",
            *(solver, counted(len(own), "run"), quoted(first.instance), first.claims, first.but, first.found),
        )
