"""The cells of a square table, as distances."""

import re
from collections.abc import Iterable, Sequence
from decimal import Decimal
from functools import partial
from itertools import combinations
from typing import Any

from problems.files.containers.rows import Row
from problems.files.layouts.tables.headers import header_of
from problems.files.layouts.tours.building import note_asymmetry
from problems.files.layouts.tours.shapes.huge_distances import without_huge
from problems.files.request import Request
from problems.files.values import cells
from problems.files.values.decimal_marks import decimal_mark
from problems.support.errors import InputError, counted, listed, quoted

_NO_ROAD = re.compile(r"\+?(inf|infinity|∞)|x|no road", re.IGNORECASE)
_LENGTH_UNIT = re.compile(
    r"(?<![^\W_])(km|m|mi|miles|(kilo)?met(re|er)s|ft|feet)(?=[)\]\s]*$)", re.IGNORECASE
)


def distances_in(
    square: Sequence[Row], ids: Sequence[str], request: Request, point_is_usual: bool
) -> list[list[Any]]:
    """Row i holds the cells from city i, in the order of `ids`."""
    others = [
        (row.place, cell)
        for a, row in enumerate(square)
        if not _is_whole(row.cells)
        for b, cell in enumerate(row.cells)
        if a != b
    ]
    require_one_unit(cell for _, cell in others)
    # One whole number tells the decimal mark as much as all of them do.
    others += [(row.place, "1") for row in square if len(row.cells) > 1 and _is_whole(row.cells)][:1]
    mark = decimal_mark([others], request.decimal, request.assume, point_is_usual)
    distances = [
        list(map(int, row.cells))
        if len(row.cells) == len(ids) and _is_whole(row.cells)
        else [0 if a == b else distance_in(row, b, ids[a], ids[b], mark) for b in range(len(ids))]
        for a, row in enumerate(square)
    ]
    _fill_triangle(square, distances, request)
    roads = [length for a, row in enumerate(distances) for b, length in enumerate(row) if a != b]
    if missing := roads.count(None):
        request.assume(f"a blank, a dash or -1 is read as no road, in {counted(missing, 'cell')}")
    if zeros := roads.count(0):
        request.assume(
            f"0 is read as a distance, in {counted(zeros, 'cell')}; if it means no road, leave it blank"
        )
    distances = without_huge(distances, request)
    note_asymmetry(ids, distances, request)
    return distances


def require_one_unit(lengths: Iterable[Any]) -> None:
    if len(units := {cell.unit for cell in lengths if isinstance(cell, cells.WithUnit)}) > 1:
        raise InputError(f"the distances are in {listed(sorted(units))}; write them all in one unit")


def unit_of(lengths: Iterable[Any], header: str = "") -> str | None:
    """What a workbook shows beside the first length, or what the header names."""
    first = next((cell for cell in lengths if not cells.means_nothing(cell)), None)
    if isinstance(first, cells.WithUnit):
        return first.unit
    if length := _LENGTH_UNIT.search(header):
        return length[0].lower()
    return time.in_full if (time := header_of(header).unit) else None


def _is_whole(row: Sequence[Any]) -> bool:
    """Whether all its cells are plain digits, which need no closer look."""
    return set(map(type, row)) == {str} and all(map(str.isdecimal, row)) and max(map(len, row)) < 40


def distance_in(row: Row, column: int, origin: str, target: str, mark: str) -> Any:
    cell = row.cell(column)
    cells.refuse_unsaved_formula(cell)
    if cells.means_nothing(cell) or (isinstance(cell, str) and _NO_ROAD.fullmatch(cell.strip())):
        return None
    number = cells.number(cell, mark)
    is_number = isinstance(number, int | float | Decimal) and not isinstance(number, bool)
    if is_number and (number >= 0 or number == -1):
        return None if number == -1 else number
    fault = "is negative, and only -1 stands for no road" if is_number else "is not a number"
    raise InputError(f"{row.place}: {quoted(cell)}, from {quoted(origin)} to {quoted(target)}, {fault}")


def _fill_triangle(square: Sequence[Row], distances: list[list[Any]], request: Request) -> None:
    """One triangle alone could hold no round trip, so it must stand for both."""
    cities = range(len(square))
    for name, order in (("upper", cities), ("lower", cities[::-1])):
        half = partial(combinations, order, 2)
        if not any(distances[b][a] for a, b in half()):
            continue
        if all(cells.means_nothing(square[a].cell(b)) for a, b in half()):
            request.assume(f"the {name} triangle is empty, so each road is as long both ways")
            for a, b in half():
                distances[a][b] = distances[b][a]
            return
        if len(square) > 3 and all(distances[a][b] == 0 for a, b in half()):
            raise InputError(
                f"the {name} triangle is all zeros. If each road is as long both ways, leave it blank; if "
                "the zeros are meant, give the instance as JSON"
            )
