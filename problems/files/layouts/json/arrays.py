"""JSON with one array a field, or with a matrix of times, turned into one object a job."""

import re
from typing import Any

from problems.files.layouts.jobs.columns.fields import DATE_FIELDS, read_headers
from problems.files.layouts.numbers.matrices import oriented
from problems.files.layouts.tables.headers import header_of
from problems.files.request import Request
from problems.files.values.cells import folded, is_numeric
from problems.support.errors import InputError, counted, listed, quoted
from problems.support.limits import MAX_COLUMNS, MAX_JOBS

_COUNT = r"(?:n|no|nr|nb|num|number)?(?:of)?{0}s?(?:count)?|{1}"
_COUNTS = {"job": re.compile(_COUNT.format("job", "n")), "machine": re.compile(_COUNT.format("machine", "m"))}


# Each array's key gives its field and its items.
Arrays = dict[str, tuple[str | None, list[Any]]]


def is_matrix(value: Any) -> bool:
    rows = value if isinstance(value, list) else []
    return bool(rows) and all(isinstance(row, list) and row and is_numeric(row[0]) for row in rows)


def _arrays(data: dict[str, Any], request: Request) -> Arrays:
    """pandas writes arrays as objects."""
    keys = [
        key for key, value in data.items() if isinstance(value, list | dict) and value and key != "precedence"
    ]
    headers = read_headers([_singular(key, request) for key in keys[:MAX_COLUMNS]], request)
    return {
        key: (header.field, list(data[key].values()) if isinstance(data[key], dict) else data[key])
        for key, header in zip(keys, headers, strict=False)
    }


def _singular(key: str, request: Request) -> str:
    """The name that one job would give its value in the array "ids" or "durations"."""
    is_kept = header_of(key).field or key in map(folded, request.columns.values())
    return key[:-1] if not is_kept and key.endswith("s") and header_of(key[:-1]).field else key


def holds_arrays(data: dict[str, Any], request: Request) -> bool:
    """One job of a flow shop has an array of times too, but no second field of that kind."""
    arrays = _arrays(data, request)
    fields = [field for field, _ in arrays.values() if field in ("p", "machine", "w", *DATE_FIELDS)]
    is_one_machine = request.problem not in (None, "flowshop") or any(f == "id" for f, _ in arrays.values())
    return len(fields) > (not is_one_machine) or any(
        is_matrix(items) and field not in ("predecessors", "successors") for field, items in arrays.values()
    )


def jobs_from_arrays(data: dict[str, Any], request: Request) -> tuple[list[dict[str, Any]], list[str]] | None:
    """The jobs, and the keys that they were made from; None if no array holds times."""
    arrays = _arrays(data, request)
    stated = {
        what: key
        for what, pattern in _COUNTS.items()
        for key, value in data.items()
        if pattern.fullmatch(header_of(key).name) and isinstance(value, int | list) and not is_matrix(value)
    }
    counts = {
        what: len(data[key]) if isinstance(data[key], list) else data[key] for what, key in stated.items()
    }
    times = _times_key(arrays)
    if times is None:
        return None
    columns = {key: items for key, (field, items) in arrays.items() if field}
    names = {key: _singular(key, request) for key in arrays}
    if is_matrix(arrays[times][1]):
        columns[times] = _by_job(times, arrays[times][1], counts, columns, request)
        names[times] = request.columns.get("p", "p")
        if not request.problem and not arrays[times][0]:
            request.assume(
                f"{quoted(times)} is read as a flow shop's times; if it holds a tour's coordinates or "
                "distances, give --problem tsp"
            )
    if (n := len(columns[times])) > MAX_JOBS:
        raise InputError(f"there are {n:,} jobs; the limit is {MAX_JOBS:,}")
    for key, items in columns.items():
        if len(items) != n:
            raise InputError(f"{quoted(key)} has {counted(len(items), 'value')}, but {quoted(times)} has {n}")
    if counts.get("job", n) != n:
        raise InputError(
            f"{quoted(stated['job'])} says {counted(counts['job'], 'job')}, but {quoted(times)} has {n}"
        )
    # An unknown array with a number for each job may be a field under another name, as a table's column may.
    unknown = ((key, items) for key, (field, items) in arrays.items() if not field)
    columns |= {key: items for key, items in unknown if len(items) == n and is_numeric(items[0])}
    for key, value in data.items():
        field = header_of(key).field
        if field in DATE_FIELDS and key not in arrays and all(other != field for other, _ in arrays.values()):
            request.assume(f"{quoted(key)} holds for every job")
            columns[key], names[key] = [value] * n, key
    jobs = [{names[key]: items[job] for key, items in columns.items()} for job in range(n)]
    if isinstance(data[times], dict) and not is_matrix(arrays[times][1]):
        known = [key for key in columns if key in arrays and arrays[key][0]]
        jobs = _with_keys_as_ids(jobs, known, data, arrays)
    # Only a matrix of times bears out a count of machines.
    heeded = [key for what, key in stated.items() if what == "job" or is_matrix(arrays[times][1])]
    return jobs, [*columns, *heeded]


def _times_key(arrays: Arrays) -> str | None:
    named = [key for key, (field, _) in arrays.items() if field in ("p", "machine")]
    matrices = [key for key, (field, items) in arrays.items() if field in (None, "id") and is_matrix(items)]
    if not named and len(matrices) > 1:
        raise InputError(f"any of {listed(matrices)} may hold the times; choose with --column p=NAME")
    return next(iter(named + matrices), None)


def _by_job(
    key: str, rows: list[Any], counts: dict[str, int], columns: dict[str, list[Any]], request: Request
) -> list[Any]:
    for number, row in enumerate(rows, 1):
        if len(row) != len(rows[0]):
            raise InputError(
                f"row {number} of {quoted(key)} has {counted(len(row), 'time')}, but row 1 has {len(rows[0])}"
            )
    shape = (len(rows), len(rows[0]))
    for what, count in counts.items():
        if count not in shape:
            raise InputError(
                f"the file states {counted(count, what)}, but {quoted(key)} has "
                f"{counted(shape[0], 'row')} of {shape[1]}"
            )
    n = counts.get("job") or next((len(items) for other, items in columns.items() if other != key), None)
    n = n or (sum(shape) - counts["machine"] if "machine" in counts else None)
    return oriented(rows, request.format or "", n if n in shape else len(rows), request, is_stated=n in shape)


def _with_keys_as_ids(
    jobs: list[dict[str, Any]], keys: list[str], data: dict[str, Any], arrays: Arrays
) -> list[dict[str, Any]]:
    """Objects such as {"A": 3, "B": 2} must list the same jobs in the same order."""
    first, *others = [key for key in keys if isinstance(data[key], dict)]
    for key in others:
        if list(data[key]) != list(data[first]):
            raise InputError(f"{quoted(key)} and {quoted(first)} must list the same jobs, in the same order")
    if any(field == "id" for field, _ in arrays.values()):
        return jobs
    return [{"id": name, **job} for name, job in zip(data[first], jobs, strict=True)]
