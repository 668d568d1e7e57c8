"""The rows of a table, from whatever kind of file."""

from collections.abc import Iterable, Sequence
from itertools import filterfalse
from typing import Any, NamedTuple

from problems.files.values import cells
from problems.files.values.durations import duration_of
from problems.support.errors import InputError, counted
from problems.support.limits import MAX_CITIES, MAX_COLUMNS, MAX_FILLED_ROWS, MAX_ROW_CELLS


class Row(NamedTuple):
    place: str
    cells: Sequence[Any]

    @property
    def number(self) -> int:
        return int(self.place.rpartition(" ")[2])

    def cell(self, column: int) -> Any:
        return self.cells[column] if column < len(self.cells) else None

    @property
    def texts(self) -> list[str]:
        return [cells.label(cell) for cell in self.cells]

    @property
    def filled(self) -> list[Any]:
        return [cell for cell in self.cells if not cells.is_blank(cell)]

    @property
    def first_filled(self) -> Any:
        return next(filterfalse(cells.is_blank, self.cells), None)

    def unlike_header(self, width: int) -> str:
        return f"{self.place}: {counted(len(self.cells), 'cell')}, but the header has {width}"

    @property
    def has_values(self) -> bool:
        return any(map(cells.is_numeric, self.cells)) or any(map(is_value, self.cells))


def labels_in(rows: Iterable[Row], column: int) -> list[str]:
    return [cells.label(row.cell(column)) for row in rows]


def is_counting(labels: Sequence[str]) -> bool:
    """Whether they run 0, 1, 2, ... or 1, 2, 3, ..."""
    return any(list(labels) == [str(first + at) for at in range(len(labels))] for first in (0, 1))


def is_value(cell: Any) -> bool:
    """A number, a length of time, or anything else that a header cannot be."""
    if isinstance(cell, str):
        return cells.is_numeric(cell) or any(duration_of(cell, mark) for mark in cells.DECIMAL_MARKS)
    return cell is not None


def filled_rows(rows: Iterable[Row], earlier: Sequence[Row] = ()) -> list[Row]:
    """The rows that hold anything, after the `earlier` ones, within the limits."""
    kept = list(earlier)
    for row in rows:
        if row.first_filled is None:
            continue
        if len(row.cells) > MAX_ROW_CELLS:
            require_few_columns(row, MAX_ROW_CELLS)
            row = Row(row.place, row.cells[:MAX_ROW_CELLS])
        kept.append(row)
        require_few_rows(len(kept))
    return kept


def require_few_rows(count: int) -> None:
    if count > MAX_FILLED_ROWS:
        raise InputError(f"more rows than the limit of {MAX_FILLED_ROWS:,}")


def require_few_columns(row: Row, most: int) -> None:
    if not all(map(cells.is_blank, row.cells[most:])):
        raise InputError(
            f"{row.place}: more columns than the limit of {MAX_COLUMNS:,}, "
            f"or of {MAX_CITIES:,} in a square table"
        )
