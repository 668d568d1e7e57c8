"""Taillard's flow shops: a line of words, the sizes, and one row a machine."""

import re

from problems.files.layouts.numbers.blocks import Block, layout_in_blocks, located, rows_after, sizes_in
from problems.files.request import Request
from problems.instance import Instance


def _read(block: Block, request: Request) -> Instance:
    numbers = [line for line in block.lines if not line.text.lower().startswith("processing")]
    head, *rows = numbers or [block.opening]
    n, machines = sizes_in(head, 2)
    times = zip(*(row.values(n) for row in rows_after(head, rows, machines, "machine")), strict=True)
    return located("flowshop", [{"p": job} for job in times], block.name, rows[:1])


LAYOUT = layout_in_blocks("taillard", re.compile(r"number of jobs", re.IGNORECASE), _read, sizes=2)
