"""A tour's cities as JSON."""

from contextlib import suppress
from itertools import zip_longest
from typing import Any

from problems.builtin.tsp import require_few_cities
from problems.files.containers.rows import Row
from problems.files.layouts.jobs.setups import matrix_with_jobs
from problems.files.layouts.tables.headers import header_of
from problems.files.layouts.tables.unused_columns import note_unused, warn_of_keys
from problems.files.layouts.tours.building import distinct_cities, tour_instance
from problems.files.layouts.tours.city_table import announces_cities, read_cities
from problems.files.layouts.tours.shapes.huge_distances import without_huge
from problems.files.request import Request
from problems.files.values.cells import folded
from problems.instance import Instance
from problems.support.errors import InputError, quoted, require_choice

_DISTANCES = ("distances", "distance_matrix")
_CITIES = ("jobs", "cities")


def holds_cities(data: dict[str, Any], declared: str | None, request: Request) -> bool:
    if named := declared or request.problem:
        return named == "tsp"
    return any(key in data for key in _DISTANCES) or announces_cities(_as_rows(data), request)


def _as_rows(data: dict[str, Any]) -> list[Row]:
    """A list of objects, as a table under their keys."""
    cities = next((data[key] for key in _CITIES if key in data), None)
    if not isinstance(cities, list) or not cities or not all(isinstance(city, dict) for city in cities):
        return []
    keys = list(cities[0])
    table = [keys, *(list(map(city.get, keys)) for city in cities)]
    return [Row(f"city {at}", row) for at, row in enumerate(table)]


def _listing(data: dict[str, Any]) -> tuple[list[Row], list[str]]:
    """The cities as a table, and the keys that it is made from: objects, pairs, or one array a column."""
    points = data.get("coordinates")
    if isinstance(points, list) and points and all(isinstance(one, list) and len(one) == 2 for one in points):
        names = next(
            (data[key] for key in _CITIES if isinstance(data.get(key), list)), range(1, len(points) + 1)
        )
        arrays = {"id": [_name(city, at) for at, city in enumerate(names, 1)]}
        arrays |= {axis: [point[at] for point in points] for at, axis in enumerate("xy")}
        sources = ["coordinates"]
    elif rows := _as_rows(data):
        return rows, []
    else:
        arrays = {
            key: value for key, value in data.items() if isinstance(value, list) and not _is_square(value)
        }
        sources = list(arrays)
    require_few_cities(max(map(len, arrays.values()), default=0))
    table = [list(arrays), *zip_longest(*arrays.values())]
    return [Row(f"city {at}", row) for at, row in enumerate(table)] if arrays else [], sources


def _name(city: Any, position: int) -> Any:
    return city.get("id", city.get("name", position)) if isinstance(city, dict) else city


def tour_from_json(data: dict[str, Any], request: Request, name: str) -> Instance:
    """`data` has its keys in lower case."""
    squares = [key for key, value in data.items() if _is_square(value) and key != "coordinates"]
    key = next((key for key in _DISTANCES if key in data), None)
    if chosen := request.columns.get("distance"):
        choices = dict.fromkeys([*filter(None, [key]), *squares])
        key = require_choice("key in --column distance", folded(chosen), choices)
        request.heeded.add("columns")
    rows, sources = ([], []) if key else _listing(data)
    if key is None and len(squares) == 1 and not announces_cities(rows, request):
        request.assume(f"the distances are those under {quoted(key := squares[0])}")
    listed_under = next((key for key in _CITIES if key in data), None)
    used = {"problem", "name", key, listed_under, *(["coordinates"] if key else sources)}
    if data.get("precedence"):
        raise InputError("tsp takes no precedence constraints")
    for other in sorted(data.keys() - used):
        remedy = f"; --column distance={other} takes it" * (other in squares)
        request.assume(f"the key {quoted(other)} is not used{remedy}")
    # Another matrix of lengths is a choice, and no constraint.
    spare = sorted(data.keys() - used - ({"duration", "durations"} & set(squares)))
    warn_of_keys({other: data[other] for other in spare}, "tsp", request)
    if key is None:
        if not announces_cities(rows, request):
            raise InputError("'distances' is missing; it has one row for each city, with null for no road")
        return read_cities(rows, request, data.get("name", name))
    distances = data[key]
    cities = data.get(
        listed_under or "", range(1, len(distances) + 1) if isinstance(distances, list) else [1]
    )
    if not isinstance(cities, list | range):
        raise InputError(f"{listed_under!r} must be a list, not {quoted(cities)}")
    ids = [_name(city, at) for at, city in enumerate(cities, 1)]
    unused = sorted({field for city in cities if isinstance(city, dict) for field in city} - {"id", "name"})
    fields = {header_of(field).field for field in unused} - {None, "id"}
    if not request.problem and "p" in fields and len(fields) > 1:
        raise matrix_with_jobs(quoted(key))
    note_unused(unused, "tsp", request)
    require_few_cities(len(ids))
    if listed_under == "cities" and all(isinstance(city, str) for city in ids):
        ids = list(distinct_cities(ids, lambda a, b: False, request).values())
    if _is_square(distances):
        with suppress(TypeError):  # A list among the distances is for validation to name.
            distances = without_huge(distances, request)
    return tour_instance(ids, distances, data.get("name", name), data.get("coordinates"))


def _is_square(value: Any) -> bool:
    rows = value if isinstance(value, list) else []
    return bool(rows) and all(isinstance(row, list) and len(row) == len(rows) for row in rows)
