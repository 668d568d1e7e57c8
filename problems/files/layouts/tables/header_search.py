"""Finds a table's header among the first rows, whatever the layout takes for one."""

from collections.abc import Callable, Mapping, Sequence
from typing import TypeVar

from problems.files.containers.rows import Row
from problems.files.layouts.tables.headers import header_of
from problems.files.request import Request
from problems.files.values.cells import folded, is_numeric
from problems.support.errors import InputError, listed, quoted

HEADER_ROWS = 100
Found = TypeVar("Found")


def first_header(rows: Sequence[Row], find: Callable[[int], Found | None]) -> Found | None:
    """What `find` makes of the first row in which it sees a header. It is given the row's index."""
    return next(filter(None, map(find, range(min(len(rows), HEADER_ROWS)))), None)


def best_header(rows: Sequence[Row], names: Callable[[int], list[str]]) -> tuple[list[str], int]:
    """The most `names` that one row gives, and the index of the first such row."""
    found = [(names(index), index) for index in range(min(len(rows), HEADER_ROWS))]
    return max(found, key=lambda one: len(one[0]), default=([], 0))


def named_columns(row: Row, names: Mapping[str, str], request: Request) -> dict[str, int]:
    """The column of each field that a row names. --column wins, and then the earlier of a field's `names`."""
    words = [(column, text) for column, text in enumerate(row.texts) if text]
    words = [pair for pair in words if request.columns or not is_numeric(pair[1])]
    by_text = {folded(text): column for column, text in reversed(words)}
    by_name = {header_of(text).name: column for column, text in reversed(words)}
    columns = {}
    for field, known in names.items():
        chosen = folded(request.columns.get(field, ""))
        found = (
            [by_text.get(chosen)] if chosen else [by_name[name] for name in known.split() if name in by_name]
        )
        if found and found[0] is not None:
            columns[field] = found[0]
    return columns


def require_chosen_columns(columns: Mapping[str, int], texts: Sequence[str], request: Request) -> None:
    request.heeded.add("columns")
    for field, text in request.columns.items():
        if field not in columns:
            raise InputError(
                f"there is no column {quoted(text)} for {field}, among {listed(filter(None, texts))}"
            )


def note_numbers_above(above: Sequence[Row], request: Request) -> None:
    """A title may hold a number, but rows of them are a table of their own."""
    rows = [row for row in above if sum(map(is_numeric, row.cells)) > 1 or is_numeric(row.filled[-1])]
    if len(rows) > 1:
        request.assume(
            f"the numbers from {rows[0].place} to {rows[-1].place} stand above the table, and are left out"
        )
