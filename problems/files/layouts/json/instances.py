"""Instances as JSON: one object, a list of them, one a line, or a bare list of jobs."""

from dataclasses import replace
from typing import Any

from problems.files.containers.content import Text
from problems.files.containers.json_syntax import json_values, looks_like_json
from problems.files.containers.rows import Row, filled_rows
from problems.files.layouts.jobs.columns.fields import read_headers
from problems.files.layouts.json.arrays import holds_arrays, is_matrix
from problems.files.layouts.json.cities import holds_cities, tour_from_json
from problems.files.layouts.json.jobs import jobs_from_json, jobs_key
from problems.files.layouts.layout import Layout
from problems.files.layouts.numbers.matrices import ORIENTATIONS
from problems.files.layouts.tours.city_table import read_cities
from problems.files.layouts.tours.shapes.coordinates import find_listing
from problems.files.request import Request
from problems.files.values.cells import folded
from problems.instance import Instance
from problems.registry import problem_named
from problems.support.errors import InputError, quoted
from problems.support.limits import MAX_CITIES, MAX_FILLED_ROWS, MAX_JOBS


class _JobCounter:
    """Refuses too long a list of jobs or cities while it is parsed, since parsing it all would take long."""

    def __init__(self, request: Request) -> None:
        self._request = request
        self._keys: set[str] = set()
        self._run = self._without_instance = 0

    def __call__(self, value: dict[str, Any]) -> dict[str, Any]:
        if value.keys() != self._keys:
            self._keys, self._run = set(value), 0
        self._run += 1
        # Whatever their keys, so many objects with no instance among them are too many jobs or cities.
        self._without_instance += 1
        if self._without_instance > MAX_FILLED_ROWS and self._is_whole_instance(value):
            self._without_instance = 0
        if self._without_instance > 2 * MAX_FILLED_ROWS:
            raise InputError(f"there are over {MAX_FILLED_ROWS:,} jobs; the limit is {MAX_JOBS:,}")
        if self._run == MAX_JOBS + 1 and not _is_instance(value, self._request):
            if any(header.field in ("p", "machine") for header in read_headers(list(value), self._request)):
                raise InputError(f"there are over {MAX_JOBS:,} jobs; the limit is {MAX_JOBS:,}")
            if find_listing([Row("city 0", list(value))], self._request):
                raise InputError(f"there are over {MAX_JOBS:,} cities; the limit is {MAX_CITIES:,}")
        return value

    def _is_whole_instance(self, value: dict[str, Any]) -> bool:
        has_parts = any(isinstance(item, list | dict) for item in value.values())
        return has_parts and _is_instance(value, self._request)


def _fits(text: Text, request: Request) -> bool:
    return request.format == "json" or (
        request.format in (None, *ORIENTATIONS) and looks_like_json(text.whole)
    )


def _read(text: Text, request: Request) -> list[Instance]:
    values = json_values(text.whole, _JobCounter(request))
    if len(values) == 1 and isinstance(values[0], list):
        if request.problem == "tsp" and all(isinstance(row, list) for row in values[0]):
            if len(values[0]) > 2 and all(len(row) == 2 for row in values[0]):
                points = [Row(f"city {at}", row) for at, row in enumerate(values[0], 1)]
                return [read_cities(filled_rows(points), request, request.stem)]
            return [tour_from_json({"distances": values[0]}, request, request.stem)]
        values = [{"p": values[0]}] if is_matrix(values[0]) else values[0]
    if not any(isinstance(value, dict) and _is_instance(value, request) for value in values[: MAX_JOBS + 1]):
        values = [{"jobs": values}]
    instances = []
    for number, value in enumerate(values, 1):
        try:
            instances.append(_instance(value, request, request.stem + f"-{number}" * (len(values) > 1)))
            request.hand_over(instances[-1])
        except InputError as error:
            raise InputError(f"instance {number}: {error}" if len(values) > 1 else str(error)) from None
    return instances


def _is_instance(value: dict[str, Any], request: Request) -> bool:
    """As against one job."""
    data = {folded(key): item for key, item in value.items()}
    arrays = [key for key, item in data.items() if isinstance(item, list)]
    return bool(
        {"jobs", "problem", "cities", "distances", "distance_matrix"} & data.keys()
        or jobs_key(data, request)
        or holds_arrays(data, request)
        or (request.problem == "tsp" and find_listing([Row("city 0", arrays)], request))
    )


def _instance(value: Any, request: Request, name: str) -> Instance:
    if not isinstance(value, dict):
        raise InputError(f"must be an object with 'problem' and 'jobs', not {quoted(value)}")
    data = {folded(key): item for key, item in value.items() if item is not None}
    declared = problem_named(data["problem"]).name if "problem" in data else None
    if declared and request.problem not in (None, declared):
        asked = problem_named(request.problem)
        if not (asked.plugin or asked.yields_name or problem_named(declared).yields_name):
            raise InputError(f"the file holds {declared}, but --problem says {request.problem}")
        request.assume(f"the file holds {declared}, and its jobs are read as {request.problem}")
        declared = None
    request = replace(request, problem=declared or request.problem)
    if holds_cities(data, declared, request):
        return tour_from_json(data, request, name)
    return jobs_from_json(data, declared, request, name)


LAYOUT = Layout(Text, ("json",), _fits, _read)
