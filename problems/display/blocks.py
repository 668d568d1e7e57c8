"""The parts of a page. All their cells are plain text, which nothing may read as markup or control codes."""

import json
from collections.abc import Mapping, Sequence
from typing import NamedTuple


class TextTable(NamedTuple):
    """The first cell of a row names it. One that begins with spaces belongs to the row above."""

    rows: Sequence[Sequence[object]]
    header: Sequence[str] = ()


# Text stands for a paragraph.
Block = str | TextTable


def side_by_side(columns: Sequence[Mapping[str, str]]) -> TextTable:
    """Each column maps the rows' names to its cells, with the header first. An empty row is left out."""
    header, *rows = [(name, *(column[name] for column in columns)) for name in columns[0]]
    return TextTable(
        [(name, *(cell or "-" for cell in cells)) for name, *cells in rows if any(cells)], header
    )


def printable(text: str) -> str:
    return "".join(letter if letter.isprintable() else ascii(letter)[1:-1] for letter in text)


def spaced_ids(ids: Sequence[str]) -> str:
    """Ids parted by spaces. If one holds a space itself, all are quoted."""
    if any(len(name.split()) != 1 for name in ids):
        return " ".join(json.dumps(name, ensure_ascii=False) for name in ids)
    return " ".join(ids)
