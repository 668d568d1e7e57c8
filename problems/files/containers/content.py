"""What a file holds, before anything is known of its meaning: text, or a workbook's sheets."""

import re
from dataclasses import dataclass
from functools import cached_property
from itertools import islice
from typing import NamedTuple

from problems.files.containers.delimited import delimited_rows
from problems.files.containers.lines import Line, lines_of
from problems.files.containers.markdown import is_markdown
from problems.files.containers.rows import Row
from problems.support.errors import InputError
from problems.support.limits import MAX_ROW_CELLS

_SAMPLE_LENGTH = 1 << 17
_SAMPLE_ROWS = 200
# However wide a table is, its sample shows a few rows.
_FIRST_LINES = re.compile(r"(?:[^\n]{0,131072}\n){0,8}")


class Text:
    """Every layout judges a text by its `sample`, so each view of that is made once."""

    def __init__(self, whole: str) -> None:
        self.whole = whole
        first_lines = _FIRST_LINES.match(whole)
        self.sample = whole[: max(_SAMPLE_LENGTH, first_lines.end() if first_lines else 0)]
        self._first_rows: dict[str, list[Row]] = {}

    @property
    def is_long(self) -> bool:
        return len(self.sample) < len(self.whole)

    @cached_property
    def is_markdown(self) -> bool:
        return is_markdown(self.sample)

    @cached_property
    def first_lines(self) -> list[Line]:
        return list(lines_of(self.sample))

    def first_rows(self, delimiter: str) -> list[Row]:
        if delimiter not in self._first_rows:
            stream = delimited_rows(self.sample, delimiter, strict=False)
            first = islice(stream, _SAMPLE_ROWS)
            try:
                # Too wide a table is still a table, and is refused when it is read.
                rows = [Row(row.place, row.cells[:MAX_ROW_CELLS]) for row in first]
            except InputError:
                rows = []
            self._first_rows[delimiter] = rows
        return self._first_rows[delimiter]


@dataclass(frozen=True)
class Workbook:
    # Only the sheets that hold anything are here, by their titles.
    sheets: dict[str, list[Row]]


class Preview(NamedTuple):
    """What is known of a long table before it is read."""

    first_rows: list[Row]
    # This is the most rows in succession that hold a number.
    longest_run: int
    # Whether the file holds no other sheet to read.
    is_alone: bool = True
