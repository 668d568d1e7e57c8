"""The flags to offer for bare numbers that do not say what they are. Each must explain all of them."""

from collections.abc import Sequence
from itertools import accumulate
from typing import Any

from problems.files.containers.lines import Line
from problems.files.containers.rows import is_counting
from problems.files.layouts.layout import Misfit, Unsettled
from problems.files.request import Request
from problems.registry import PROBLEMS
from problems.support.errors import InputError, counted
from problems.support.limits import MAX_JOBS, MAX_MACHINES

SKIPPED = "-"
_USUAL_FIELDS = {2: "p,d", 3: "p,w,d", 4: "p,w,r,d"}
_RPQ = "if the rows are r p q, with delivery times, give --format rpq for lmax-release"


class OnlyAFlowShop(Unsettled):
    """The numbers do not look like the fields of jobs on one machine."""

    def __init__(self, finding: str, offer: str) -> None:
        super().__init__(f"{finding}; {offer}; if not, this may be another problem's file")
        self.finding = finding


def which_fields(columns: Sequence[Sequence[Any]], by_job: bool, request: Request) -> InputError:
    """The error for a job's numbers in an unknown order. Each column has one of them for every job."""
    finding = f"with no header, nothing says what a job's {len(columns)} numbers are"
    offers = []
    if fields := _likely_fields(columns, request):
        offers.append(f"give --fields {fields}, in the file's own order")
    if not request.problem and 1 < len(columns) <= MAX_MACHINES and not _has_ids(columns):
        offers.append(
            f"if they are a flow shop's times, give --format {'job-rows' if by_job else 'machine-rows'}"
        )
    if by_job and (request.problem == "lmax-release" or (not request.problem and _are_like_rpq(columns))):
        offers += [_RPQ] * (len(columns) == 3)
        fields = fields or "r,p,q"
    if not offers:
        return Misfit(finding)
    return Unsettled(f"{finding}; {'; '.join(offers)}") if fields else OnlyAFlowShop(finding, offers[0])


def _are_like_rpq(columns: Sequence[Sequence[Any]]) -> bool:
    """Release dates and delivery times are of a size, and far above the times between them."""
    if len(columns) != 3:
        return False
    first, second, third = (sum(map(float, column)) for column in columns)
    return min(first, third) > 2 * second and third < 4 * first


def note_if_like_rpq(rows: Sequence[Line], request: Request) -> None:
    """Such rows can pass for those of weighted tardiness or of a flow shop, and were read so before."""
    is_guess = not (request.format or request.fields or request.problem)
    are_triples = is_guess and all(row.is_numeric and len(row.words) == 3 for row in rows)
    if are_triples and _are_like_rpq(list(zip(*(row.values() for row in rows), strict=True))):
        request.assume(_RPQ)


def _likely_fields(columns: Sequence[Sequence[Any]], request: Request) -> str | None:
    has_ids = _has_ids(columns)
    rest = columns[has_ids:]
    if request.problem:
        wanted = PROBLEMS[request.problem].fields
        fields = wanted if len(rest) >= len(wanted) else tuple(field for field in wanted if field != "w")
        found = ",".join((*fields, *SKIPPED * 2)[: len(rest)]) if len(rest) <= len(fields) + 2 else None
    else:
        found = _USUAL_FIELDS.get(len(rest)) if _has_dates(rest) else None
    return found and "id," * has_ids + found


def _has_ids(columns: Sequence[Sequence[Any]]) -> bool:
    return len(columns) > 2 and len(columns[0]) > 3 and is_counting(list(map(str, columns[0])))


def _has_dates(columns: Sequence[Sequence[Any]]) -> bool:
    """Among more than a few jobs, due dates are well above times and weights."""
    sums = sorted(sum(map(float, column)) for column in columns)
    return len(columns[0]) < 8 or (len(sums) > 1 and sums[-1] >= 2 * sums[(len(sums) - 1) // 2])


def which_shape(
    lines: Sequence[Line], values: Sequence[Any], fields: int | None, request: Request
) -> InputError:
    """The error for numbers with no counts above them. `fields` is how many a job has, if that is given."""
    widths = [len(line.words) for line in lines]
    is_rectangle = len(set(widths)) == 1 and min(len(lines), widths[0]) > 1
    finding = f"a bare list of {counted(len(values), 'number')} does not say how many jobs an instance has"
    # Routes make a job shop, and a count with a capacity above pairs makes a knapsack.
    is_knapsack = widths[0] == 2 and values[0] == len(lines) - 1 > 4
    if is_rectangle and not fields and (is_knapsack or _is_job_shop(values, widths[0])):
        return Misfit(finding)
    offers = []
    if sizes := _likely_sizes(widths, values, fields, request):
        offers.append(f"{' or '.join(f'-n {n}' for n in sizes[:3])} for OR-Library's layout")
    if is_rectangle and not fields and not request.format:
        by_job = len(lines) > 2
        rows = [line.values() for line in lines]
        columns = list(zip(*rows, strict=True)) if by_job else rows
        if len(columns) != 3 and (order := _likely_fields(columns, request)):
            offers.append(
                f"--fields {order}, in the file's own order, for one row a {'job' if by_job else 'field'}"
            )
    formats = []
    if is_rectangle:
        formats = ["job-rows"] * (widths[0] <= MAX_MACHINES) + ["machine-rows"] * (len(lines) <= MAX_MACHINES)
    elif holds_own_sizes(values):
        formats = ["job-rows", "machine-rows"]
    if formats and not (request.problem or request.format or fields):
        offers.append(f"{' or '.join(f'--format {name}' for name in formats)} for a flow shop's matrix")
    return Unsettled(f"{finding}; give {', or '.join(offers)}") if offers else Misfit(finding)


def _is_job_shop(values: Sequence[Any], width: int) -> bool:
    routes = [tuple(values[at : at + width : 2]) for at in range(0, len(values), width)]
    visit_all = all(is_counting(list(map(str, sorted(route)))) for route in routes)
    return width > 4 and width % 2 == 0 and visit_all and len(set(routes)) > 1


def holds_own_sizes(values: Sequence[Any]) -> bool:
    """Whether the first two are the counts of a matrix that the others fill."""
    sizes = values[:2]
    are_sizes = len(values) > 2 and all(type(size) is int and size > 1 for size in sizes)
    return are_sizes and sizes[0] * sizes[1] == len(values) - 2


def _likely_sizes(
    widths: list[int], values: Sequence[Any], fields: int | None, request: Request
) -> list[int]:
    """Each n under which the lines break as they would, and the numbers look like jobs."""
    is_told, fields = bool(fields or request.format), fields or 3
    ends = set(accumulate(widths))
    is_stream = len(set(widths[:-1])) < 2 and widths[-1] <= widths[0]
    sizes = []
    for n in range(min(MAX_JOBS, len(values) // fields), 0, -1):
        if len(values) % (fields * n) or (n < 3 and fields * n < len(values)):
            continue
        breaks_so = is_stream or ends.issuperset(range(n, len(values), n))
        if is_told or (breaks_so and _look_like_jobs(values, n)):
            sizes.append(n)
    # Where each field begins a line, the sizes that agree with that come first.
    return [n for n in sizes if ends.issuperset(range(n, len(values), n))] or sizes


def _look_like_jobs(values: Sequence[Any], n: int) -> bool:
    """Times are above 0, and one of the other two fields is as large as due dates are."""
    sums = [sum(map(float, values[at : at + n])) for at in range(0, len(values), n)]
    times, second, third = (sum(sums[field::3]) for field in range(3))
    has_times = all(min(values[at : at + n]) > 0 for at in range(0, len(values), 3 * n))
    ratio = 1.25 if len(values) < 30 else 2
    return has_times and max(second, third) >= max(times, ratio * min(second, third))
