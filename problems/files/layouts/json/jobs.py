"""The jobs of one JSON object, as an instance."""

import difflib
from collections.abc import Collection
from decimal import Decimal
from typing import Any

from problems.files.containers.rows import Row
from problems.files.layouts.jobs.columns.fields import map_columns, read_headers
from problems.files.layouts.jobs.job_table import instance_from_rows
from problems.files.layouts.jobs.setups import LEFT_OUT
from problems.files.layouts.json.arrays import is_matrix, jobs_from_arrays
from problems.files.layouts.tables.headers import Header
from problems.files.layouts.tables.unused_columns import warn_of_keys
from problems.files.request import Request
from problems.files.values.cells import ABSENT, folded
from problems.instance import Instance
from problems.support.errors import InputError, quoted, unknown
from problems.support.limits import MAX_COLUMNS, MAX_JOBS

_KEYS = ("problem", "name", "jobs", "precedence")


def jobs_key(data: dict[str, Any], request: Request) -> str | None:
    """The key of a list of jobs, whatever it is called."""
    if any(header.field == "p" for header in read_headers(list(data)[:MAX_COLUMNS], request)):
        return None
    for key, item in data.items():
        first = item[0] if isinstance(item, list) and item else None
        headers = read_headers(list(first)[:MAX_COLUMNS], request) if isinstance(first, dict) else []
        if any(header.field in ("p", "machine") for header in headers):
            return key
    return None


def jobs_from_json(data: dict[str, Any], declared: str | None, request: Request, name: str) -> Instance:
    """`data` has its keys in lower case, and `declared` is the problem that it names."""
    jobs, used = _jobs(data, request)
    _note_other_keys(data, used, jobs, request)
    arcs = data.get("precedence", [])
    if not isinstance(jobs, list) or not jobs:
        raise InputError("there are no jobs" if not jobs else f"'jobs' must be a list, not {quoted(jobs)}")
    if len(jobs) > MAX_JOBS:
        raise InputError(f"there are {len(jobs):,} jobs; the limit is {MAX_JOBS:,}")
    if not isinstance(arcs, list):
        raise InputError(f"'precedence' must be a list of [before, after] pairs, not {quoted(arcs)}")
    for number, job in enumerate(jobs, 1):
        if not isinstance(job, dict):
            raise InputError(f"job {number} must be an object, not {quoted(job)}")

    jobs = [{folded(key): cell for key, cell in job.items()} for job in jobs]
    keys = list(dict.fromkeys(key for job in jobs for key in job))
    if len(keys) > MAX_COLUMNS:
        raise InputError(f"the jobs have more keys than the limit of {MAX_COLUMNS:,}")
    headers = read_headers(keys, request)
    _refuse_stray_keys(jobs, headers)
    p_is_list = any(isinstance(jobs[0].get(h.text), list) for h in headers if h.field == "p")
    if "precedence" in data and not declared and all(header.field != "predecessors" for header in headers):
        headers += read_headers(["predecessors"], request)
    columns = map_columns(headers, request, declared, p_is_list)
    rows = [
        Row(f"job {number}", [job.get(h.text, ABSENT) for h in headers]) for number, job in enumerate(jobs, 1)
    ]
    times = rows[0].cells[columns.lengths[0]]
    machines = len(times) if isinstance(times, list) else len(columns.lengths)
    spare = {key: data[key] for key in sorted(data.keys() - {*_KEYS, *used})}
    warn_of_keys(spare, columns.problem.name, request, machines)
    own_name = name if "name" in used else data.get("name", name)
    return instance_from_rows(rows, columns, request, own_name, arcs=arcs)


def _jobs(data: dict[str, Any], request: Request) -> tuple[Any, Collection[str]]:
    """The list of jobs, and the keys that it was made from."""
    jobs = data.get("jobs")
    if isinstance(jobs, dict) and jobs and all(isinstance(job, dict) for job in jobs.values()):
        return [{"id": key, **job} for key, job in jobs.items()], ["jobs"]
    if isinstance(jobs, list) and any(isinstance(job, dict) for job in jobs):
        return jobs, ["jobs"]
    if key := jobs_key(data, request):
        request.assume(f"the jobs are those under {quoted(key)}")
        return data[key], [key]
    return jobs_from_arrays(data, request) or (jobs, ["jobs"])


def _note_other_keys(data: dict[str, Any], used: Collection[str], jobs: Any, request: Request) -> None:
    """An unknown key is passed over, unless it may be one of ours misspelt, or may hold constraints."""
    lacking = [key for key in _KEYS if key not in data and (key != "jobs" or not jobs)]
    for key in sorted(data.keys() - {*_KEYS, *used}):
        if difflib.get_close_matches(key[:100], lacking, 1, 0.75):
            raise unknown("key", key, _KEYS)
        if _may_be_arcs(data[key], jobs):
            raise InputError(
                f"the unknown key {quoted(key)} holds pairs of jobs. If they are precedence constraints, "
                "call it 'precedence' and write each as [before, after]; if not, take it out"
            )
        request.assume(f"the key {quoted(key)} is not used")
        if isinstance(jobs, list) and is_matrix(data[key]) and len(data[key][0]) >= len(jobs) > 1:
            request.ignore(f"the matrix {quoted(key)} {LEFT_OUT}")


def _may_be_arcs(value: Any, jobs: Any) -> bool:
    if not isinstance(value, list) or not value or not isinstance(jobs, list):
        return False
    values = (cell for job in jobs if isinstance(job, dict) for cell in job.values())
    names = {str(cell) for cell in (*values, *range(len(jobs) + 1)) if isinstance(cell, str | int)}
    pairs = [list(item.values()) if isinstance(item, dict) else item for item in value]
    return all(isinstance(pair, list) and len(pair) == 2 and set(map(str, pair)) <= names for pair in pairs)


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
