"""Units that stand outside the header: in a row under or over it, or in a column of their own."""

import re
from typing import Any

from problems.files.containers.rows import Row, labels_in
from problems.files.layouts.jobs.columns.fields import DATE_FIELDS
from problems.files.layouts.jobs.table_bounds import TableBounds
from problems.files.layouts.tables.headers import Header, header_of, with_remark
from problems.files.request import Request
from problems.files.values import cells
from problems.files.values.time_units import unit_named

_TIME_FIELDS = ("q", "p", "machine", *DATE_FIELDS)


def with_units(table: TableBounds, headers: list[Header], request: Request) -> tuple[list[Header], list[Row]]:
    """The headers with those units, and the body without its row of units."""
    body = table.body
    if len(body) > 1 and _is_unit_row(body[0], headers):
        request.assume(f"{body[0].place} belongs to the header")
        headers = [_with_cell(header, body[0].cell(column)) for column, header in enumerate(headers)]
        body = body[1:]
    if table.above and not table.above[-1].has_values:
        headers = _with_row_above(table.above[-1], headers)
    for column in range(1, len(headers)):
        left = headers[column - 1]
        if left.field in _TIME_FIELDS and not left.unit and _is_unit_column(headers[column], column, body):
            request.assume(f"column {column + 1} gives the unit of each value to its left")
            body = [_joined(row, column) for row in body]
    return headers, body


def _with_cell(header: Header, cell: Any) -> Header:
    text = cells.label(cell).casefold()
    if cells.means_nothing(text.strip("()[]")) or text == header.text.casefold():
        return header
    for remark in re.split("[,;()]", re.sub(r"^\[(.*)\]$", r"\1", text)):
        header = with_remark(header, remark.strip()) if remark.strip() else header
    return header


def _is_unit_row(row: Row, headers: list[Header]) -> bool:
    """No job can be meant if it has no number, and gives a unit or a symbol, or has no id either."""
    if row.has_values or any(map(cells.is_error, row.cells)):
        return False
    for column, header in enumerate(headers):
        found = _with_cell(Header("", "", header.field), row.cell(column))
        is_header = header.field and header_of(cells.label(row.cell(column))).field == header.field
        if header.field != "id" and (found.unit or found.symbol or found.date_order or is_header):
            return True
    return all(cells.means_nothing(text.strip("()[]")) or not re.search(r"\w", text) for text in row.texts)


def _with_row_above(row: Row, headers: list[Header]) -> list[Header]:
    """A lone cell at the left is a title, and says nothing of one column."""
    if len(row.filled) == 1 and not cells.is_blank(row.cell(0)):
        return headers
    result = []
    for column, header in enumerate(headers):
        text = cells.label(row.cell(column))
        unit = header_of(text).unit or unit_named(text.strip("()[]"))
        is_unit = header.field in _TIME_FIELDS and unit and not re.search(r"\d", unit.name)
        result.append(header._replace(unit=header.unit or unit) if is_unit else header)
    return result


def _is_unit_column(header: Header, column: int, body: list[Row]) -> bool:
    texts = set(labels_in(body, column)) - {""}
    # Single letters may be codes of anything, unless the header calls them units.
    is_named = "unit" in header.name or header.name == "uom"
    return (
        header.field is None
        and bool(texts)
        and all(unit_named(text) and not re.search(r"\d", text) for text in texts)
        and (is_named or (not header.text and max(map(len, texts)) > 1))
    )


def _joined(row: Row, column: int) -> Row:
    value, unit = row.cell(column - 1), cells.label(row.cell(column))
    if not unit or not cells.is_numeric(value):
        return row
    joined = cells.WithUnit(value, unit) if isinstance(value, int | float) else f"{cells.label(value)} {unit}"
    return Row(row.place, [*row.cells[: column - 1], joined, *row.cells[column:]])
