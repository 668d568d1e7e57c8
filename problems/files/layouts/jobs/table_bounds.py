"""Where each table of a sheet or a text file begins and ends."""

from collections.abc import Sequence
from itertools import pairwise, zip_longest
from typing import NamedTuple

from problems.files.containers.rows import Row, filled_rows, is_value
from problems.files.layouts.jobs.columns.fields import read_headers
from problems.files.layouts.jobs.columns.named_machines import has_one_row_a_stage, is_numbered_header
from problems.files.layouts.layout import Unsettled
from problems.files.layouts.tables.header_search import best_header
from problems.files.request import Request
from problems.files.values import cells
from problems.support.errors import listed
from problems.support.limits import MAX_MACHINES


class TableBounds(NamedTuple):
    above: list[Row]
    header: Row
    body: list[Row]


class NoHeader(Unsettled):
    """`columns` are the unknown headers that stand over numbers."""

    def __init__(self, columns: Sequence[str] = ()) -> None:
        remedy = "put a row such as id,p,w,d above the jobs"
        if columns:
            remedy = f"name its column among {listed(columns)} with --column p=NAME"
        if len(columns) > 1:
            remedy += ". If those are the stages of a flow shop, give --problem flowshop"
        super().__init__(f"found no header with a processing time (p, duration, M1, ...); {remedy}")
        self.columns = columns


def _known_fields(row: Row, request: Request) -> list[str]:
    """Those of a row's cells that are headers we know; none unless a processing time is among them."""
    texts = [cell for cell in row.cells if isinstance(cell, str)]
    texts = [text for text in texts if request.columns or not cells.is_numeric(text)]
    fields = [header.field for header in read_headers(texts, request) if header.field]
    # A job may be called "M1" or "P", but its row then holds numbers.
    is_job = len(fields) == 1 and row.has_values
    return fields if {"p", "machine"} & set(fields) and not is_job else []


def find_header(rows: Sequence[Row], request: Request) -> tuple[int, int]:
    """(how many of its cells we know, its index) for the likeliest header row; (0, 0) if there is none."""
    fields, index = best_header(rows, lambda index: _known_fields(rows[index], request))
    return len(fields), index


def find_unknown_header(rows: Sequence[Row]) -> tuple[list[str], int]:
    """The row of words that has the most numbers under it: those words, and its index."""

    def over_numbers(index: int) -> list[str]:
        row, below = rows[index], next((one for one in rows[index + 1 : index + 3] if one.has_values), None)
        if not below or (row.has_values and not is_numbered_header(row)):
            return []
        return [text for column, text in enumerate(row.texts) if text and is_value(below.cell(column))]

    return best_header(rows, over_numbers)


def transposed(rows: Sequence[Row]) -> list[Row]:
    if len(rows) > MAX_MACHINES + 1:
        return []
    columns = zip_longest(*(row.cells for row in rows))
    return filled_rows(Row(f"column {index}", column) for index, column in enumerate(columns, 1))


def find_tables(rows: list[Row], request: Request) -> list[TableBounds]:
    known, index = find_header(rows, request)
    if known < 2 and find_header(turned := transposed(rows), request)[0] > max(known, 1):
        request.assume("read with one column a job")
        rows, (known, index) = turned, find_header(turned, request)
    if known < 2 and request.problem == "flowshop" and (stages := find_unknown_header(rows))[0]:
        index = stages[1] if not known or len(stages[0]) > 1 else index
        if has_one_row_a_stage(rows[index]) and (turned := transposed(rows[index:])):
            request.assume("read with one column a job")
            rows, index = turned, 0
    elif not known:
        raise NoHeader(find_unknown_header(rows)[0])
    starts = _header_rows(rows, index, request)
    ends = [_first_title_row(rows, start, following) for start, following in pairwise(starts)]
    return [
        TableBounds(rows[top:start], rows[start], rows[start + 1 : end])
        for top, start, end in zip([0, *ends], starts, [*ends, len(rows)], strict=True)
    ]


def _header_rows(rows: list[Row], first: int, request: Request) -> list[int]:
    """One row for each table. Where headers follow each other with no job between, the best one counts."""
    words = [text.casefold() for text in rows[first].texts if text]
    is_numbered = is_numbered_header(rows[first])
    starts: list[int] = []
    best, has_jobs = 0, True
    for index, row in enumerate(rows):
        if index != first and row.has_values and not (is_numbered and row.texts == rows[first].texts):
            has_jobs = True
            continue
        known = len(_known_fields(row, request))
        if known < 2 and [text.casefold() for text in row.texts if text] != words:
            continue
        if has_jobs:
            starts.append(index)
        elif known > best or index == first:
            starts[-1] = index
        else:
            continue
        best, has_jobs = known, False
    return starts


def _first_title_row(rows: list[Row], start: int, following: int) -> int:
    """Rows with no number, or with one cell only, just above a header belong to its table."""
    width = len(rows[start].filled)
    while following - 1 > start + 1 and _is_title(rows[following - 1], width):
        following -= 1
    return following


def _is_title(row: Row, width: int) -> bool:
    return not any(map(cells.is_error, row.cells)) and not row.has_values and len(row.filled) < max(width, 2)
