"""What a file of numbers holds when no layout explains it, since it may be another problem's."""

import re
from collections.abc import Sequence
from itertools import islice
from typing import NamedTuple

from problems.files.containers.content import Text
from problems.files.containers.lines import Line, WrongCount, lines_of
from problems.files.layouts.jobs.setups import MatrixWithJobs
from problems.files.layouts.layout import Misfit, Unsettled
from problems.files.layouts.tables.squares import is_square_of_roads
from problems.files.request import Request
from problems.files.values.cells import is_numeric
from problems.support.errors import InputError, counted, quoted

_MOST_LINES, _MOST_TEXT, _MOST_SHOWN = 30_000, 1 << 21, 6
_OTHER_PROBLEM = "may be another problem's file"


class Section(NamedTuple):
    """Rows of numbers that are equally long, with no blank line or words between them."""

    label: Line | None
    rows: list[Line]
    width: int

    def __str__(self) -> str:
        first, last = self.rows[0].number, self.rows[-1].number
        label = f" under {quoted(self.label.text[:30])}" if self.label else ""
        if first == last:
            return f"{counted(self.width, 'number')}{label} (line {first})"
        return f"{counted(len(self.rows), 'row')} of {self.width:,}{label} (lines {first} to {last})"


def advise(text: Text, request: Request, error: InputError) -> str | None:
    """Flags that explain only a part of the file would yield a meaningless optimum, so none is offered."""
    whole_lines = text.whole if len(text.whole) <= _MOST_TEXT else text.whole[:_MOST_TEXT].rpartition("\n")[0]
    sections = sections_of(list(islice(lines_of(whole_lines), _MOST_LINES)))
    if isinstance(error, MatrixWithJobs) or _are_tables(sections):
        return None
    is_mixed = are_unlike(sections)
    if is_mixed and isinstance(error, Unsettled):
        return f"no layout explains all of it, so this {_OTHER_PROBLEM}. It holds {described(sections)}"
    if is_mixed or type(error) in (Misfit, WrongCount):
        return f"{error}. This {_OTHER_PROBLEM}: it holds {described(sections)}"
    return None


def warn_if_mixed(lines: Sequence[Line], request: Request) -> None:
    if are_unlike(sections := sections_of(lines[:_MOST_LINES])):
        request.ignore(
            f"all the numbers are read as one layout, but this {_OTHER_PROBLEM}, and the answer is then "
            f"meaningless. It holds {described(sections)}"
        )


def sections_of(lines: Sequence[Line]) -> list[Section]:
    sections: list[Section] = []
    label = None
    for line in lines:
        if line.is_title:
            # A name before several numbers begins a row of some table.
            label = line if sum(map(is_numeric, line.words[:50])) < 2 else None
            continue
        last, width = sections[-1] if sections else None, len(line.words)
        if last and last.width == width and last.rows[-1].number + 1 == line.number:
            last.rows.append(line)
        else:
            sections.append(Section(label, [line], width))
        label = None
    return sections


def described(sections: Sequence[Section]) -> str:
    more = len(sections) - _MOST_SHOWN
    shown = ", then ".join(map(str, sections[:_MOST_SHOWN]))
    return shown + f", and {counted(more, 'more part')}" * (more > 0)


def are_unlike(sections: Sequence[Section]) -> bool:
    """Whether they hold data of several kinds, as against one table with a slip in it, or several alike."""
    if _are_tables(sections):
        return False
    # One or two lines of single numbers are counts.
    data = [one for one in sections if one.width > 1 or len(one.rows) > 2 or one.label]
    labels = {re.sub(r"[\W\d_]", "", one.label.words[0]).lower() for one in data if one.label}
    widths = {one.width for one in data if len(one.rows) > 1}
    return len(labels) > 1 or len(widths) > 1 or _holds_square_and_more(data)


def _are_tables(sections: Sequence[Section]) -> bool:
    return all(_is_table(one) for one in sections if one.label or one is sections[0])


def _is_table(section: Section) -> bool:
    """Whether its label is a header, with a word for each number or a cell for each cell."""
    if not section.label:
        return False
    header, row = section.label, section.rows[0]
    has_cells = any(header.text.count(mark) == row.text.count(mark) > 0 for mark in ",;\t")
    return has_cells or len(header.words) == section.width > 1


def _holds_square_and_more(sections: Sequence[Section]) -> bool:
    """A matrix of distances or set-ups, with other rows before or after it."""
    rows = sum(len(one.rows) for one in sections if one.width > 2)
    for at, one in enumerate(sections[:_MOST_SHOWN]):
        if not 3 < one.width <= len(one.rows) or rows <= one.width:
            continue
        ends = (one.rows[: one.width], one.rows[-one.width :])
        if any(is_square_of_roads([line.words for line in end]) for end in ends):
            return True
        # With no telling diagonal, it is a square that a blank line parts from a few rows of fields.
        above = sum(len(other.rows) for other in sections[:at] if other.width == one.width)
        if len(one.rows) <= one.width + 1 and 0 < above < one.width:
            return True
    return False
