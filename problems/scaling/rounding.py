"""Rounds decimals that are too long for a solver's integers, and bounds what that does to the objective."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import product
from typing import Any, NamedTuple

from problems.problem import Columns, Job, Problem, Restated
from problems.support.limits import MAX_DECIMALS
from problems.support.numbers import Number, common_unit

# A value has 15 digits, and its first may be this far behind the point.
_MOST_PLACES = MAX_DECIMALS + 15


class _Step(NamedTuple):
    """Values become multiples of `unit`, which moves each by at most `error`."""

    unit: Fraction
    error: Fraction


def rounded(
    problem: Problem, jobs: Sequence[Job], given: Columns, exact: Restated, limit: int
) -> Restated | None:
    """The model below the limit whose objective is nearest to the exact one's. Whole numbers never change."""
    if not (effect := problem.rounding_effect):
        return None
    lengths = [key for key in problem.extra_keys if key not in problem.drawing_keys]
    times = [job[field] for job in jobs for field in problem.fields if field != "w"]
    times += [given[key] for key in lengths]
    largest_cost = exact.model.magnitude * exact.cost_unit
    choices = sorted(
        (effect(jobs, time.error, weight.error), time.unit, weight.unit)
        for time, weight in product(_steps(times), _steps([job.get("w", 1) for job in jobs]))
        if (time.error or weight.error) and largest_cost < limit * time.unit * weight.unit
    )
    for error, time, weight in choices:
        coarse = [
            {field: _nearest(job[field], weight if field == "w" else time) for field in problem.fields}
            for job in jobs
        ]
        restated = problem.restated(coarse, {**given, **{key: _nearest(given[key], time) for key in lengths}})
        if restated.model.magnitude < limit:
            return restated._replace(error=error)
    return None


def _steps(values: Sequence[Any]) -> list[_Step]:
    """To leave the values alone, or to keep some number of places."""
    own = common_unit(_numbers(values))
    units = (Fraction(1, 10**places) for places in range(_MOST_PLACES + 1))
    coarser = [_Step(unit, unit / 2) for unit in units if unit > own]
    return [_Step(own, Fraction(0)), *coarser]


def _numbers(values: Sequence[Any]) -> Iterator[Number]:
    for value in values:
        if isinstance(value, tuple):
            yield from _numbers(value)
        elif value is not None:
            yield value


def _nearest(value: Any, unit: Fraction) -> Any:
    if isinstance(value, tuple):
        return tuple(_nearest(item, unit) for item in value)
    return value if value is None else round(value / unit) * unit
