"""Published layouts for flow shops: Taillard, OR-Library, Vallada et al., and plain matrices."""

import re
from itertools import dropwhile, takewhile

from problems.errors import InputError
from problems.files.lines import Line, blocks, located, rows_after
from problems.files.request import Request
from problems.instance import Instance

TAILLARD_OPENING = re.compile(r"number of jobs", re.IGNORECASE)
ORLIB_OPENING = re.compile(r"instance\s+(\S+)$", re.IGNORECASE)


def _from_machine_rows(rows: list[Line], n: int, name: str) -> Instance:
    times = zip(*(row.values(n) for row in rows), strict=True)
    return located("flowshop", [{"p": job} for job in times], name, rows[:1])


def _from_pairs(head: Line, rows: list[Line], name: str) -> Instance:
    n, machines = head.sizes(2)
    jobs = []
    for row in rows_after(head, rows, n, "jobs"):
        values = row.values(2 * machines)
        if values[::2] not in (list(range(machines)), list(range(1, machines + 1))):
            raise InputError(f"line {row.number}: the machines are not in order, so this is no flow shop")
        jobs.append({"p": values[1::2]})
    return located("flowshop", jobs, name, rows)


def read_taillard(lines: list[Line], request: Request) -> list[Instance]:
    instances = []
    for number, (_, opening, block) in enumerate(blocks(lines, TAILLARD_OPENING), 1):
        head, *rows = [line for line in block if not line.text.lower().startswith("processing")] or [opening]
        n, machines = head.sizes(2)
        instances.append(
            _from_machine_rows(rows_after(head, rows, machines, "machines"), n, f"{request.stem}-{number}")
        )
    return instances


def read_orlib_flowshop(lines: list[Line], request: Request) -> list[Instance]:
    instances = []
    for match, opening, block in blocks(lines, ORLIB_OPENING):
        body = takewhile(
            lambda line: not line.text.startswith("++"), dropwhile(lambda line: not line.is_numeric, block)
        )
        head, *rows = list(body) or [opening]
        instances.append(_from_pairs(head, rows, match[1]))
    return instances


def read_vrf(lines: list[Line], request: Request) -> list[Instance]:
    return [_from_pairs(lines[0], lines[1:], request.stem)]


def read_matrix(lines: list[Line], request: Request) -> list[Instance]:
    """Times with one row a job or one row a machine, under an `n m` line if the format is not named."""
    layout, rows = request.format, lines
    if layout is None or _opens_with_sizes(lines):
        (n, machines), rows = lines[0].sizes(2), lines[1:]
        if layout is None and n == machines > 1:
            raise InputError(
                f"line {lines[0].number}: a square matrix may have one row a job or one row a machine; "
                "give --format job-rows or machine-rows"
            )
        layout = layout or ("machine-rows" if rows and len(rows[0].words) == n else "job-rows")
        by_job = layout == "job-rows"
        rows_after(lines[0], rows, n if by_job else machines, "jobs" if by_job else "machines")
        width = machines if by_job else n
        if request.format is None:
            request.assume(f"read as a flow shop in the layout {layout}")
    else:
        width = len(rows[0].words)
    if layout == "machine-rows":
        return [_from_machine_rows(rows, width, request.stem)]
    return [located("flowshop", [{"p": row.values(width)} for row in rows], request.stem, rows)]


def _opens_with_sizes(lines: list[Line]) -> bool:
    if len(lines) < 2:
        return False
    head, width = lines[0].values(), len(lines[1].words)
    return sorted(head[:2]) == sorted([len(lines) - 1, width]) or (len(head) == 2 and width != 2)
