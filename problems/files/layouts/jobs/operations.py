"""Flow shops with one row an operation, turned into one row a job."""

import re
from typing import Any

from problems.files.containers.rows import Row, labels_in
from problems.files.layouts.jobs.columns.fields import ColumnMap, field_columns, note_spare_columns
from problems.files.layouts.jobs.columns.named_machines import MACHINE_NAME, STAGE_NAME
from problems.files.layouts.jobs.footers import job_rows
from problems.files.layouts.jobs.ids import filled_down
from problems.files.layouts.tables.headers import Header
from problems.files.request import Request
from problems.files.values import cells
from problems.registry import PROBLEMS
from problems.support.errors import InputError, listed, quoted

Operations = dict[str, list[Row]]


def may_list_operations(headers: list[Header], request: Request) -> bool:
    """A flow shop with ids, and one column of times."""
    kinds = [header.field for header in headers]
    if kinds.count("p") != 1 or "id" not in kinds or "machine" in kinds:
        return False
    if request.problem:
        return request.problem == "flowshop"
    has_stages = bool(_named(headers, STAGE_NAME) + _named(headers, MACHINE_NAME))
    return has_stages and set(kinds) <= {"id", "p", "w", None}


def has_one_row_an_operation(headers: list[Header], body: list[Row], request: Request) -> bool:
    if not may_list_operations(headers, request):
        return False
    ids = filled_down(labels_in((row for row in body if row.has_values), field_columns(headers)["id"]))
    return len(set(ids)) < len(ids)


def one_row_a_job(headers: list[Header], body: list[Row], request: Request) -> tuple[list[Header], list[Row]]:
    fields = field_columns(headers)
    columns = ColumnMap(PROBLEMS["flowshop"], headers, {"id": fields["id"], "p": fields["p"]}, [])
    rows = job_rows(body, columns, request)
    jobs: Operations = {}
    for name, row in zip(filled_down(labels_in(rows, fields["id"])), rows, strict=True):
        jobs.setdefault(name, []).append(row)
    column = _stage_column(columns, jobs)
    _check_complete(jobs, column, headers[column])
    stages = _route(jobs, column, headers[column])
    others = [other for other in _named(headers, MACHINE_NAME) if other != column]
    for other in others:
        _check_one_machine_a_stage(rows, column, other)
    request.assume(f"read with one row an operation; the machines are {listed(stages, 20)}, in that order")
    note_spare_columns(columns, [column, *others], request)
    wide = []
    for name, operations in jobs.items():
        times = {cells.label(row.cell(column)): row.cell(fields["p"]) for row in operations}
        wide.append(Row(operations[0].place, [name, *(times[stage] for stage in stages)]))
    machines = [headers[fields["p"]]._replace(field="machine", machine=k) for k in range(1, len(stages) + 1)]
    return [headers[fields["id"]], *machines], wide


def _named(headers: list[Header], pattern: re.Pattern[str]) -> list[int]:
    return [column for column, header in enumerate(headers) if pattern.fullmatch(header.name)]


def _stage_column(columns: ColumnMap, jobs: Operations) -> int:
    """One in which every job has the same labels, each once. Headers only choose among several."""
    headers = columns.headers
    named = _named(headers, STAGE_NAME) + _named(headers, MACHINE_NAME)
    spare = [
        c for c, header in enumerate(headers) if header.field in (None, "id") and c != columns.fields["id"]
    ]
    for column in [*named, *spare]:
        routes = {tuple(sorted(labels_in(rows, column))) for rows in jobs.values()}
        if len(routes) == 1 and len(set(route := routes.pop())) == len(route):
            return column
    if not named:
        raise InputError(
            "ids repeat, as if each row were an operation, but no column gives each job the same stages; "
            "add one called stage"
        )
    return named[-1]


def _check_complete(jobs: Operations, column: int, header: Header) -> None:
    stages = list(dict.fromkeys(label for rows in jobs.values() for label in labels_in(rows, column)))
    for name, rows in jobs.items():
        seen = set()
        for row, label in zip(rows, labels_in(rows, column), strict=True):
            if not label or label in seen:
                fault = f"has {quoted(label)} twice" if label else f"has no {quoted(header.text)}"
                raise InputError(f"{row.place}: job {quoted(name)} {fault}")
            seen.add(label)
        if missing := [stage for stage in stages if stage and stage not in seen]:
            raise InputError(
                f"{rows[0].place}: job {quoted(name)} has no row for {quoted(missing[0])}; in a flow shop "
                "every job visits every machine, so add one, with a time of 0 if there is no work"
            )


def _route(jobs: Operations, column: int, header: Header) -> list[str]:
    """Numbered stages are taken by their numbers, and machines in the order of each job's rows."""
    (first, rows), *others = jobs.items()
    route = labels_in(rows, column)
    parts = [re.fullmatch(r"(\D*)(\d{1,9})", label) for label in route]
    numbers = {part[0]: int(part[2]) for part in parts if part}
    is_numbered = len(numbers) == len(route) and len({part[1] for part in parts if part}) == 1
    if is_numbered and not MACHINE_NAME.fullmatch(header.name):
        return sorted(route, key=numbers.__getitem__)
    for name, rows in others:
        if labels_in(rows, column) != route:
            raise InputError(
                f"{rows[0].place}: job {quoted(name)} lists its machines in another order than job "
                f"{quoted(first)}, as in a job shop; if this is a flow shop, sort each job's rows in the "
                "order of work"
            )
    return route


def _check_one_machine_a_stage(rows: list[Row], stage: int, machine: int) -> None:
    machines: dict[str, Any] = {}
    for row, name, label in zip(rows, labels_in(rows, stage), labels_in(rows, machine), strict=True):
        if machines.setdefault(name, label) != label:
            raise InputError(
                f"{row.place}: stage {quoted(name)} is on the machine {quoted(label)} here, but on "
                f"{quoted(machines[name])} above; a flow shop has one machine a stage, the same for every job"
            )
