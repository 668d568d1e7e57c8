"""The travelling salesman, which in scheduling terms is the makespan with sequence-dependent set-ups."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

from problems.models import INFINITE, Model
from problems.models.tour import Tour
from problems.problem import Columns, Extras, Job, Problem, Restated, Watch
from problems.scaling.rounding_effects import of_tour
from problems.support.errors import InputError, counted, quoted
from problems.support.limits import MAX_CITIES, MAX_MAGNITUDE, MAX_VALUE
from problems.support.numbers import Number, as_printed, common_unit, exact, in_units, plain
from problems.validation import checked_value


@dataclass(frozen=True)
class Routing(Problem):
    """Its jobs are cities, with nothing but an id. An answer is a cycle, and not a list of ends."""

    extra_keys = ("distances", "coordinates")
    drawing_keys = ("coordinates",)
    items = "cities"
    picture = "tour"
    practical_solver = "cp-sat"

    def checked_extras(self, given: Extras, ids: Sequence[str]) -> Extras:
        require_few_cities(len(ids))
        if "distances" not in given:
            raise InputError("'distances' is missing; it has one row for each city, with null for no road")
        rows = _table("distances", given["distances"], ids, len(ids))
        distances = tuple(
            tuple(0 if a == b else _distance(value, a, b) for b, value in zip(ids, row, strict=True))
            for a, row in zip(ids, rows, strict=True)
        )
        if given.get("coordinates") is None:
            return {"distances": distances}
        rows = _table("coordinates", given["coordinates"], ids, 2)
        points = []
        for city, row in zip(ids, rows, strict=True):
            what = f"a coordinate of {quoted(city)}"
            points.append(tuple(checked_value(what, value, may_be_negative=True) for value in row))
        return {"distances": distances, "coordinates": tuple(points)}

    def arranged(self, order: Sequence[int]) -> Sequence[int]:
        first = order.index(0)
        return [*order[first:], *order[:first]]

    def objective(self, jobs: Sequence[Job], extras: Extras, order: Sequence[int]) -> Number | None:
        legs = _legs(extras, order)
        return None if None in legs else sum(legs)

    def steps(self, jobs: Sequence[Job], extras: Extras, order: Sequence[int]) -> list[dict[str, Any]]:
        rows, travelled = [], 0
        for (city, following), leg in zip(pairwise([*order, order[0]]), _legs(extras, order), strict=True):
            travelled += leg
            ends = {"id": jobs[city]["id"], "next": jobs[following]["id"]}
            rows.append({**ends, "distance": plain(leg), "total": plain(travelled)})
        return rows

    def typical_model(self, columns: Columns) -> Model:
        """Each city's longest road is twice the mean of the range, and no other road enters a size."""
        return Tour(tuple((2 * mean,) for mean in columns["p"]))

    def restated(self, jobs: Sequence[Job], given: Columns, watch: Watch | None = None) -> Restated:
        lengths = {value for row in given["distances"] for value in row} - {None}
        unit = common_unit(lengths)
        # A length past the limit must still be refused, and not pass for a missing road.
        whole = {None: INFINITE, **{length: in_units(length, unit) for length in lengths}}
        whole |= {length: MAX_MAGNITUDE for length in lengths if whole[length] == INFINITE}
        rows = (
            tuple(INFINITE if a == b and len(jobs) > 1 else whole[value] for b, value in enumerate(row))
            for a, row in enumerate(given["distances"])
        )
        return Restated(self.model({"distances": tuple(rows)}), unit)


def require_few_cities(count: int) -> None:
    if count > MAX_CITIES:
        raise InputError(f"there are {count:,} cities; the limit is {MAX_CITIES:,}")


def _legs(extras: Extras, order: Sequence[int]) -> list[Any]:
    return [extras["distances"][city][following] for city, following in pairwise([*order, order[0]])]


def _table(key: str, given: Any, ids: Sequence[str], width: int) -> Sequence[Sequence[Any]]:
    def listed(values: Any) -> Any:
        return as_printed(values).tolist() if hasattr(values, "tolist") else values

    rows = listed(given)
    if not isinstance(rows, list | tuple) or len(rows) != len(ids):
        found = counted(len(rows), "row") if isinstance(rows, list | tuple) else quoted(rows)
        raise InputError(f"{key!r} must have a row for each of {counted(len(ids), 'city')}, not {found}")
    rows = list(map(listed, rows))
    for name, row in zip(ids, rows, strict=True):
        if not isinstance(row, list | tuple) or len(row) != width:
            found = counted(len(row), "value") if isinstance(row, list | tuple) else quoted(row)
            raise InputError(
                f"the row of {quoted(name)} in {key!r} must have {counted(width, 'value')}, not {found}"
            )
    return rows


def _distance(value: Any, origin: str, target: str) -> Number | None:
    if value is None or (type(value) is int and 0 <= value <= MAX_VALUE):
        return value
    try:
        if (number := exact(value)) < 0:
            raise InputError(f"is {plain(number)}, and must not be negative; null stands for no road")
    except InputError as error:
        raise InputError(f"the distance from {quoted(origin)} to {quoted(target)} {error}") from None
    return number


PROBLEM = Routing(
    name="tsp",
    graham="1|sij|Cmax",
    title="travelling salesman",
    fields=(),
    recurrence="tour",
    job_cost=lambda job, end: 0,
    model=lambda given: Tour(given["distances"]),
    rounding_effect=of_tour,
)
