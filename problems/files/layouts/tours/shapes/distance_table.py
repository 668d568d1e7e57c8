"""Cuts a square table of distances, and its cities' names, out of rows of cells."""

import math
import re
from collections.abc import Sequence
from typing import NamedTuple

from problems.builtin.tsp import require_few_cities
from problems.files.containers.rows import Row, is_counting, labels_in
from problems.files.layouts.tables.header_search import note_numbers_above
from problems.files.layouts.tables.squares import Corner, is_square_of_roads, names_at, rows_below
from problems.files.layouts.tables.unused_columns import note_unused, warn_of_constraints
from problems.files.request import Request
from problems.files.values import cells
from problems.support.errors import InputError, counted, listed, quoted

_SUMMARY = re.compile(
    r"(row |column |grand )?"
    r"(totals?|sums?|min|max|minimum|maximum|avg|average|mean|count|check|notes?|remarks?)"
)


class Square(NamedTuple):
    ids: list[str]
    # Each row holds just its distances, in the order of `ids`.
    rows: list[Row]


def labelled_square(rows: Sequence[Row], corner: Corner, request: Request, is_ragged: bool) -> Square:
    """`is_ragged` says that rows have only as many cells as were typed, as in a text file."""
    header, body, left = rows[corner.row], rows_below(rows, corner), max(0, corner.column) + 1
    across, down = _cities(*names_at(rows, corner), body, left)
    require_few_cities(len(across))
    _require_same(across, down, header)
    body = body[: len(down)]
    if is_ragged:
        _check_widths(body, left, len(down), len(header.cells) + (corner.column < 0))
    is_in_order = across == down
    place = {name: at for at, name in enumerate(across)}
    columns = [left + (at if is_in_order else place[name]) for at, name in enumerate(down)]
    note_numbers_above(rows[: corner.row], request)
    note_unused([text for text in header.texts[: max(0, corner.column)] if text], "tsp", request)
    warn_of_constraints(header.texts[left + len(down) :], "tsp", request)
    if any(row.filled for row in rows[corner.row + 1 + len(down) :]) or any(
        any(map(cells.is_numeric, row.cells[: left - 1]))
        or not all(map(cells.is_blank, row.cells[left + len(down) :]))
        for row in body
    ):
        request.assume(
            f"what stands beside or below the {counted(len(down), 'city')} from {header.place} is left out"
        )
    return Square(down, [Row(row.place, list(map(row.cell, columns))) for row in body])


def _is_summary(name: str) -> bool:
    return bool(_SUMMARY.fullmatch(name.casefold().strip(" :.")))


def _cities(
    across: list[str], down: list[str], body: Sequence[Row], left: int
) -> tuple[list[str], list[str]]:
    """The names without the totals and remarks that follow them. Other numbers there may be a city's."""

    def is_scratch(name: str, line: Sequence[object], others: list[str]) -> bool:
        if name not in others:
            return _is_summary(name) or 2 * sum(map(cells.is_numeric, line[: len(others)])) < len(others)
        # Someone may well be called Max.
        return _is_summary(name) and cells.label(line[others.index(name)]) != "0"

    columns, rows = list(across), list(down)
    while columns and is_scratch(columns[-1], [row.cell(left + len(columns) - 1) for row in body], down):
        columns.pop()
    while rows and is_scratch(
        rows[-1], [body[len(rows) - 1].cell(left + at) for at in range(len(across))], across
    ):
        rows.pop()
    return columns, rows


def _require_same(across: list[str], down: list[str], header: Row) -> None:
    """A name may repeat only if both sides have one order, which then tells the cities apart."""
    if down and across == down:
        return
    for names, what in ((across, "column"), (down, "row")):
        if len(set(names)) < len(names):
            twice = next(name for name in names if names.count(name) > 1)
            raise InputError(
                f"{header.place}: two {what}s are called {quoted(twice)}, and the rows and columns do not "
                "list the same names in the same order; rename one"
            )
    lacking = [
        f"{listed(odd, 4)} has a {has} but no {lacks}"
        for names, others, has, lacks in ((across, down, "column", "row"), (down, across, "row", "column"))
        if (odd := [name for name in names if name not in others])
    ]
    if lacking or not down:
        raise InputError(
            f"{header.place}: {', and '.join(lacking) or 'no city is named'}. Give each city the same name "
            "on both sides, and leave an empty row or column before anything that is no city"
        )


def _check_widths(body: Sequence[Row], left: int, n: int, header_width: int) -> None:
    """A cell too few or too many has shifted the rest of its row."""
    widths = [len(row.cells) - left for row in body]
    is_triangle = any(widths == list(range(first, first + n)) for first in (0, 1))
    for at, (row, width) in enumerate(zip(body, widths, strict=True)):
        is_short = width < n - (at == n - 1) and not is_triangle
        if is_short or (left + n >= header_width and cells.is_numeric(row.cell(left + n))):
            raise InputError(
                f"{row.place}: {counted(width, 'distance')}, but the header names {counted(n, 'city')}"
            )


def plain_square(header: Row | None, rows: Sequence[Row]) -> Square | None:
    """A table that is all distances, or has names on one side only. `header` may hold those names."""
    n, widths = len(rows), [len(row.cells) for row in rows]
    if n > 1 and max(widths) == len(rows[0].filled) == n - 1 and is_counting(rows[0].texts):
        return Square(rows[0].texts, list(rows[1:]))
    has_names_last = max(widths) == n + 1 and all(is_name(row.cell(n)) for row in rows)
    if has_names_last and is_square_of_roads([row.cells for row in rows]):
        names = labels_in(rows, n)
        is_in_order = not header or list(map(cells.label, header.filled))[:n] == names
        return Square(names, [Row(row.place, row.cells[:n]) for row in rows]) if is_in_order else None
    if max(widths) == n + 1:
        names = labels_in(rows, 0)
        square = Square(names, [Row(row.place, row.cells[1:]) for row in rows])
        are_names = all(map(is_name, names))
        if are_names and not header:
            return square
        is_labelled = are_names or (n > 3 and is_counting(names))
        return square if is_labelled and is_square_of_roads([row.cells for row in square.rows]) else None
    names = [str(city) for city in range(1, n + 1)]
    if header and len(header.filled) == n and all(map(is_name, header.filled)):
        is_list = n > 2 and len(set(filter(is_name, labels_in(rows, 0)))) > 1
        names = list(map(cells.label, header.filled))
        return Square(names, list(rows)) if max(widths) == n and not is_list else None
    is_triangle = (
        n > 2 and widths == list(range(1, n + 1)) and {row.texts[-1] for row in rows} <= {"0", "0.0"}
    )
    is_full = max(widths) == n and all(len(row.cells) >= n - (row is rows[-1]) for row in rows)
    return Square(names, list(rows)) if is_full or is_triangle else None


def wrapped_square(rows: Sequence[Row], count: int | None) -> Square | None:
    """A square that is written on one line, or on lines of any length."""
    stream = [cell for row in rows for cell in row.filled]
    n = count or math.isqrt(len(stream))
    if not count and len(stream) == n * n + 1 and cells.label(stream[0]) == str(n):
        stream = stream[1:]
    if len(stream) != n * n or len(rows[0].filled) == len(rows) == n:
        return None
    square = [stream[at : at + n] for at in range(0, n * n, n)]
    if not is_square_of_roads(square):
        return None
    return Square([str(city) for city in range(1, n + 1)], [Row(rows[0].place, row) for row in square])


def is_name(cell: object) -> bool:
    return not cells.is_numeric(cell) and not cells.means_nothing(cell)
