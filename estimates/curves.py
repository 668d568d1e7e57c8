"""Reference curves: the paper's claims and its rivals with every constant 1, as base-10 logarithms."""

import math
from typing import Any

from estimates.estimate import checked_sizes
from estimates.planning import planned_as
from estimates.recurrences import figures_for
from problems.instance import Instance
from problems.registry import problem_named
from solvers.hybrid.options import PlanOptions, checked_hybrid_options


def curves(
    problem: Instance | str,
    n: int | None = None,
    *,
    p_max: int | None = None,
    w_max: int | None = None,
    machines: int | None = None,
    **options: Any,
) -> dict[str, float]:
    """The base-10 logarithm of each reference curve that applies; arguments are those of `estimate`."""
    plan_options = PlanOptions.among(checked_hybrid_options(planned_as(options)[1]))
    name = problem.problem if isinstance(problem, Instance) else problem_named(problem).name
    # Rivals work on the original times, so nothing is rounded.
    sizes = checked_sizes(problem, n, None, p_max, w_max, machines)
    own = figures_for(sizes.dimensions.recurrence).curves(name, sizes, plan_options)
    return {"dpas": math.log10(sizes.dimensions.dpas_operations), **own}
