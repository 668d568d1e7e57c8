"""Reference curves: the paper's claims and its baselines with every constant 1, as base-10 logarithms."""

import math
from typing import Any

from estimates.estimate import checked_workload
from estimates.inputs.recurrences import figures_for
from estimates.search.planning import planned_as
from estimates.text.argument_help import with_shared_help
from problems.instance import Instance
from solvers.hybrid.options import PlanOptions, checked_hybrid_options


@with_shared_help
def curves(
    problem: Instance | str,
    n: int | None = None,
    *,
    p_max: int | None = None,
    w_max: int | None = None,
    machines: int | None = None,
    **options: Any,
) -> dict[str, float]:
    """Count the operations that the paper claims, and those of its baselines, with every constant 1.

    Args:
        {subject}
        {numbers}
        **options: The keywords below.

    Keyword Args:
        {variant}
        {any_plan}
        {papers_plan}

    Returns:
        The base-10 logarithm of each count that applies, by its name, such as "dpas".
    """
    plan_options = PlanOptions.among(checked_hybrid_options(planned_as(options)[1]))
    # Baselines work on the original times, so nothing is rounded.
    definition, sizes, lean = checked_workload(problem, n, PlanOptions(), p_max, w_max, machines)
    counts = {"dpas": sizes} | ({} if lean == sizes else {"lean dpas": lean})
    own = figures_for(sizes.dimensions).curves(definition.name, sizes, plan_options)
    return {name: math.log10(one.dimensions.dpas_operations) for name, one in counts.items()} | own
