"""Rows as the bytes of a CSV, TSV or XLSX file."""

import csv
import io
import re
from collections.abc import Sequence
from typing import Any

from problems.files.containers.xlsx.text import MARK, escaped
from problems.files.values.cells import inert
from problems.support.errors import InputError, quoted

TABLE_SUFFIXES = (".csv", ".tsv", ".xlsx")
_INNER_FORMULA = re.compile(r"[,;\t]\s*[=+\-@]")


def table_bytes(rows: Sequence[Sequence[Any]], suffix: str) -> bytes:
    """Text stays text: no spreadsheet takes a cell for a formula."""
    if suffix == ".xlsx":
        return _workbook(rows)
    return "".join(delimited_line(row, "," if suffix == ".csv" else "\t") + "\n" for row in rows).encode()


def delimited_line(row: Sequence[Any], delimiter: str) -> str:
    """One row, without its line end."""
    safe = [inert(cell) if isinstance(cell, str) else cell for cell in row]
    # A spreadsheet may part the line at another mark than ours.
    hides_formula = any(_INNER_FORMULA.search(cell) for cell in safe if isinstance(cell, str))
    line = io.StringIO()
    # The writer quotes a carriage return only if its own line end has one.
    quoting: Any = csv.QUOTE_ALL if hides_formula else csv.QUOTE_MINIMAL
    csv.writer(line, delimiter=delimiter, lineterminator="\r\n", quoting=quoting).writerow(safe)
    return line.getvalue().removesuffix("\r\n")


def _workbook(rows: Sequence[Sequence[Any]]) -> bytes:
    import openpyxl
    from openpyxl.packaging.custom import BoolProperty

    book, data = openpyxl.Workbook(), io.BytesIO()
    book.custom_doc_props.append(BoolProperty(name=MARK, value=True))
    for number, row in enumerate(rows, 1):
        for column, value in enumerate(row, 1):
            cell = book.active.cell(number, column)
            if isinstance(value, str):
                _set_text(cell, value)
            else:
                cell.value = value
    book.save(data)
    return data.getvalue()


def _set_text(cell: Any, text: str) -> None:
    cell.value = stored = escaped(text)
    if cell.value != stored:  # openpyxl cuts it short.
        raise InputError(f"{quoted(text)} is too long for a workbook's cell; write it as .json")
    # openpyxl takes =A1 for a formula, and #N/A for an error.
    cell.data_type = "s"
    if inert(text) != text:
        cell.quotePrefix = True  # It stays text when someone edits the cell.
