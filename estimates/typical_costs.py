"""The range of a user's own cost on typical jobs, from a sample. A table at n = 1,000 would be too slow."""

import statistics
from fractions import Fraction
from math import lcm
from typing import Any

from generators.registry import families_of, generate
from problems.errors import InputError, listed
from problems.numbers import Number
from problems.problem import Columns, Problem

_SAMPLED_ENDS = 32


def typical_cost_bound(problem: Problem, columns: Columns, horizon: int) -> int:
    """The sum of the jobs' ranges of cost, in whole units.

    A cost may be greatest with its due date early or late, so three dates are tried.
    """
    own, ranges, scale = _own_values(problem, len(columns["p"])), {}, 1
    alike = list(zip(*(columns[field] for field in ("p", "w", "r", "deadline")), strict=True))
    for kind in set(alike):
        standard = dict(zip(("p", "w", "r", "deadline"), kind, strict=True))
        first = standard["p"] + standard["r"] * ("r" in problem.fields)
        ends = {first + (horizon - first) * step // _SAMPLED_ENDS for step in range(_SAMPLED_ENDS + 1)}
        costs: set[Number] = {0}
        for due in (0, horizon // 2, horizon):
            values = {**standard, "d": due, **own}
            job = {"id": "1", **{field: values[field] for field in problem.fields}}
            costs |= {cost for end in ends if (cost := problem.job_cost(job, end)) is not None}
        ranges[kind], scale = max(costs) - min(costs), lcm(scale, *(cost.denominator for cost in costs))
    return int(scale * sum(ranges[kind] for kind in alike))


def _own_values(problem: Problem, n: int) -> dict[str, Any]:
    """Only a family knows what the user's own columns hold. Each gets its median there."""
    if not problem.own_fields:
        return {}
    names = [name for name, family in families_of(problem).items() if family.plugin]
    if not names:
        raise InputError(
            f"nothing says what is typical of {listed(problem.own_fields)} in {problem.name}; estimate an "
            "instance, or give the problem a family with define_family"
        )
    jobs = generate(problem, n, names[-1]).jobs
    columns = {field: [job[field] for job in jobs] for field in problem.own_fields}
    return {
        field: statistics.median_low(values)
        if all(isinstance(v, int | Fraction) for v in values)
        else values[0]
        for field, values in columns.items()
    }
