"""Cells as people type them: numbers with either decimal mark, ids, and lists of ids."""

import json
import re
from collections.abc import Collection, Iterable
from contextlib import suppress
from decimal import Decimal, InvalidOperation
from typing import Any

from problems.errors import InputError, quoted

_GROUPING_SPACE = re.compile(r"(?<=\d)[ \u00a0\u202f\u2009'’](?=\d{3}(?!\d))")
_FORMULA_START = re.compile(r"'*\s*[=+\-@]|'*[\t\r]")
_SIGNS = str.maketrans("−－．，", "--.,")
_NO_JOBS = {"", "-", "–", "—", "none", "n/a", "na", "null", "nan"}


def _pattern(decimal: str, grouping: str) -> re.Pattern[str]:
    mark, group = re.escape(decimal), re.escape(grouping)
    whole = rf"\d+|[1-9]\d{{0,2}}(?:{group}\d{{3}})+"
    return re.compile(rf"[+-]?(?:(?:{whole})(?:{mark}\d*)?|{mark}\d+)(?:[eE][+-]?\d{{1,4}})?")


_NUMBER = {"point": _pattern(".", ","), "comma": _pattern(",", ".")}
DECIMAL_MARKS = tuple(_NUMBER)


def _tidy(text: str) -> str:
    return _GROUPING_SPACE.sub("", text.strip().removeprefix("'").translate(_SIGNS))


def is_blank(cell: Any) -> bool:
    return cell is None or (isinstance(cell, str) and not cell.strip())


def is_numeric(cell: Any) -> bool:
    if isinstance(cell, str):
        return any(pattern.fullmatch(_tidy(cell)) for pattern in _NUMBER.values())
    return isinstance(cell, int | float | Decimal)


def decimal_mark(cells: Iterable[tuple[str, Any]], point_is_usual: bool) -> str:
    """The mark that the (place, cell) pairs show. "1,234" shows none, nor does "1.234" among semicolons."""
    shown: dict[str, str] = {}
    doubt = None
    for place, cell in cells:
        if isinstance(cell, str) and ("," in cell or "." in cell):
            marks = [mark for mark, pattern in _NUMBER.items() if pattern.fullmatch(_tidy(cell))]
            if len(marks) == 1:
                shown.setdefault(marks[0], f"{quoted(cell)} ({place})")
            elif marks and not (point_is_usual and "." in cell):
                doubt = doubt or f"{place}: {quoted(cell)} may hold a decimal mark or a thousands separator"
    if len(shown) > 1:
        raise InputError(f"the numbers mix decimal marks: {shown['point']} and {shown['comma']}")
    if doubt and not shown:
        raise InputError(f"{doubt}; give --decimal point or --decimal comma")
    return next(iter(shown), "point")


def number(cell: Any, mark: str) -> Any:
    """A text cell's number. Anything else is passed on, for validation to name."""
    if isinstance(cell, list):
        return [number(item, mark) for item in cell]
    if is_blank(cell):
        return None
    if isinstance(cell, str) and _NUMBER[mark].fullmatch(text := _tidy(cell)):
        with suppress(InvalidOperation):
            return Decimal(
                text.replace(".", "").replace(",", ".") if mark == "comma" else text.replace(",", "")
            )
    return cell


def inert(text: str) -> str:
    """Text that a spreadsheet will not run as a formula. `label` undoes it."""
    return "'" + text if _FORMULA_START.match(text) else text


def label(cell: Any) -> str:
    """An id as it was typed. A workbook stores the id 7 as 7.0."""
    if isinstance(cell, float) and cell.is_integer():
        return str(int(cell))
    text = "" if cell is None else str(cell).strip()
    return text[1:] if text.startswith("'") and _FORMULA_START.match(text) else text


def labels(cell: Any, ids: Collection[str]) -> list[Any]:
    """The ids in a cell, parted by commas, semicolons, bars or spaces, or given as a JSON list."""
    if isinstance(cell, list):
        return cell
    text = label(cell)
    if text in ids:
        return [text]
    if text.lower() in _NO_JOBS:
        return []
    if text.startswith('["'):
        with suppress(ValueError, RecursionError):
            return json.loads(text)
    found = []
    for piece in map(str.strip, re.split(r"[,;|\n]", text.strip("[]{}()"))):
        found += (
            [piece]
            if piece in ids
            else [word if word in ids else word.strip("'\"") for word in piece.split()]
        )
    return found
