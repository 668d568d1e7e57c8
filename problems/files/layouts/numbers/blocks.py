"""Blocks of lines: what opens one, the sizes that it announces, and the instance that it makes."""

import re
from collections.abc import Callable, Iterable
from itertools import pairwise
from typing import Any, NamedTuple

from problems.files.containers.content import Text
from problems.files.containers.lines import Line, lines_of
from problems.files.layouts.layout import Layout, Misfit
from problems.files.request import Request
from problems.instance import Instance
from problems.support.errors import InputError, counted
from problems.support.limits import MAX_JOB_ROWS, MAX_JOBS
from problems.validation import JobError


class Block(NamedTuple):
    opening: Line
    # This is what the opening line calls the block, or else the file's name and the block's number.
    name: str
    lines: list[Line]


def layout_in_blocks(
    name: str, opening: re.Pattern[str], read_block: Callable[[Block, Request], Instance], sizes: int = 1
) -> Layout[Text]:
    """Each instance begins at a line that matches `opening`, above a line of at least `sizes` numbers."""
    anywhere = re.compile(opening.pattern.removesuffix("$"), opening.flags)

    def fits(text: Text, request: Request) -> bool:
        if request.problem == "tsp":
            return False
        if request.format:
            return request.format == name
        # A table's title may begin with the same words, but a header follows it.
        return bool(anywhere.search(text.sample)) and any(
            opening.match(line.text)
            and ((below.is_numeric and len(below.words) >= sizes) or below.text.startswith("++"))
            for line, below in pairwise(text.first_lines)
        )

    def read(text: Text, request: Request) -> list[Instance]:
        found = blocks_in(lines_of(text.whole, request.decimal), opening, request.stem)
        return [read_block(block, request) for block in found]

    return Layout(Text, (name,), fits, read)


def blocks_in(lines: Iterable[Line], opening: re.Pattern[str], stem: str) -> list[Block]:
    found: list[Block] = []
    for line in lines:
        if match := opening.match(line.text):
            found.append(Block(line, match[1] if match.groups() else f"{stem}-{len(found) + 1}", []))
        elif found:
            found[-1].lines.append(line)
            if len(found[-1].lines) > MAX_JOB_ROWS:
                raise InputError(f"line {line.number}: more jobs than the limit of {MAX_JOBS:,}")
    if not found:
        raise InputError("no block of this layout was found; check --format")
    return found


def sizes_in(line: Line, count: int) -> list[int]:
    """The counts of jobs and machines that open a block."""
    sizes = line.values()[:count]
    if len(sizes) < count or not all(isinstance(size, int) and size > 0 for size in sizes):
        raise InputError(f"line {line.number}: expected the number of jobs{' and of machines' * (count > 1)}")
    if max(sizes) > MAX_JOBS:
        raise InputError(f"line {line.number}: {max(sizes):,} is past the limit of {MAX_JOBS:,} jobs")
    return sizes


def rows_after(head: Line, rows: list[Line], count: int, what: str) -> list[Line]:
    if len(rows) != count:
        raise Misfit(
            f"line {head.number}: announces {counted(count, what)}, but {counted(len(rows), 'row')} follow"
        )
    return rows


def located(problem: str, jobs: list[dict[str, Any]], name: str, lines: list[Line]) -> Instance:
    """An instance whose faults name their job's line, or the first line if jobs have none of their own."""
    try:
        return Instance(problem, jobs, name=name)
    except InputError as error:
        own_line = isinstance(error, JobError) and len(lines) == len(jobs)
        line = lines[error.position if isinstance(error, JobError) and own_line else 0]
        raise InputError(f"line {line.number}: {error}") from None
