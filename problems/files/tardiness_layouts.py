"""Published layouts for weighted tardiness: OR-Library, Wrocław's course data, and SiPS."""

import re
from itertools import takewhile
from typing import Any

from problems.errors import InputError
from problems.files.lines import Line, blocks, located, rows_after
from problems.files.request import Request
from problems.instance import Instance
from problems.limits import MAX_JOBS

WITI_OPENING = re.compile(r"(data\.\d+)\s*:", re.IGNORECASE)


def _from_rows(rows: list[Line], order: str, name: str) -> Instance:
    return located("wt", [dict(zip(order, row.values(3), strict=True)) for row in rows], name, rows)


def read_witi(lines: list[Line], request: Request) -> list[Instance]:
    instances = []
    for match, opening, block in blocks(lines, WITI_OPENING):
        head, *rows = list(takewhile(lambda line: not line.text.lower().startswith("opt"), block)) or [
            opening
        ]
        instances.append(_from_rows(rows_after(head, rows, head.sizes(1)[0], "jobs"), "pwd", match[1]))
    return instances


def read_triples(lines: list[Line], request: Request) -> list[Instance]:
    """n, then one row a job: `p w d`, or `p d w` as SiPS has it."""
    rows = lines
    if len(lines[0].words) == 1:
        rows = rows_after(lines[0], lines[1:], lines[0].sizes(1)[0], "jobs")
    order = request.format
    if order not in ("pwd", "pdw"):
        p, second, third = (sum(column) for column in zip(*(row.values(3) for row in rows), strict=True))
        # Due dates grow with the total time, and weights do not.
        if rows is lines or max(second, third) < max(p, 10 * min(second, third)) or min(second, third) <= 0:
            raise InputError(
                "with no header, the columns may be `p w d`, `p d w` or three machines; "
                "give --format pwd, pdw or job-rows"
            )
        order = "pdw" if second > third else "pwd"
        request.assume(
            f"read as wt with columns `{' '.join(order)}`, by their sizes; --format pwd or pdw overrides"
        )
    return [_from_rows(rows, order, request.stem)]


def read_orlib_wt(lines: list[Line], request: Request) -> list[Instance]:
    """Bare numbers: for each instance, n times, n weights and n due dates."""
    values: list[Any] = []
    places: list[Line] = []
    for line in lines:
        values += line.values()
        places += [line] * (len(values) - len(places))
    n = request.n or _only_plausible_n(values, request)
    if len(values) % (3 * n):
        raise InputError(
            f"line {lines[-1].number}: {len(values):,} numbers do not make whole instances of 3 × {n}"
        )
    instances = []
    for number, at in enumerate(range(0, len(values), 3 * n), 1):
        jobs = [dict(zip("pwd", values[at + job : at + 3 * n : n], strict=True)) for job in range(n)]
        instances.append(located("wt", jobs, f"{request.stem}-{number}", [places[at]]))
    return instances


def _only_plausible_n(values: list[Any], request: Request) -> int:
    """The n under which all times lie in 1..100 and all weights in 1..10, as OR-Library's do."""

    def plausible(n: int) -> bool:
        return len(values) % (3 * n) == 0 and all(
            1 <= value <= (100, 10)[place // n % 3]
            for place, value in enumerate(values)
            if place // n % 3 < 2
        )

    fitting = [n for n in range(1, min(MAX_JOBS, len(values) // 3) + 1) if plausible(n)]
    if len(fitting) != 1 or fitting[0] < 10:
        raise InputError(
            f"a bare list of {len(values):,} numbers does not say how many jobs an instance has; "
            "give -n for OR-Library's layout, or name another with --format"
        )
    request.assume(f"read as OR-Library wt with n = {fitting[0]}, the only size that fits; -n overrides")
    return fitting[0]
