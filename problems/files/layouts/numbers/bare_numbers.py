"""Files of numbers with no header: their title, their sizes, and which reader their shape calls for."""

import re
from contextlib import suppress
from dataclasses import replace
from itertools import dropwhile

from problems.files.containers.content import Text
from problems.files.containers.lines import Line, count_words, lines_of
from problems.files.containers.rows import Row
from problems.files.layouts.jobs.in_text import has_known_header
from problems.files.layouts.layout import Layout, Misfit, Unsettled
from problems.files.layouts.numbers.blocks import sizes_in
from problems.files.layouts.numbers.field_lists import (
    USUAL_ORDER,
    given_order,
    only_plausible_n,
    read_field_lists,
)
from problems.files.layouts.numbers.matrices import ORIENTATIONS, announces, is_wrapped, read_matrix
from problems.files.layouts.numbers.offers import OnlyAFlowShop, holds_own_sizes, note_if_like_rpq
from problems.files.layouts.numbers.series import Part, parts_under_sizes, parts_without_sizes
from problems.files.layouts.numbers.survey import advise, warn_if_mixed
from problems.files.layouts.tables.header_search import HEADER_ROWS
from problems.files.layouts.tables.unused_columns import warn_of_settings
from problems.files.request import Request
from problems.files.values import cells
from problems.instance import Instance
from problems.support.errors import InputError, counted, quoted
from problems.support.limits import MAX_JOB_ROWS, MAX_JOBS, MAX_MACHINES
from problems.support.numbers import as_tuple

BARE_FORMATS = ("orlib-wt", "pwd", "pdw", "vrf", *ORIENTATIONS)
# The largest flow shop has a `machine time` pair for every operation.
_MOST_IN_ONE_INSTANCE = 2 * MAX_JOB_ROWS * MAX_MACHINES
_SAMPLE = 1 << 17
_LABELLED_SIZE = r"(?:^|\W)(?:{0})[ \t:=]+(\d{{1,5}})\b|\b(\d{{1,5}})[ \t]+(?:{0})\b"
_THREE_DECIMALS = re.compile(r"(?<![\d.])[1-9]\d{0,2}\.\d{3}(?!\d)")


def _fits(text: Text, request: Request) -> bool:
    if request.format not in BARE_FORMATS and (request.format or has_known_header(text, request)):
        return False
    lines = text.first_lines
    body = list(dropwhile(lambda line: line.is_title, lines))
    if len(body) in (0, len(lines)):
        return bool(body)
    title = lines[: -len(body)]
    sizes = _stated_sizes(title) if text.is_long else _labelled_sizes(title, body)
    # Words above a wide row, or one above each column, are a header that we do not know.
    widths = {len(line.words) for line in (title[-1], *body[: -1 if text.is_long else None])}
    return bool(request.format or request.fields or sizes) or (len(body[0].words) <= 2 and len(widths) > 1)


def _read(text: Text, request: Request) -> list[Instance]:
    if text.is_long:
        _refuse_too_many(text.whole, request)
    lines = list(lines_of(text.whole, request.decimal))
    _note_doubtful_points(text.whole, request)
    if parts := parts_under_sizes(lines) or parts_without_sizes(lines, request):
        return _read_series(parts, request)
    instances = _read_part(_only_part(lines, request), request)
    if len(instances) == 1:
        warn_if_mixed(lines, request)
    titles = [Row("", [line.text]) for line in lines[:HEADER_ROWS] if line.is_title]
    warn_of_settings(titles, instances[0].problem, request, len(as_tuple(instances[0].jobs[0]["p"])))
    return instances


def _read_series(parts: list[Part], request: Request) -> list[Instance]:
    instances = []
    request.assume(f"there are {len(parts)} blocks of numbers, and each is an instance")
    for number, part in enumerate(parts, 1):
        try:
            instances += _read_part(part, replace(request, stem=f"{request.stem}-{number}"))
        except OnlyAFlowShop as error:  # A series of flow shops would announce its machines too.
            raise Misfit(error.finding) from None
    return instances


def _only_part(lines: list[Line], request: Request) -> Part:
    body = _below_title(lines, request)
    if words := next((line for line in body if not any(map(cells.is_numeric, line.words))), None):
        raise Misfit(f"line {words.number}: {quoted(words.words[0])} is not a number")
    if stream := _matrix_in_a_stream(body, request):
        return stream
    sizes, rows = _sizes(body, request)
    if not sizes and len(body) < len(lines):
        return Part(lines[0], _labelled_sizes(lines[: -len(body)], body), rows)
    return Part(body[0], sizes, rows)


def _read_part(part: Part, request: Request) -> list[Instance]:
    head = part.head if part.sizes else None
    note_if_like_rpq(part.rows, request)
    if not _is_flow_shop(part.sizes, request):
        return read_field_lists(part.rows, head, part.sizes, request)
    if request.fields:
        raise InputError("a flow shop's numbers are all times, so --fields does not apply; leave it out")
    return read_matrix(part.rows, head, part.sizes, request)


def _matrix_in_a_stream(lines: list[Line], request: Request) -> Part | None:
    """A flow shop's times on one line, or one a line, with sizes that begin the stream or that -n gives."""
    is_stream = len(lines) == 1 or all(len(line.words) == 1 for line in lines)
    if not is_stream or request.fields or not _is_flow_shop([], request):
        return None
    numbers = [line._replace(text=word) for line in lines for word in line.words]
    values, n = [value for line in lines for value in line.values()], request.n
    # One machine's or one job's times may stand so too, and -n then says so.
    if holds_own_sizes(values) and n in (None, *values[:2]):
        request.assume(f"the first two numbers, {values[0]} and {values[1]}, are read as the sizes")
        return Part(lines[0], values[:2], numbers[2:])
    if n and 1 < n < len(values) and len(values) % n == 0:
        return Part(lines[0], [n, len(values) // n], numbers)
    return None


def _is_flow_shop(sizes: list[int], request: Request) -> bool:
    if request.problem == "flowshop" or request.format in ("vrf", "machine-rows"):
        return request.format not in ("orlib-wt", "pwd", "pdw")
    if request.problem or request.fields or request.format not in (None, "job-rows"):
        return False
    return request.format == "job-rows" or len(sizes) == 2


def _below_title(lines: list[Line], request: Request) -> list[Line]:
    body = list(dropwhile(lambda line: line.is_title, lines))
    if title := lines[: -len(body)]:
        # A job whose first number is mistyped is no title.
        if len(words := title[-1].words) == len(body[-1].words) > 2 and all(map(cells.is_numeric, words[1:])):
            title[-1].values()
        request.assume(f"the text above line {body[0].number} is left out")
    return body


def _stated_sizes(title: list[Line]) -> list[int]:
    """The counts in lines such as "jobs: 5" and "3 machines"."""
    text = "\n".join(line.text[:200] for line in title[-4:]).lower()
    found = [re.search(_LABELLED_SIZE.format(names), text) for names in ("jobs|n", "machines|m")]
    return [int(match[1] or match[2]) for match in found if match] if found[0] else []


def _labelled_sizes(title: list[Line], body: list[Line]) -> list[int]:
    """The stated sizes, if the numbers below bear them out."""
    sizes = _stated_sizes(title)
    return sizes if announces(sizes, len(body), len(body[0].words)) else []


def _sizes(lines: list[Line], request: Request) -> tuple[list[int], list[Line]]:
    """The counts of jobs and machines that stand above the other lines, and those lines."""
    widths = [len(line.words) for line in lines[:3]]
    if len(lines) < 2:
        return [], lines
    if widths[:2] == [1, 1]:
        is_pair = len(lines) > 2 and widths[2] > 1
        return (sizes_in(lines[0], 1) + sizes_in(lines[1], 1), lines[2:]) if is_pair else ([], lines)
    fields = len(given_order(request) or USUAL_ORDER)
    is_orlib = request.format == "orlib-wt"
    if is_orlib and request.n and sum(len(line.words) for line in lines) % (fields * request.n) == 0:
        return [], lines
    if widths[0] == 1:
        return sizes_in(lines[0], 1), lines[1:]
    head, is_distinct = lines[0].values(), widths[0] != widths[1]
    if announces(head[:2], len(lines) - 1, widths[1]) and all(isinstance(size, int) for size in head[:2]):
        # Taillard follows the sizes with a seed and two bounds. A row as wide as the rest may be a job.
        is_likely = (
            widths[0] in (2, 5) and not request.fields and (request.n != len(lines) or request.n in head[:2])
        )
        if is_likely or (is_distinct and (request.format or request.fields)):
            return sizes_in(lines[0], 2), lines[1:]
    may_head_a_shop = is_distinct and widths[0] <= 5 and _is_flow_shop(head[:2], request)
    is_above_a_stream = may_head_a_shop and is_wrapped(lines[1:], head[:2])
    has_one_pair_a_row = head == [len(lines) - 1, 1] and widths[1] == 2
    if is_above_a_stream or has_one_pair_a_row or (widths[0] == 2 and is_distinct):
        return sizes_in(lines[0], 2), lines[1:]
    return [], lines


def _note_doubtful_points(text: str, request: Request) -> None:
    if not request.decimal and "." in text and (match := _THREE_DECIMALS.search(text)):
        request.assume(
            f"the point in {match[0]} is read as a decimal mark; if it separates thousands, give "
            "--decimal comma"
        )


def _refuse_too_many(text: str, request: Request) -> None:
    """Count without parsing. More than one instance can hold must be a series of instances."""
    first = list(lines_of(text[:_SAMPLE].rpartition(" ")[0] or text[:_SAMPLE], request.decimal))
    body = list(dropwhile(lambda line: line.is_title, first))
    numbers, rows = count_words(text)
    numbers -= sum(len(line.words) for line in first[: len(first) - len(body)])
    is_one_instance = numbers <= _MOST_IN_ONE_INSTANCE and rows <= MAX_JOB_ROWS
    if is_one_instance or parts_under_sizes(first, is_sample=True):
        return
    too_many = InputError(
        f"{numbers:,} numbers on {counted(rows, 'line')} are past the limit of {MAX_JOBS:,} jobs and "
        f"{MAX_MACHINES} machines"
    )
    order = given_order(request) or USUAL_ORDER
    widths = [len(line.words) for line in body[:2]] or [0]
    has_sizes = widths[0] in (1, 2) and widths[0] != widths[-1]
    has_job_rows = widths[-1] == len(order) and request.n != len(order)
    if request.format != "orlib-wt" and (
        request.format or request.problem == "flowshop" or has_sizes or has_job_rows
    ):
        raise too_many
    n = request.n
    with suppress(InputError):
        n = n or only_plausible_n([value for line in body for value in line.values()][:-1], numbers, order)
    if not n or numbers % (len(order) * n):
        raise Unsettled(
            f"{too_many}. If they are many instances in OR-Library's layout, give the -n that fits"
        )


LAYOUT = Layout(Text, (*BARE_FORMATS, "sips"), _fits, _read, advise, is_guess=True)
