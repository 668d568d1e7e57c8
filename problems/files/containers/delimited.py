"""Rows in text that is parted by commas, semicolons, tabs, bars or spaces."""

import csv
import re
from collections.abc import Iterator

from problems.files.containers.rows import Row, require_few_columns
from problems.support.errors import InputError

DELIMITERS = ",;\t| "
_LONG_LINE, _MOST_CELLS = 1 << 21, 1 << 15


def _short(line: str, delimiter: str, number: int) -> str:
    """Millions of cells would take long to part, so the first of them are looked at alone."""
    line = line.rstrip(f"{delimiter} \n") + "\n"
    cells = line.split(None if delimiter == " " else delimiter, _MOST_CELLS)
    require_few_columns(Row(f"line {number}", cells), _MOST_CELLS)
    return line


def delimited_rows(text: str, delimiter: str, strict: bool) -> Iterator[Row]:
    """Those that hold anything. A run of empty ones is passed in one step, however long it is."""
    empty = re.compile(rf'(?:[\s{delimiter}]++|" *"(?= *[{delimiter}\n]))*+')
    position, number = 0, 1

    def lines() -> Iterator[str]:
        nonlocal position, number
        while position < len(text):
            line = text[position : text.find("\n", position) + 1 or None]
            position, number = position + len(line), number + 1
            if len(line) > _LONG_LINE:
                line = _short(line, delimiter, number - 1)
            if delimiter == " ":
                yield line.strip().replace("\t", " ")
            else:  # Spaces after a closing quote are padding, which the strict reader would refuse.
                yield re.sub(rf'" +(?=[{delimiter}]|$)', '"', line) if strict and '" ' in line else line

    reader, first = csv.reader(lines(), delimiter=delimiter, skipinitialspace=True, strict=strict), 1
    try:
        for cells in reader:
            if any(map(str.strip, cells)):
                yield Row(f"line {first}", cells)
            elif (run := empty.match(text, position)) and (end := text.rfind("\n", position, run.end()) + 1):
                position, number = end, number + text.count("\n", position, end)
            first = number
    except csv.Error:
        raise InputError(
            f"line {first}: a quote is not closed or is followed by text, or a cell is too long"
        ) from None
