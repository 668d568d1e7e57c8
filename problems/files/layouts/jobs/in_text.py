"""Tables of jobs in text, and which delimiter parts them."""

from collections.abc import Iterator
from itertools import islice, takewhile

from problems.files.containers.content import Preview, Text
from problems.files.containers.delimited import DELIMITERS, delimited_rows
from problems.files.containers.markdown import markdown_rows
from problems.files.containers.rows import Row, filled_rows
from problems.files.layouts.jobs.job_table import read_tables, refuse_too_many_jobs
from problems.files.layouts.jobs.table_bounds import NoHeader, find_header, find_unknown_header, transposed
from problems.files.layouts.layout import Layout
from problems.files.layouts.tables.header_search import HEADER_ROWS
from problems.files.request import Request
from problems.instance import Instance
from problems.support.limits import MAX_JOB_ROWS


def _known_delimiter(text: Text, request: Request) -> str | None:
    """The delimiter under which most of a header is known, or None if no header is."""
    scores = {}
    for delimiter in DELIMITERS:
        rows = text.first_rows(delimiter)
        known, turned = find_header(rows, request)[0], find_header(transposed(rows), request)[0]
        scores[delimiter] = max(known, turned if turned > 1 else 0)
        # Words in a title could pass for a header parted by spaces.
        if delimiter == "|" and max(scores.values()) > 1:
            break
    return max(scores, key=scores.__getitem__) if any(scores.values()) else None


def _likeliest_delimiter(text: Text) -> tuple[int, str]:
    """The delimiter under which most words stand over numbers, after how many do."""
    scores = [(len(find_unknown_header(text.first_rows(one))[0]), one) for one in DELIMITERS]
    return max(scores, key=lambda score: score[0])


def has_known_header(text: Text, request: Request) -> bool:
    return text.is_markdown or _known_delimiter(text, request) is not None


def _gathered(stream: Iterator[Row], request: Request) -> list[Row]:
    """Too long a table is refused before the rest of it is read."""
    top = filled_rows(islice(stream, HEADER_ROWS))
    refuse_too_many_jobs(Preview(top, 0), request)
    first = filled_rows(islice(stream, MAX_JOB_ROWS), top)
    if len(first) > MAX_JOB_ROWS:
        run = len(list(takewhile(lambda row: row.has_values, reversed(first))))
        refuse_too_many_jobs(Preview(top, run), request)
    return filled_rows(stream, first)


def _read(text: Text, request: Request) -> list[Instance]:
    delimiter = "\t" if request.format == "tsv" else _known_delimiter(text, request)
    if delimiter in (None, "|", " ") and text.is_markdown:
        rows = _gathered(markdown_rows(text.whole, request.assume), request)
        return read_tables(rows, request, request.stem, "|")
    if request.format != "tsv" and delimiter in (None, " "):
        # "Cutting time" parted at its space would pass for a known header.
        over_numbers, likeliest = _likeliest_delimiter(text)
        delimiter = likeliest if over_numbers > (delimiter is not None) else delimiter
    if delimiter is None:
        raise NoHeader
    rows = _gathered(delimited_rows(text.whole, delimiter, strict=True), request)
    return read_tables(rows, request, request.stem, delimiter)


LAYOUT = Layout(Text, ("csv", "tsv"), lambda text, request: True, _read, is_guess=True)
