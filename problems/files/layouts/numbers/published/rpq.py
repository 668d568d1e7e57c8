"""Rows `r p q` of release dates, times and delivery times: in named blocks, under their count, or alone."""

import re
from dataclasses import replace
from itertools import takewhile

from problems.files.containers.content import Text
from problems.files.containers.lines import Line, lines_of
from problems.files.layouts.layout import Layout, Misfit
from problems.files.layouts.numbers.blocks import blocks_in, rows_after, sizes_in
from problems.files.layouts.numbers.field_lists import Order, from_job_rows
from problems.files.layouts.numbers.published.witi import OPENING
from problems.files.layouts.numbers.series import parts_under_sizes
from problems.files.request import Request
from problems.instance import Instance
from problems.support.errors import counted

_ORDER: Order = ("r", "p", "q")
# Wrocław's course data follow each instance with the answers of Carlier's or Schrage's method.
_ANSWER = re.compile(r"^\W*(carl|schr)\w*\s*:", re.IGNORECASE | re.MULTILINE)


def _fits(text: Text, request: Request) -> bool:
    if request.format or request.problem == "tsp":
        return request.format == "rpq"
    is_in_blocks = any(OPENING.match(line.text) for line in text.first_lines)
    return is_in_blocks and (request.problem == "lmax-release" or bool(_ANSWER.search(text.whole)))


def _rows(lines: list[Line], width: int) -> list[Line]:
    """The count of jobs may have that of their numbers beside it."""
    if not lines:
        raise Misfit("there are no jobs")
    head, *rows = lines
    if len(head.words) == width or (len(head.words) > 1 and head.values()[1:] != [width]):
        return lines
    return rows_after(head, rows, sizes_in(head, 1)[0], "job")


def _read(text: Text, request: Request) -> list[Instance]:
    lines, order = list(lines_of(text.whole, request.decimal)), request.fields or _ORDER
    if any(OPENING.match(line.text) for line in lines):
        named = []
        for block in blocks_in(lines, OPENING, request.stem):
            numbers = takewhile(lambda line: not line.text.endswith(":"), block.lines)
            named.append((block.name, _rows(list(numbers), len(order))))
    elif parts := parts_under_sizes(lines):
        named = [(f"{request.stem}-{number}", part.rows) for number, part in enumerate(parts, 1)]
    else:
        while lines and lines[0].is_title:
            request.assume(f"the text on line {lines.pop(0).number} is left out")
        named = [(request.stem, _rows(lines, len(order)))]
    as_lateness = replace(request, problem=request.problem or "lmax-release")
    instances = [from_job_rows(rows, order, name, as_lateness) for name, rows in named]
    count = counted(len(instances), "instance")
    request.assume(f"read as {count} of {instances[0].problem}, with rows of {' '.join(order)}")
    return instances


LAYOUT = Layout(Text, ("rpq",), _fits, _read)
