"""OR-Library's flow shops: named blocks of the sizes, and `machine time` pairs for each job."""

import re
from dataclasses import replace
from itertools import dropwhile, takewhile

from problems.files.layouts.numbers.blocks import Block, layout_in_blocks, located, rows_after, sizes_in
from problems.files.layouts.numbers.matrices import read_matrix, times_of_pairs
from problems.files.request import Request
from problems.instance import Instance


def _read(block: Block, request: Request) -> Instance:
    numbers = dropwhile(lambda line: not line.is_numeric, block.lines)
    head, *rows = list(takewhile(lambda line: not line.text.startswith("++"), numbers)) or [block.opening]
    n, machines = sizes_in(head, 2)
    if rows and not request.format and len(rows[0].words) in {n, machines} - {2 * machines}:
        return read_matrix(rows, head, [n, machines], replace(request, stem=block.name))[0]
    jobs = [{"p": times_of_pairs(row, machines)} for row in rows_after(head, rows, n, "job")]
    return located("flowshop", jobs, block.name, rows)


LAYOUT = layout_in_blocks("orlib-flowshop", re.compile(r"instance\s+(\S+)$", re.IGNORECASE), _read)
