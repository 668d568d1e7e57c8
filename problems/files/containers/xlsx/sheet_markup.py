"""What a workbook's XML says beyond the values: formulas, merged cells, and what is hidden.

openpyxl's streaming reader leaves these out, and its full reader makes an object for every merged cell.
"""

import io
import re
import zipfile
from dataclasses import dataclass, field
from typing import Any

from defusedxml.ElementTree import iterparse
from openpyxl.utils.cell import coordinate_to_tuple, get_column_letter, range_boundaries

from problems.files.values.cells import UnsavedFormula

_MARKUP = re.compile(rb"[<:]f[\s/>]|hidden|mergeCell")
_END_OF_TEXT = re.compile(rb"</si>|<si\s*/>")
_FILLED_CELL = re.compile(rb"<v>[^<]|<t>[^<]")
_NUMBER_CELL = re.compile(rb'<c(?: [rs]="\w+"| t="n")*><v>[-\d]')
_NUMBER_AS_TEXT = re.compile(rb"<t(?: [^>]*)?>\s*-?\d[\d.,]*\s*</t>")
_SHARED_CELL = re.compile(rb't="s"[^>]*><v>(\d+)<')


@dataclass
class SheetMarkup:
    """Rows and columns are numbered from 1."""

    unsaved: dict[tuple[int, int], UnsavedFormula] = field(default_factory=dict)
    # These formulas show 0 beside others that a script gave a value, so they may be placeholders too.
    doubtful: list[str] = field(default_factory=list)
    # Each range is (left, top, right, bottom).
    merged: list[tuple[Any, ...]] = field(default_factory=list)
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: list[range] = field(default_factory=list)


def _tag(element: Any) -> str:
    return str(element.tag).rpartition("}")[2]


def _is_set(element: Any, attribute: str) -> bool:
    return element.get(attribute) in ("1", "true")


def awaits_calculation(archive: zipfile.ZipFile) -> bool:
    """A script that cannot calculate asks the spreadsheet to. openpyxl reports that of every workbook."""
    names = [name for name in archive.namelist() if name.endswith("workbook.xml")]
    return any(
        _tag(element) == "calcPr" and _is_set(element, "fullCalcOnLoad")
        for name in names
        for _, element in iterparse(archive.open(name))
    )


def read_markup(xml: bytes, zero_may_be_placeholder: bool) -> SheetMarkup:
    markup, row = SheetMarkup(), 0
    if b"sheetData" in xml and not _MARKUP.search(xml):
        return markup
    zeros: dict[tuple[int, int], UnsavedFormula] = {}
    calculated_columns = set()
    for _, element in iterparse(io.BytesIO(xml)):
        tag = _tag(element)
        if tag == "row":
            row, column = int(element.get("r", row + 1)), 0
            if _is_set(element, "hidden"):
                markup.hidden_rows.add(row)
            for cell in element:
                column = coordinate_to_tuple(cell.get("r"))[1] if cell.get("r") else column + 1
                parts = {_tag(part): part.text or "" for part in cell}
                if "f" not in parts:
                    continue
                formula = UnsavedFormula(f"{get_column_letter(column)}{row}", parts["f"])
                # A formula may calculate to empty text, which is saved with its type.
                if not parts.get("v") and "is" not in parts and (cell.get("t") != "str" or "v" not in parts):
                    markup.unsaved[row, column] = formula
                elif zero_may_be_placeholder and parts.get("v") == "0":
                    zeros[row, column] = formula
                else:
                    calculated_columns.add(column)
            element.clear()
        elif tag == "col" and _is_set(element, "hidden"):
            markup.hidden_columns.append(range(int(element.get("min")), int(element.get("max")) + 1))
        elif tag == "mergeCell":
            markup.merged.append(range_boundaries(element.get("ref")))
    for place, formula in zeros.items():
        if place[1] in calculated_columns:
            markup.doubtful.append(formula.address)
        else:
            markup.unsaved[place] = formula
    return markup


def count_rows(xml: bytes, shared_text: bytes) -> tuple[int, int]:
    """The rows that hold anything, and the most in succession that hold a number, even as text.

    It does not parse the XML, so it is quick, and may count too few.
    """
    numbers = {
        b"%d" % at for at, text in enumerate(_END_OF_TEXT.split(shared_text)) if _NUMBER_AS_TEXT.search(text)
    }

    def has_number(row: bytes) -> bool:
        is_written_out = _NUMBER_CELL.search(row) or _NUMBER_AS_TEXT.search(row)
        return bool(is_written_out) or not numbers.isdisjoint(_SHARED_CELL.findall(row))

    filled = run = longest = 0
    for row in xml.split(b"</row>"):
        filled += bool(_FILLED_CELL.search(row))
        run = run + 1 if has_number(row) else 0
        longest = max(longest, run)
    return filled, longest
