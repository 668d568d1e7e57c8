"""The range of a tabulated cost on typical jobs, from a sample. A table at n = 1,000 would be too slow."""

import statistics
from fractions import Fraction
from math import lcm
from typing import Any

from generators.registry import families_of, generate
from problems.problem import Columns, Problem
from problems.registry import lender_of
from problems.support.errors import InputError, listed
from problems.support.numbers import Number

_SAMPLED_ENDS = 32


def typical_cost_bound(problem: Problem, columns: Columns, horizon: int) -> int:
    """The total of the jobs' ranges of cost, in whole units.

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
            values = {**standard, **dict.fromkeys(problem.weights, standard["w"]), "d": due, **own}
            job = {"id": "1", **{field: values[field] for field in problem.fields}}
            costs |= {cost for end in ends if (cost := problem.job_cost(job, end)) is not None}
        ranges[kind], scale = max(costs) - min(costs), lcm(scale, *(cost.denominator for cost in costs))
    return int(scale * problem.total([ranges[kind] for kind in alike]))


def _own_values(problem: Problem, n: int) -> dict[str, Any]:
    """Each of the user's own columns gets its median in a family, or else its default."""
    if not problem.own_fields:
        return {}
    names = [name for name, family in families_of(problem).items() if family.plugin]
    if not names and (lender := lender_of(problem)) and set(problem.own_fields) <= set(lender.fields):
        names = list(families_of(lender))[:1]
    if not names and set(problem.own_fields) <= set(problem.defaults):
        return {field: problem.defaults[field] for field in problem.own_fields}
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
