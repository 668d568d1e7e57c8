"""From rows of cells to instances: one for each table among them."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from itertools import repeat
from typing import Any

from problems.files.containers.content import Preview
from problems.files.containers.rows import Row, is_value, require_few_columns
from problems.files.layouts.jobs.columns.fields import (
    ColumnMap,
    defaults_for,
    map_columns,
    note_spare_columns,
    read_headers,
)
from problems.files.layouts.jobs.columns.named_machines import with_named_stages
from problems.files.layouts.jobs.columns.own import own_values
from problems.files.layouts.jobs.columns.particular import about_delivery, with_delivery_as_due_date
from problems.files.layouts.jobs.columns.times import read_times
from problems.files.layouts.jobs.columns.unit_rows import with_units
from problems.files.layouts.jobs.footers import job_rows
from problems.files.layouts.jobs.ids import id_columns, joined_ids, listed_arcs
from problems.files.layouts.jobs.operations import (
    has_one_row_an_operation,
    may_list_operations,
    one_row_a_job,
)
from problems.files.layouts.jobs.setups import refuse_matrix
from problems.files.layouts.jobs.table_bounds import TableBounds, find_header, find_tables
from problems.files.layouts.tables.header_search import note_numbers_above
from problems.files.layouts.tables.unused_columns import warn_of_settings
from problems.files.request import Request
from problems.files.values import cells
from problems.files.values.decimal_marks import decimal_mark
from problems.files.values.durations import amounts_in, fraction_of
from problems.instance import Instance
from problems.support.errors import InputError, quoted
from problems.support.limits import MAX_COLUMNS, MAX_JOB_ROWS, MAX_JOBS, MAX_MACHINES
from problems.validation import JobError


def read_tables(rows: list[Row], request: Request, name: str, delimiter: str | None = None) -> list[Instance]:
    """`delimiter` is None for a workbook, whose rows cannot be ragged."""
    tables = find_tables(rows, request)
    if len(tables) > 1 and not any(row.has_values for row in tables[-1].body):
        request.assume(f"the header on {tables.pop().header.place} has no jobs under it, and is left out")
    if len(tables) == 1:
        return [_read_table(tables[0], request, name, delimiter)]
    request.assume(
        f"there are {len(tables)} tables, and each is an instance; the second begins on "
        f"{tables[1].header.place}. If they are one table, delete the later headers"
    )
    return [
        _read_table(table, request, f"{name}-{number}", delimiter) for number, table in enumerate(tables, 1)
    ]


def refuse_too_many_jobs(preview: Preview, request: Request) -> None:
    known, index = find_header(preview.first_rows, request)
    if known < 2:
        return
    headers = read_headers(preview.first_rows[index].texts, request)
    machines = sum(header.field == "machine" for header in headers)
    if machines > MAX_MACHINES and request.problem in (None, "flowshop"):
        raise InputError(f"{preview.first_rows[index].place}: more machines than the limit of {MAX_MACHINES}")
    if preview.longest_run > MAX_JOB_ROWS and not may_list_operations(headers, request):
        raise InputError(f"more jobs than the limit of {MAX_JOBS:,}")


def _read_table(table: TableBounds, request: Request, name: str, delimiter: str | None) -> Instance:
    for row in (table.header, *table.body):
        if len(row.cells) > MAX_COLUMNS:
            require_few_columns(row, MAX_COLUMNS)
    texts = table.header.texts
    for cell in table.header.cells:
        cells.refuse_unsaved_formula(cell)
    headers = read_headers(texts, request)
    refuse_matrix(table, headers, request)
    note_numbers_above(table.above, request)
    headers, body = with_units(table, headers, request)
    is_long = has_one_row_an_operation(headers, body, request)
    if is_long:
        if delimiter:
            _check_widths(body, texts, 0)
        headers, body = one_row_a_job(headers, body, request)
    try:
        columns = map_columns(with_named_stages(headers, body, request), request)
    except InputError as error:
        raise type(error)(f"{table.header.place}: {error}") from None
    if not is_long:
        _check_title(table.above, columns)
        _find_unnamed_id(columns, body)
        body = job_rows(body, columns, request)
    if not body:
        raise InputError(f"{table.header.place}: the header has no jobs under it")
    if len(body) > MAX_JOBS:
        raise InputError(f"{body[MAX_JOBS].place}: more jobs than the limit of {MAX_JOBS:,}")
    _refuse_unreadable(body, columns)
    if delimiter and not is_long:
        _check_widths(body, texts, _cells_needed(body, columns))
    _note_unheaded(body, columns, request)
    remarks = [*table.above, *(row for row in table.body if len(row.filled) == 1)]
    warn_of_settings(remarks, columns.problem.name, request, max(1, len(columns.machines)))
    return instance_from_rows(body, columns, request, name, delimiter)


def _note_unheaded(body: list[Row], columns: ColumnMap, request: Request) -> None:
    headed = {column for column, header in enumerate(columns.headers) if header.text}
    unheaded = set(range(max(len(row.cells) for row in body))) - headed - {columns.fields.get("id")}
    for column in sorted(unheaded):
        if not all(cells.is_blank(row.cell(column)) for row in body):
            request.assume(f"column {column + 1} has no header, and is not used")


def instance_from_rows(
    rows: list[Row],
    columns: ColumnMap,
    request: Request,
    name: Any,
    delimiter: str | None = None,
    arcs: Any = None,
) -> Instance:
    """`arcs` is a JSON file's own precedence list; such a file's ids are kept to the letter."""
    plain = columns.own_as_written
    typed = [_numbers(rows, column, column in plain) for column in (*columns.numeric, *plain)]
    mark = decimal_mark(typed, request.decimal, request.assume, delimiter != ";")
    values, unit = read_times(rows, columns, mark, request)
    for column in columns.weights:
        weights = [row.cell(column) for row in rows]
        values[column] = [fraction_of(cell) or cells.number(cell, mark) for cell in weights]
    for column in plain:
        own = [row.cell(column) for row in rows]
        values[column] = own_values(own, columns.headers[column], mark, delimiter is None, request)
    pair = id_columns(rows, columns, request)
    note_spare_columns(columns, pair, request)
    ids = _ids(rows, pair, to_the_letter=arcs is not None)
    jobs = _jobs(ids, values, rows, columns, request)
    try:
        pairs = [*(arcs or []), *listed_arcs(rows, columns, ids, pair, request)]
        instance = Instance(columns.problem.name, jobs, pairs, name, unit=unit.in_full if unit else None)
    except JobError as error:
        place = rows[error.position].place
        raise InputError(f"{place}: {error}" if arcs is None else str(error)) from None
    request.hand_over(instance)
    return instance


def _jobs(
    ids: list[Any], values: dict[int, list[Any]], rows: list[Row], columns: ColumnMap, request: Request
) -> list[dict[str, Any]]:
    problem = columns.problem
    fields = {field: column for field, column in columns.fields.items() if column in values}
    defaults = {field: value for field, value in defaults_for(problem).items() if field not in fields}
    jobs = []
    for position, own in enumerate(ids):
        job = {"id": own, **defaults}
        for field, column in fields.items():
            if (value := values[column][position]) is cells.ABSENT:
                continue
            if field in problem.defaults and cells.is_blank(rows[position].cell(column)):
                value = problem.defaults[field]
                request.assume(
                    f"a blank in {quoted(columns.headers[column].text)} is read as {quoted(value)}"
                )
            job[field] = value
        if columns.machines:
            job["p"] = [values[column][position] for column in columns.machines]
        try:
            jobs.append(with_delivery_as_due_date(job) if columns.delivery else job)
        except InputError as error:
            raise InputError(f"{rows[position].place}: {error}") from None
    if columns.delivery:
        advice = "; if that column holds due dates, name it with --column d=NAME"
        request.assume(about_delivery("d" in fields) + advice * ("q" not in request.columns))
    return jobs


def _numbers(rows: Sequence[Row], column: int, is_own: bool) -> Iterator[tuple[str, Any]]:
    """What may show a decimal mark, with its place."""
    found = [row.cell(column) for row in rows]
    if all(isinstance(cell, str) and cell.isdecimal() for cell in found):
        return
    for row, cell in zip(rows, found, strict=True):
        if isinstance(cell, cells.Verbatim) and is_own:
            continue
        if cells.is_numeric(cell):
            yield row.place, cell
        else:
            yield from zip(repeat(row.place), cell if isinstance(cell, list) else amounts_in(cell) or [cell])


def _ids(rows: Sequence[Row], pair: list[int], to_the_letter: bool) -> list[Any]:
    if len(pair) > 1:
        return list(joined_ids(rows, pair))
    ids = []
    for position, row in enumerate(rows, 1):
        cell = row.cell(pair[0]) if pair and row.cell(pair[0]) is not cells.ABSENT else position
        ids.append(cell if to_the_letter and not isinstance(cell, Decimal) else cells.label(cell))
    return ids


def _find_unnamed_id(columns: ColumnMap, body: list[Row]) -> None:
    """A first column with no header holds the ids, as pandas writes them."""
    first_named = next(column for column, header in enumerate(columns.headers) if header.text)
    has_ids = body and first_named and not cells.is_blank(body[0].cell(first_named - 1))
    if has_ids and "id" not in columns.fields:
        columns.fields["id"] = first_named - 1


def _check_title(rows: list[Row], columns: ColumnMap) -> None:
    for row in rows:
        if len(columns.numeric) > 1 and all(cells.is_numeric(row.cell(column)) for column in columns.numeric):
            raise InputError(f"{row.place}: this looks like a job, but stands above the header")


def _refuse_unreadable(rows: list[Row], columns: ColumnMap) -> None:
    used, numeric = (*columns.fields.values(), *columns.machines), columns.numeric
    for row in rows:
        if cells.UnsavedFormula in map(type, row.cells):
            for column in used:
                cells.refuse_unsaved_formula(row.cell(column))
        numbers = list(map(row.cell, numeric))
        if all(map(cells.is_numeric, numbers)):
            continue
        has_numbers = any(map(is_value, numbers))
        for cell in numbers if has_numbers else row.cells:
            if cells.is_error(cell):
                raise InputError(
                    f"{row.place}: {cell.strip()} is a spreadsheet's error; mend its formula, or "
                    "delete the row"
                )
        if not has_numbers and len(row.filled) > 1 and row is not rows[-1] and _looks_like_header(row):
            raise InputError(
                f"{row.place}: {quoted(cells.label(row.filled[0]))} begins a row with no number in it. "
                "If another table begins here, move it to a file or sheet of its own"
            )


def _looks_like_header(row: Row) -> bool:
    return len(set(row.filled)) == len(row.filled) and not any(map(cells.means_nothing, row.filled))


def _cells_needed(rows: list[Row], columns: ColumnMap) -> int:
    """A row may stop short of remarks or predecessors. Any other difference may have shifted its values."""
    width = max(column for column, header in enumerate(columns.headers) if header.text) + 1
    numeric, arcs = set(columns.numeric), set(columns.arcs.values())
    return 1 + next(
        column
        for column in reversed(range(width))
        if column in numeric
        or (column not in arcs and any(cells.is_numeric(row.cell(column)) for row in rows))
    )


def _check_widths(rows: list[Row], texts: list[str], needed: int) -> None:
    for row in rows:
        if len(row.cells) < needed or any(map(str.strip, row.cells[len(texts) :])):
            raise InputError(row.unlike_header(len(texts)))
