"""A flow shop as a bare matrix of times, and which way round it lies."""

from collections.abc import Sequence
from typing import Any

from problems.files.containers.lines import Line
from problems.files.layouts.layout import Misfit, Unsettled
from problems.files.layouts.numbers.blocks import located
from problems.files.layouts.tables.squares import is_square_of_roads
from problems.files.request import Request
from problems.instance import Instance
from problems.support.errors import InputError, counted
from problems.support.limits import MAX_MACHINES

ORIENTATIONS = ("job-rows", "machine-rows")


def read_matrix(lines: list[Line], head: Line | None, sizes: list[int], request: Request) -> list[Instance]:
    """`sizes` are the one or two counts that `head` announces above the lines."""
    width = len(lines[0].words)
    if head and is_wrapped(lines, sizes):
        rows, layout = _unwrapped(lines, sizes, request), request.format or ""
    elif request.format == "vrf" or (not request.format and _holds_pairs(lines, sizes)):
        rows, layout = [times_of_pairs(line, width // 2) for line in lines], "job-rows"
    else:
        rows, layout = [line.values(width) for line in lines], request.format or ""
    if head and not announces(sizes, len(rows), len(rows[0])):
        raise Misfit(
            f"line {head.number}: announces {' and '.join(map(str, sizes))}, but "
            f"{counted(len(rows), 'row')} of {counted(len(rows[0]), 'time')} follow"
        )
    times = oriented(rows, layout, sizes[0] if sizes else None, request)
    places = lines if times is rows and len(lines) == len(rows) else lines[:1]
    return [located("flowshop", [{"p": job} for job in times], request.stem, places)]


def announces(sizes: Sequence[int], rows: int, width: int) -> bool:
    return sorted(sizes) == sorted((rows, width)) or (len(sizes) == 1 and sizes[0] in (rows, width))


def is_wrapped(lines: Sequence[Line], sizes: Sequence[int]) -> bool:
    """Whether the lines hold just the matrix's times, in a stream that does not break where its rows do."""
    widths = [len(line.words) for line in lines]
    if len(sizes) != 2 or min(sizes) < 2 or sum(widths) != sizes[0] * sizes[1]:
        return False
    return (
        len(set(widths[:-1])) < 2 and widths[-1] <= widths[0] and not announces(sizes, len(lines), widths[0])
    )


def _unwrapped(lines: list[Line], sizes: list[int], request: Request) -> list[list[Any]]:
    n, machines = sizes[::-1] if request.n == sizes[1] else sizes
    if request.format not in ORIENTATIONS:
        raise Unsettled(
            f"the {n * machines:,} times of {_in_words(n, machines)} may run job after job or machine after "
            "machine; give --format job-rows or --format machine-rows"
        )
    if n != machines and not request.n:
        request.assume(f"the first count is taken for the jobs; if the second is theirs, give -n {machines}")
    times = [time for line in lines for time in line.values()]
    width = machines if request.format == "job-rows" else n
    return [times[at : at + width] for at in range(0, len(times), width)]


def _holds_pairs(lines: list[Line], sizes: list[int]) -> bool:
    """`machine time` pairs make each row twice as long as the count of machines."""
    width = len(lines[0].words)
    if width % 2 or len(sizes) != 2 or not announces(sizes, len(lines), width // 2):
        return False
    return not announces(sizes, len(lines), width)


def times_of_pairs(line: Line, machines: int) -> list[Any]:
    values = line.values(2 * machines)
    if values[::2] not in (list(range(machines)), list(range(1, machines + 1))):
        raise Misfit(f"line {line.number}: the machines are not in order, so this is no flow shop")
    return values[1::2]


def oriented(
    rows: list[list[Any]], layout: str, likely_n: int | None, request: Request, is_stated: bool = False
) -> list[list[Any]]:
    """One list of times a job. Flags decide, and failing those `likely_n`, which the file may state."""
    request.heeded |= {"n", "format"}
    shapes = {"job-rows": (len(rows), len(rows[0])), "machine-rows": (len(rows[0]), len(rows))}
    allowed = [one for one in ORIENTATIONS if layout not in ORIENTATIONS or layout == one]
    choices = [one for one in allowed if request.n in (None, shapes[one][0])]
    if not choices:
        readings = " or ".join(_in_words(*shapes[one]) for one in allowed)
        raise InputError(f"-n says {counted(request.n or 0, 'job')}, but the file holds {readings}")
    is_guess = len(choices) > 1 and not is_stated
    if len(choices) > 1 and likely_n:
        choices = [one for one in choices if shapes[one][0] == likely_n]
    if len(choices) > 1 and shapes["job-rows"] != (1, 1):
        if not request.problem and len(rows) == len(rows[0]) and is_square_of_roads(rows):
            raise Unsettled(
                "this looks like a table of distances; if it is a travelling salesman's, give --problem tsp"
            )
        raise Unsettled(
            f"{counted(len(rows), 'row')} of {counted(len(rows[0]), 'time')} may have one row a job or one "
            "row a machine; give --format job-rows or --format machine-rows"
        )
    (n, machines), by_job = shapes[choices[0]], choices[0] == "job-rows"
    other = f"if it holds {_in_words(machines, n)}, give --format {ORIENTATIONS[by_job]}"
    if machines > MAX_MACHINES and is_guess and n <= MAX_MACHINES:
        raise InputError(f"{_in_words(n, machines)} would pass the limit of {MAX_MACHINES} machines; {other}")
    doubt = f". More machines than jobs is unusual; {other}" if machines > n else f"; {other}"
    request.assume(
        f"read as a flow shop of {_in_words(n, machines)}, with one row a {'job' if by_job else 'machine'}"
        + (doubt if is_guess and n != machines else "")
    )
    return rows if by_job else [list(job) for job in zip(*rows, strict=True)]


def _in_words(n: int, machines: int) -> str:
    return f"{counted(n, 'job')} on {counted(machines, 'machine')}"
