"""Cells as people type them: numbers with either decimal mark, ids, and lists of ids."""

import json
import re
from collections.abc import Collection
from contextlib import suppress
from dataclasses import dataclass
from decimal import Decimal, InvalidOperation
from typing import Any

from problems.support.errors import InputError

_GROUPING_SPACE = re.compile(r"(?<=\d)[ \u00a0\u202f\u2009'’](?=\d{3}(?!\d))")
_FORMULA_START = re.compile(r"'*\s*[=+\-@]|'*[\t\r]")
_PLAIN_DECIMAL = re.compile(r"-?\d+\.\d+")
_SIGNS = str.maketrans("−－．，", "--.,")
_NOTHING = {"", "-", "--", "–", "—", "none", "n/a", "na", "null", "nan"}
# Spreadsheets translate their errors, but keep the shape: #REF!, #NAME?, #N/A, #BEZUG!, #NV.
_ERROR = re.compile(r"#[¡¿]?[^\sa-z]+[!?]|#\w/\w|#NV|#GETTING_DATA|Err:\d{3}")
# This marks a key that a JSON object leaves out, as against one that it leaves empty.
ABSENT = object()


@dataclass(frozen=True)
class UnsavedFormula:
    """A workbook's cell whose formula no spreadsheet has calculated."""

    address: str
    formula: str

    def __str__(self) -> str:
        return "=" + self.formula

    @property
    def summarises_its_column(self) -> bool:
        cell = rf"\$?{self.address.rstrip('0123456789')}\$?\d+"
        return bool(re.fullmatch(rf"[A-Z.]+\((\d+,)?{cell}:{cell}\)", self.formula.replace(" ", "").upper()))


def refuse_unsaved_formula(cell: Any) -> None:
    if isinstance(cell, UnsavedFormula):
        raise InputError(
            f"cell {cell.address}: its formula has no calculated value; open the file in a spreadsheet, "
            "recalculate it (Ctrl+Alt+F9 in Excel, Ctrl+Shift+F9 in LibreOffice) and save it"
        )


@dataclass(frozen=True)
class WithUnit:
    """A workbook's number whose format shows a word beside it."""

    value: int | float
    unit: str

    def __str__(self) -> str:
        return label(self.value)


class Verbatim(str):
    """Text that is known to be text, to the letter."""


def _pattern(decimal: str, grouping: str) -> re.Pattern[str]:
    mark, group = re.escape(decimal), re.escape(grouping)
    whole = rf"\d+|[1-9]\d{{0,2}}(?:{group}\d{{3}})+"
    return re.compile(rf"[+-]?(?:(?:{whole})(?:{mark}\d*)?|{mark}\d+)(?:[eE][+-]?\d{{1,4}})?")


_NUMBER = {"point": _pattern(".", ","), "comma": _pattern(",", ".")}
DECIMAL_MARKS = tuple(_NUMBER)


def _tidy(text: str) -> str:
    text = text.strip().removeprefix("'")
    if text.isascii() and " " not in text and "'" not in text:
        return text
    return _GROUPING_SPACE.sub("", text.translate(_SIGNS))


def is_blank(cell: Any) -> bool:
    return cell is None or (isinstance(cell, str) and not cell.strip())


def folded(name: str) -> str:
    """A header or a key, as it is compared."""
    return name.strip().casefold()


def means_nothing(cell: Any) -> bool:
    """Blank, or a dash or a word that people type for "none"."""
    return cell is None or (isinstance(cell, str) and cell.strip().lower() in _NOTHING)


def is_error(cell: Any) -> bool:
    return isinstance(cell, str) and bool(_ERROR.fullmatch(cell.strip()))


def marks_of(text: str) -> list[str]:
    """The decimal marks under which the text is a number."""
    if _PLAIN_DECIMAL.fullmatch(text) and text[-4:-3] != ".":
        return ["point"]
    tidy = _tidy(text)
    return [mark for mark, pattern in _NUMBER.items() if pattern.fullmatch(tidy)]


def is_numeric(cell: Any) -> bool:
    if isinstance(cell, str):
        if cell.isdecimal() or cell[:1].isalpha():
            return cell.isdecimal()
        return bool(_PLAIN_DECIMAL.fullmatch(cell) or marks_of(cell))
    return isinstance(cell, int | float | Decimal | WithUnit)


def number(cell: Any, mark: str) -> Any:
    """A text cell's number. Anything else is passed on, for validation to name."""
    if isinstance(cell, str):
        # Nearly every cell is one of these two.
        if cell.isdecimal() and len(cell) < 19:
            return int(cell)
        if mark == "point" and _PLAIN_DECIMAL.fullmatch(cell):
            return Decimal(cell)
    if isinstance(cell, list):
        return [number(item, mark) for item in cell]
    if is_blank(cell):
        return None
    if isinstance(cell, WithUnit):
        return cell.value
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
    if type(cell) is str and "'" not in cell:
        return cell.strip()
    if isinstance(cell, float) and cell.is_integer():
        return str(int(cell))
    if isinstance(cell, Verbatim):
        return str(cell)
    text = "" if cell is None else str(cell).strip()
    return text[1:] if text.startswith("'") and _FORMULA_START.match(text) else text


def labels(cell: Any, ids: Collection[str]) -> list[Any]:
    """The ids in a cell, parted by commas, semicolons, bars or spaces, or given as a JSON list."""
    if isinstance(cell, list):
        return cell
    text = label(cell)
    if text in ids:
        return [text]
    if means_nothing(text):
        return []
    if text.startswith('["'):
        with suppress(ValueError, RecursionError):
            return json.loads(text)
    found = []
    for piece in map(str.strip, re.split(r"[,;|\n]", text.strip("[]{}()"))):
        words = [piece] if piece in ids else piece.split()
        found += [word if word in ids else word.strip("'\"") for word in words]
    return found
