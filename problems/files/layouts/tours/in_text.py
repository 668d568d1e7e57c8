"""A tour's cities as a table in text, and which delimiter parts it."""

from dataclasses import replace

from problems.files.containers.content import Text
from problems.files.containers.delimited import DELIMITERS, delimited_rows
from problems.files.containers.markdown import markdown_rows
from problems.files.containers.rows import Row, filled_rows
from problems.files.layouts.layout import Layout
from problems.files.layouts.tours.advice import is_open_to_advice, tour_advice
from problems.files.layouts.tours.city_table import announces_cities, read_cities
from problems.files.request import Request
from problems.files.values.cells import is_numeric
from problems.instance import Instance
from problems.support.errors import InputError
from problems.support.limits import MAX_ROW_CELLS

_LARGEST_LIST = 1 << 21


def _delimiters(request: Request) -> str:
    return "\t" if request.format == "tsv" else DELIMITERS


def _announced_delimiter(text: Text, request: Request) -> str | None:
    announced = (one for one in _delimiters(request) if announces_cities(text.first_rows(one), request))
    return next(announced, None)


def _fits(text: Text, request: Request) -> bool:
    if request.problem:
        return request.problem == "tsp"
    if request.format not in (None, "csv", "tsv"):
        return False
    if text.is_markdown:
        return announces_cities(filled_rows(markdown_rows(text.sample, lambda note: None)), request)
    return _announced_delimiter(text, request) is not None


def _table(text: Text, request: Request) -> tuple[list[Row], str]:
    """The rows, and their delimiter."""
    if text.is_markdown:
        return filled_rows(markdown_rows(text.whole, request.assume)), "|"
    delimiter = _announced_delimiter(text, request) or _likeliest_delimiter(text, request)
    rows = delimited_rows(text.whole, delimiter, strict=True)
    return filled_rows(row for row in rows if not row.cells[0].startswith("```")), delimiter


def _likeliest_delimiter(text: Text, request: Request) -> str:
    """With no names to go by, it is the one that gives the most numbers."""
    return max(
        _delimiters(request),
        key=lambda one: sum(sum(map(is_numeric, row.cells)) for row in text.first_rows(one)),
    )


def _read(text: Text, request: Request) -> list[Instance]:
    rows, delimiter = _table(text, request)
    return [read_cities(rows, request, request.stem, delimiter)]


def _advise(text: Text, request: Request, error: InputError) -> str | None:
    # Only a square, which has a line for each city, can be so large and still be within the limits.
    is_too_large = len(text.whole) > _LARGEST_LIST and not 2 < text.whole.count("\n") <= MAX_ROW_CELLS
    if is_too_large or not is_open_to_advice(request):
        return None
    try:
        rows, _ = _table(text, replace(request, problem="tsp"))
    except InputError:
        return None
    return tour_advice(rows, request, error) if rows else None


LAYOUT = Layout(Text, (), _fits, _read, _advise)
