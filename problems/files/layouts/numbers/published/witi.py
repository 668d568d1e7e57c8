"""The layout of Wrocław's course data for weighted tardiness: named blocks of n, and rows `p w d`."""

import re
from itertools import takewhile

from problems.files.layouts.numbers.blocks import Block, layout_in_blocks, rows_after, sizes_in
from problems.files.layouts.numbers.field_lists import USUAL_ORDER, from_job_rows
from problems.files.layouts.numbers.offers import note_if_like_rpq
from problems.files.request import Request
from problems.instance import Instance

OPENING = re.compile(r"(data\.\d+)\s*:", re.IGNORECASE)


def _read(block: Block, request: Request) -> Instance:
    numbers = takewhile(lambda line: not line.text.lower().startswith("opt"), block.lines)
    head, *rows = list(numbers) or [block.opening]
    rows_after(head, rows, sizes_in(head, 1)[0], "job")
    note_if_like_rpq(rows, request)
    return from_job_rows(rows, request.fields or USUAL_ORDER, block.name, request)


LAYOUT = layout_in_blocks("witi", OPENING, _read)
