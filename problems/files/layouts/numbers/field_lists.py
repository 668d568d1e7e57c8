"""One machine's jobs as bare numbers: one row a job, or one field after another as OR-Library has it."""

from collections.abc import Sequence
from typing import Any

from problems.files.containers.lines import Line
from problems.files.layouts.jobs.columns.fields import (
    MEANING,
    also_fitting,
    defaults_for,
    problems_with,
    takes,
)
from problems.files.layouts.jobs.columns.particular import about_delivery, with_delivery_as_due_date
from problems.files.layouts.layout import Misfit, Unsettled
from problems.files.layouts.numbers.blocks import located, rows_after
from problems.files.layouts.numbers.offers import SKIPPED, which_fields, which_shape
from problems.files.request import Request
from problems.instance import Instance
from problems.problem import STANDARD_FIELDS, Problem
from problems.registry import PROBLEMS
from problems.support.errors import InputError, counted, quoted, require_choice
from problems.support.limits import MAX_JOBS

Order = tuple[str, ...]
USUAL_ORDER: Order = ("p", "w", "d")


def checked_fields(given: Any, own: Order = ()) -> Order:
    """The value of --fields, which may name the fields that are a problem's `own`."""
    spelled = {field.lower(): field for field in (*STANDARD_FIELDS, *own, "id", SKIPPED)}
    names = given.replace(",", " ").split() if isinstance(given, str) else given
    if not isinstance(names, list | tuple):
        raise InputError(f"--fields takes names such as p,d,w, not {quoted(given)}")
    order = tuple(
        spelled[require_choice("field in --fields", str(name).strip().lower(), spelled)] for name in names
    )
    if "p" not in order or any(order.count(field) > 1 for field in order if field != SKIPPED):
        raise InputError(f"--fields must name p, and no field twice, unlike {quoted(given)}")
    return order


def given_order(request: Request) -> Order | None:
    named = tuple(request.format) if request.format in ("pwd", "pdw") else None
    if named and request.fields not in (None, named):
        raise InputError(f"--format {request.format} and --fields disagree; give one of them")
    return request.fields or named


def read_field_lists(
    lines: list[Line], head: Line | None, sizes: list[int], request: Request
) -> list[Instance]:
    """`sizes` holds the count of jobs, if `head` announces one above the lines."""
    request.heeded |= {"n", "format"}
    order = given_order(request)
    count = next((size for size in sizes if not order or size != len(order)), sizes[0] if sizes else None)
    if head and count and request.n not in (None, count):
        raise InputError(f"line {head.number} announces {counted(count, 'job')}, but -n says {request.n}")
    if _has_one_row_a_job(lines, count, order, request):
        if head and count:
            rows_after(head, lines, count, "job")
        if request.n not in (None, len(lines)):
            raise InputError(
                f"-n says {counted(request.n, 'job')}, but the file has {counted(len(lines), 'row')}, and "
                "each looks like a job. If the fields follow each other instead, give --format orlib-wt"
            )
        width = len(order or lines[0].words)
        if not order:
            columns = list(zip(*(line.values(width) for line in lines), strict=True))
            order = _guessed_order(columns, count, True, request)
        instances = [from_job_rows(lines, order, request.stem, request)]
        arrangement = "one row a job, which gives"
    else:
        order, instances = _field_after_field(lines, count, order, request)
        arrangement = "field after field, giving every job's"
    _say_reading(instances, order, arrangement, request)
    return instances


def _has_one_row_a_job(lines: list[Line], count: int | None, order: Order | None, request: Request) -> bool:
    if request.format:
        return request.format != "orlib-wt"
    widths, n = {len(line.words) for line in lines}, count or request.n
    width, fields = len(lines[0].words), len(order or USUAL_ORDER)
    if count:
        return len(lines) == count and width > 1 if count in (width, len(lines)) else width == fields
    if len(widths) > 1 or (n and width == n):
        return False
    if not n and order and width == len(lines) == fields:
        raise Unsettled(
            "a square of numbers may have one row a job or one row a field; give --format job-rows "
            "or --format orlib-wt"
        )
    return width == fields or (not order and len(lines) == n and width in (2, 4, 5))


def _has_usual_fields(request: Request) -> bool:
    """Whether --problem names weighted tardiness, or a user's problem with the same columns."""
    return request.problem is not None and set(PROBLEMS[request.problem].fields) == set(USUAL_ORDER)


def _guessed_order(
    columns: Sequence[Sequence[Any]], count: int | None, by_job: bool, request: Request
) -> Order:
    """Due dates grow with the total time, and weights do not."""
    if len(columns) == 2 and _has_usual_fields(request):
        return ("p", "d")
    if len(columns) == 3 and count and (not request.problem or _has_usual_fields(request)):
        p, second, third = map(sum, columns)
        if max(second, third) >= max(p, 10 * min(second, third)) and min(second, third) > 0:
            return ("p", "d", "w") if second > third else USUAL_ORDER
    raise which_fields(columns, by_job, request)


def _problem_for(order: Order, request: Request) -> Problem:
    request.heeded.add("fields")
    fields, shown = set(order) - {"id", SKIPPED}, ",".join(order)
    fitting = [PROBLEMS[request.problem]] if request.problem else problems_with(fields)
    if len(fitting) != 1:
        served = [name for name, one in PROBLEMS.items() if takes(one, fields)]
        remedy = " or ".join(f"--problem {name}" for name in served) or "other --fields"
        raise InputError(f"the fields {shown} do not settle the problem; give {remedy}")
    if "q" in fields - set((problem := fitting[0]).fields):
        fields = fields - {"q"} | {"d"}
    if not takes(problem, fields):
        raise InputError(
            f"{problem.name} takes the fields {','.join(problem.fields)}, not {shown}; "
            f"name the file's own with --fields, with {SKIPPED} for one to skip"
        )
    return problem


def from_values(
    jobs: Sequence[Sequence[Any]], order: Order, name: str, lines: list[Line], request: Request
) -> Instance:
    problem = _problem_for(order, request)
    defaults = {field: value for field, value in defaults_for(problem).items() if field not in order}
    for field, value in defaults.items():
        request.assume(f"every {MEANING.get(field, field)} is {quoted(value)}, since the file gives none")
    named = [
        {field: value for field, value in zip(order, job, strict=True) if field != SKIPPED} for job in jobs
    ]
    if "q" in order and "q" not in problem.fields:
        request.assume(about_delivery("d" in order))
        for at, job in enumerate(named):
            try:
                named[at] = with_delivery_as_due_date(job)
            except InputError as error:
                raise InputError(f"line {lines[min(at, len(lines) - 1)].number}: {error}") from None
    return located(problem.name, [defaults | job for job in named], name, lines)


def from_job_rows(rows: list[Line], order: Order, name: str, request: Request) -> Instance:
    return from_values([row.values(len(order)) for row in rows], order, name, rows, request)


def _field_after_field(
    lines: list[Line], count: int | None, order: Order | None, request: Request
) -> tuple[Order, list[Instance]]:
    values: list[Any] = []
    places: list[Line] = []
    for line in lines:
        values += line.values()
        places += [line] * (len(values) - len(places))
    n = count or request.n
    if not n and order and len(lines) == len(order) and len({len(line.words) for line in lines}) == 1:
        n = len(values) // len(order)
    n = n or only_plausible_n(values, len(values), order or USUAL_ORDER)
    if not n:
        raise which_shape(lines, values, len(order) if order else None, request)
    if not order:
        is_one_instance = len(values) % n == 0 and (
            count or (len(lines) * n == len(values) and len(lines) % 3)
        )
        is_usual = _has_usual_fields(request)
        if (request.problem and not is_usual) or (
            is_one_instance and not (is_usual and len(values) == 3 * n)
        ):
            columns = [values[at : at + n] for at in range(0, len(values), n)]
            order = _guessed_order(columns, count, False, request)
    order = order or USUAL_ORDER
    size = _require_whole_instances(len(values), len(order), n, lines[-1].number)
    instances = []
    for number, at in enumerate(range(0, len(values), size), 1):
        jobs = [values[at + job : at + size : n] for job in range(n)]
        instances.append(from_values(jobs, order, f"{request.stem}-{number}", [places[at]], request))
    return order, instances


def _require_whole_instances(numbers: int, fields: int, n: int, last_line: int) -> int:
    if numbers % (fields * n):
        raise Misfit(
            f"line {last_line}: {counted(numbers, 'number')} cannot make whole instances of "
            f"{counted(fields, 'field')} × {counted(n, 'job')}"
        )
    return fields * n


def only_plausible_n(first: Sequence[Any], numbers: int, order: Order) -> int | None:
    """The n under which the first values' times lie in 1..100 and weights in 1..10, as OR-Library's do."""
    tops = [{"p": 100, "w": 10}.get(field) for field in order]

    def plausible(n: int) -> bool:
        return numbers % (len(order) * n) == 0 and all(
            1 <= value <= top for place, value in enumerate(first) if (top := tops[place // n % len(order)])
        )

    fitting = [n for n in range(1, min(MAX_JOBS, numbers // len(order)) + 1) if plausible(n)]
    return fitting[0] if len(fitting) == 1 and fitting[0] >= 10 else None


def _say_reading(instances: list[Instance], order: Order, arrangement: str, request: Request) -> None:
    first = instances[0]
    several = f"{len(instances)} instances of " if len(instances) > 1 else ""
    meanings = ", ".join({**MEANING, SKIPPED: "a number to skip"}.get(field, field) for field in order)
    request.assume(
        f"read as {several}{first.problem} with {counted(first.n, 'job')}, {arrangement} {meanings}"
        + ("" if request.fields else "; --fields names another order")
        + ("" if request.problem else also_fitting(set(order) - {"id", SKIPPED}))
    )
    jobs = [job for instance in instances for job in instance.jobs]
    date = next((field for field in ("d", "deadline") if field in order), None)
    if date and "w" in order and sum(job["w"] for job in jobs) > sum(abs(job[date]) for job in jobs):
        swapped = ",".join({"w": date, date: "w"}.get(field, field) for field in order)
        request.assume(
            f"the weights are larger than the {MEANING[date]}s, which is unusual; "
            f"if they are the other way round, give --fields {swapped}"
        )
    if first.n > 3 and order[0] == "p" and [job["p"] for job in first.jobs] == list(range(1, first.n + 1)):
        request.assume(
            "the processing times count 1, 2, 3, ...; if they are job numbers, begin --fields with id"
        )
