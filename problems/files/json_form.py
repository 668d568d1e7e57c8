"""Instances as JSON: one object, a list of them, one a line, or a bare list of jobs."""

import difflib
import json
import re
from decimal import Decimal
from typing import Any

from problems.errors import InputError, quoted, unknown
from problems.files.columns import map_columns, read_headers
from problems.files.headers import Header
from problems.files.job_table import ABSENT, Row, instance_from_rows
from problems.files.request import Request
from problems.instance import Instance
from problems.limits import MAX_COLUMNS, MAX_JOBS, MAX_NESTING
from problems.registry import problem_named

_KEYS = ("problem", "name", "jobs", "precedence")
_STRING_OR_BRACKET = re.compile(r'"(?:[^"\\]++|\\.)*+"?|[\[\]{}]', re.DOTALL)
_SPACE = re.compile(r"\s*")


def read_json(text: str, request: Request) -> list[Instance]:
    _check_nesting(text)
    values = _values(text)
    if len(values) == 1 and isinstance(values[0], list):
        values = values[0]
    if not any(
        isinstance(value, dict) and {"jobs", "problem"} & set(map(_folded, value)) for value in values
    ):
        values = [{"jobs": values}]
    instances = []
    for number, value in enumerate(values, 1):
        try:
            instances.append(
                _instance(value, request, request.stem + (f"-{number}" if len(values) > 1 else ""))
            )
        except InputError as error:
            raise InputError(f"instance {number}: {error}" if len(values) > 1 else str(error)) from None
    return instances


def _folded(key: str) -> str:
    return key.strip().casefold()


def _check_nesting(text: str) -> None:
    depth = 0
    for token in _STRING_OR_BRACKET.finditer(text):
        depth += (token[0] in "[{") - (token[0] in "]}")
        if depth > MAX_NESTING:
            line = text.count("\n", 0, token.start()) + 1
            raise InputError(f"line {line}: nested deeper than the limit of {MAX_NESTING}")


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    found: dict[str, Any] = {}
    for key, value in pairs:
        if _folded(key) in found:
            raise InputError(f"the key {quoted(key)} stands twice in one object")
        found[_folded(key)] = (key, value)
    return dict(found.values())


def _values(text: str) -> list[Any]:
    decoder, values, position = json.JSONDecoder(parse_float=Decimal, object_pairs_hook=_object), [], 0
    while (space := _SPACE.match(text, position)) and space.end() < len(text):
        try:
            value, position = decoder.raw_decode(text, space.end())
        except json.JSONDecodeError as error:
            raise InputError(
                f"line {error.lineno}, column {error.colno}: not valid JSON: {error.msg}"
            ) from None
        except InputError:
            raise
        except (ValueError, ArithmeticError):
            raise InputError("a number has too many digits; the limit is 1e+18") from None
        values.append(value)
    return values


def _instance(value: Any, request: Request, name: str) -> Instance:
    if not isinstance(value, dict):
        raise InputError(f"must be an object with 'problem' and 'jobs', not {quoted(value)}")
    data = {_folded(key): item for key, item in value.items() if item is not None}
    for key in sorted(data.keys() - _KEYS):
        # A list under an unknown key may be constraints, which must not be dropped.
        if isinstance(data[key], list) or difflib.get_close_matches(key[:100], _KEYS, 1, 0.75):
            raise unknown("key", key, _KEYS)
        request.assume(f"the key {quoted(key)} is not used")
    declared = problem_named(data["problem"]).name if "problem" in data else None
    if declared and request.problem not in (None, declared):
        raise InputError(f"the file holds {declared}, but --problem says {request.problem}")
    jobs, arcs = data.get("jobs"), data.get("precedence", [])
    if not isinstance(jobs, list) or not jobs:
        raise InputError("there are no jobs" if not jobs else f"'jobs' must be a list, not {quoted(jobs)}")
    if len(jobs) > MAX_JOBS:
        raise InputError(f"there are {len(jobs):,} jobs; the limit is {MAX_JOBS:,}")
    if not isinstance(arcs, list):
        raise InputError(f"'precedence' must be a list of [before, after] pairs, not {quoted(arcs)}")
    for number, job in enumerate(jobs, 1):
        if not isinstance(job, dict):
            raise InputError(f"job {number} must be an object, not {quoted(job)}")

    jobs = [{_folded(key): cell for key, cell in job.items()} for job in jobs]
    keys = list(dict.fromkeys(key for job in jobs for key in job))
    if len(keys) > MAX_COLUMNS:
        raise InputError(f"the jobs have more keys than the limit of {MAX_COLUMNS:,}")
    headers = read_headers(keys, request)
    _refuse_stray_keys(jobs, headers)
    listed = any(isinstance(jobs[0].get(h.text), list) for h in headers if h.field == "p")
    if "precedence" in data and not declared and all(header.field != "predecessors" for header in headers):
        headers += read_headers(["predecessors"], request)
    columns = map_columns(headers, request, declared, listed)
    rows = [
        Row(f"job {number}", [job.get(h.text, ABSENT) for h in headers]) for number, job in enumerate(jobs, 1)
    ]
    return instance_from_rows(rows, columns, request, data.get("name", name), arcs=arcs)


def _refuse_stray_keys(jobs: list[dict[str, Any]], headers: list[Header]) -> None:
    """A job with no weight, and a number under a key that the weighted jobs lack, has misspelt it."""
    weights = {header.text for header in headers if header.field == "w"}
    usual = {key for job in jobs if job.keys() & weights for key in job}
    for number, job in enumerate(jobs if usual else [], 1):
        for key in () if job.keys() & weights else job.keys() - usual:
            if isinstance(job[key], int | Decimal):
                raise InputError(
                    f"job {number} has no {min(weights)!r}, but has the unknown key {quoted(key)}"
                )
