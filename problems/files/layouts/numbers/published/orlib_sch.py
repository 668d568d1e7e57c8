"""OR-Library's common due date files: the count of instances, and for each, n and rows `p e w`."""

import math
from dataclasses import replace
from fractions import Fraction
from itertools import pairwise

from problems.files.containers.content import Text
from problems.files.containers.lines import Line, lines_of
from problems.files.layouts.layout import Layout, Misfit
from problems.files.layouts.numbers.blocks import rows_after, sizes_in
from problems.files.layouts.numbers.field_lists import Order, from_values
from problems.files.request import Request
from problems.instance import Instance
from problems.support.errors import InputError, counted
from problems.support.numbers import exact, plain

_NAME = "orlib-sch"
_ORDER: Order = ("p", "e", "w")
_FRACTIONS = (
    "--due-fraction H, which makes every job due at ⌊H·Σp⌋; the published ones are 0.2, 0.4, 0.6 and 0.8"
)


def _fits(text: Text, request: Request) -> bool:
    if request.format:
        return request.format == _NAME
    return request.due_fraction is not None and any(
        line.is_numeric and len(line.words) == 1 for line in text.first_lines[:5]
    )


def _blocks(lines: list[Line]) -> list[list[Line]]:
    """Each instance's rows. A file of one instance may leave out the count."""
    if not lines:
        raise Misfit("there are no numbers")
    has_count = [len(line.words) for line in lines[:2]] == [1, 1]
    heads = [
        at for at, line in enumerate(lines) if at == has_count or (at > has_count and len(line.words) == 1)
    ]
    if len(lines[has_count].words) > 1:
        raise Misfit(f"line {lines[0].number}: expected the number of instances, or of jobs")
    blocks = [
        rows_after(lines[at], lines[at + 1 : end], sizes_in(lines[at], 1)[0], "job")
        for at, end in pairwise((*heads, len(lines)))
    ]
    if has_count and lines[0].values() != [len(blocks)]:
        raise Misfit(
            f"line {lines[0].number}: announces {counted(int(lines[0].values()[0]), 'instance')}, but has "
            f"{len(blocks)}"
        )
    return blocks


def _read(text: Text, request: Request) -> list[Instance]:
    if request.due_fraction is None:
        raise InputError(f"this layout holds no due dates; give {_FRACTIONS}")
    request.heeded.add("due_fraction")
    lines = list(lines_of(text.whole, request.decimal))
    while lines and lines[0].is_title:
        request.assume(f"the text on line {lines.pop(0).number} is left out")
    order, share = request.fields or _ORDER, plain(request.due_fraction)
    as_et = replace(request, problem=request.problem or "et")
    instances = []
    for number, rows in enumerate(_blocks(lines), 1):
        jobs = [row.values(len(order)) for row in rows]
        due = math.floor(request.due_fraction * sum(Fraction(exact(job[order.index("p")])) for job in jobs))
        name = f"{request.stem}-{number}-h{share}"
        instances.append(from_values([[*job, due] for job in jobs], (*order, "d"), name, rows, as_et))
    request.assume(
        f"read as {counted(len(instances), 'instance')} of {instances[0].problem}, with rows of "
        f"{' '.join(order)}, and every job due at ⌊{share}·Σp⌋"
    )
    return instances


def _advise(text: Text, request: Request, error: InputError) -> str | None:
    """Such a file has no column that is large enough for due dates."""
    has_other_flags = request.format or request.fields or request.problem not in (None, "et")
    if has_other_flags or not isinstance(error, Misfit):
        return None
    try:
        if [len(line.words) for line in text.first_lines[:3]] != [1, 1, len(_ORDER)]:
            return None
        jobs = [row.values(len(_ORDER)) for rows in _blocks(list(lines_of(text.whole))) for row in rows]
    except InputError:
        return None
    times, *weights = (sum(map(float, column)) for column in zip(*jobs, strict=True))
    offer = f"If it is one of OR-Library's common due date files, give --format {_NAME} and {_FRACTIONS}"
    return f"{error}. {offer}" if max(weights) < 2 * times else None


LAYOUT = Layout(Text, (_NAME,), _fits, _read, _advise)
