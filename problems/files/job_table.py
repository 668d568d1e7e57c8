"""From rows of cells to an instance: find the header, set aside what is no job, and read the rest."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from decimal import Decimal
from itertools import zip_longest
from typing import Any, NamedTuple

from problems.errors import InputError, quoted
from problems.files import cells
from problems.files.columns import ColumnMap, map_columns, read_headers
from problems.files.request import Request
from problems.instance import Instance
from problems.limits import MAX_COLUMNS, MAX_JOBS, MAX_MACHINES
from problems.numbers import exact
from problems.validation import JobError

HEADER_ROWS = 100
_SUMMARIES = {"total", "totals", "sum", "grand total", "subtotal", "average", "mean"}
# A key that a JSON job leaves out, as against one that it leaves empty.
ABSENT = object()


class Row(NamedTuple):
    place: str
    cells: Sequence[Any]


class NoHeader(InputError):
    def __init__(self) -> None:
        super().__init__(
            "found no header with a processing time (p, duration, M1, ...); name its column with "
            "--column p=NAME, or the layout with --format"
        )


def filled_rows(rows: Iterable[Row]) -> list[Row]:
    """The rows that hold anything, within the limits."""
    kept = []
    for row in rows:
        if all(map(cells.is_blank, row.cells)):
            continue
        if not all(map(cells.is_blank, row.cells[MAX_COLUMNS:])):
            raise InputError(f"{row.place}: more columns than the limit of {MAX_COLUMNS:,}")
        kept.append(Row(row.place, row.cells[:MAX_COLUMNS]))
        if len(kept) > MAX_JOBS + 2 * HEADER_ROWS:
            raise InputError(f"{row.place}: more jobs than the limit of {MAX_JOBS:,}")
    return kept


def find_header(rows: Sequence[Row], request: Request) -> tuple[int, int]:
    """(how many of its cells we know, its index) for the likeliest header row; (0, 0) if there is none."""
    best = (0, 0)
    for index, row in enumerate(rows[:HEADER_ROWS]):
        texts = [cell for cell in row.cells if isinstance(cell, str)]
        fields = [header.field for header in read_headers(texts, request) if header.field]
        # A job may be called "M1" or "P", but its row then holds numbers.
        is_job = len(fields) == 1 and any(map(cells.is_numeric, row.cells))
        if {"p", "machine"} & set(fields) and len(fields) > best[0] and not is_job:
            best = (len(fields), index)
    return best


def transposed(rows: Sequence[Row]) -> list[Row]:
    columns = zip_longest(*(row.cells for row in rows[: MAX_MACHINES + 1]))
    turned = filled_rows(Row(f"column {index}", column) for index, column in enumerate(columns, 1))
    return turned if len(rows) <= MAX_MACHINES + 1 else []


def read_table(rows: list[Row], request: Request, name: str, delimiter: str | None = None) -> Instance:
    """`delimiter` is None for a workbook, whose rows cannot be ragged."""
    known, index = find_header(rows, request)
    if known < 2 and find_header(turned := transposed(rows), request)[0] > max(known, 1):
        request.assume("read with one column a job")
        rows, (known, index) = turned, find_header(turned, request)
    if not known:
        raise NoHeader
    header, texts = rows[index], [cells.label(cell) for cell in rows[index].cells]
    body = [row for row in rows[index + 1 :] if [cells.label(cell) for cell in row.cells] != texts]
    try:
        columns = map_columns(read_headers(texts, request), request)
    except InputError as error:
        raise InputError(f"{header.place}: {error}") from None
    _check_title(rows[:index], columns)
    body = _without_footer(body, columns, request)
    if not body:
        raise InputError(f"{header.place}: the header has no jobs under it")
    if delimiter:
        _check_widths(body, texts, columns)
    first_named = next(column for column, text in enumerate(texts) if text)
    if "id" not in columns.fields and first_named and not cells.is_blank(_cell(body[0], first_named - 1)):
        columns.fields["id"] = first_named - 1
    for column, text in enumerate(texts):
        if not text and column != columns.fields.get("id") and not cells.is_blank(_cell(body[0], column)):
            request.assume(f"column {column + 1} has no header, and is not used")
    return instance_from_rows(body, columns, request, name, point_is_usual=delimiter != ";")


def instance_from_rows(
    rows: list[Row],
    columns: ColumnMap,
    request: Request,
    name: Any,
    point_is_usual: bool = True,
    arcs: Any = None,
) -> Instance:
    """`arcs` is a JSON file's own precedence list; such a file's ids are kept to the letter."""
    numeric = ((row.place, _cell(row, column)) for row in rows for column in columns.numeric)
    mark = request.decimal or cells.decimal_mark(numeric, point_is_usual)

    def value(row: Row, column: int) -> Any:
        number = cells.number(_cell(row, column), mark)
        with suppress(InputError):  # Validation words the fault, with its job.
            return exact(number) * columns.scales[column] if column in columns.scales else number
        return number

    jobs = []
    for position, row in enumerate(rows, 1):
        given = {
            field: column for field, column in columns.fields.items() if _cell(row, column) is not ABSENT
        }
        job = {field: value(row, given[field]) for field in columns.problem.fields if field in given}
        if columns.machines:
            job["p"] = [value(row, column) for column in columns.machines]
        named = _cell(row, given["id"]) if "id" in given else position
        job["id"] = cells.label(named) if arcs is None or isinstance(named, Decimal) else named
        jobs.append(job)
    ids = {str(job["id"]) for job in jobs}
    listed = []
    for field in columns.fields.keys() & {"predecessors", "successors"}:
        for job, row in zip(jobs, rows, strict=True):
            cell = _cell(row, columns.fields[field])
            for other in [] if cell is ABSENT else cells.labels(cell, ids):
                listed.append([other, job["id"]] if field == "predecessors" else [job["id"], other])
    try:
        return Instance(columns.problem.name, jobs, [*(arcs or []), *listed], name)
    except JobError as error:
        place = rows[error.position].place
        raise InputError(f"{place}: {error}" if arcs is None else str(error)) from None


def _cell(row: Row, column: int) -> Any:
    return row.cells[column] if column < len(row.cells) else None


def _check_title(rows: list[Row], columns: ColumnMap) -> None:
    for row in rows:
        if len(columns.numeric) > 1 and all(
            cells.is_numeric(_cell(row, column)) for column in columns.numeric
        ):
            raise InputError(f"{row.place}: this looks like a job, but stands above the header")


def _without_footer(rows: list[Row], columns: ColumnMap, request: Request) -> list[Row]:
    """Leave out comments, and totals or a remark under the table."""
    kept = []
    for row in rows:
        first = cells.label(next(cell for cell in row.cells if not cells.is_blank(cell)))
        has_numbers = any(cells.is_numeric(_cell(row, column)) for column in columns.numeric)
        if first.startswith("#") and not has_numbers:
            request.assume(f"{row.place} is a comment, and is left out")
        else:
            kept.append(row)
    while len(kept) > 1:
        filled = [cells.label(cell) for cell in kept[-1].cells if not cells.is_blank(cell)]
        is_remark = len(filled) == 1 and len(filled[0].split()) > 2
        if not is_remark and filled[0].lower().rstrip(":") not in _SUMMARIES:
            break
        request.assume(f"{kept.pop().place} ({quoted(filled[0])}) is no job, and is left out")
    return kept


def _check_widths(rows: list[Row], texts: list[str], columns: ColumnMap) -> None:
    """A row may stop short of remarks or predecessors. Any other difference may have shifted its values."""
    width = max(column for column, text in enumerate(texts) if text) + 1
    arcs = {columns.fields.get("predecessors"), columns.fields.get("successors")}
    needed = 1 + max(
        column
        for column in range(width)
        if column in columns.numeric
        or (column not in arcs and any(cells.is_numeric(_cell(r, column)) for r in rows))
    )
    for row in rows:
        if len(row.cells) < needed or not all(map(cells.is_blank, row.cells[len(texts) :])):
            raise InputError(f"{row.place}: {len(row.cells)} cells, but the header has {len(texts)}")
