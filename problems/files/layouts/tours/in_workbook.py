"""A tour's cities in a workbook: one instance for each sheet that holds some."""

from problems.files.containers.content import Workbook
from problems.files.layouts.jobs.table_bounds import find_header
from problems.files.layouts.layout import Layout
from problems.files.layouts.tables.unused_columns import warn_of_sheet
from problems.files.layouts.tours.advice import is_open_to_advice, tour_advice
from problems.files.layouts.tours.city_table import announces_cities, read_cities
from problems.files.request import Request
from problems.instance import Instance
from problems.support.errors import InputError, quoted


def _titles(book: Workbook, request: Request) -> list[str]:
    return [title for title, rows in book.sheets.items() if announces_cities(rows, request)]


def _fits(book: Workbook, request: Request) -> bool:
    if request.problem:
        return request.problem == "tsp"
    titles = _titles(book, request)
    others = (rows for title, rows in book.sheets.items() if title not in titles)
    return bool(titles) and not any(find_header(rows, request)[0] for rows in others)


def _read(book: Workbook, request: Request) -> list[Instance]:
    request.heeded.add("sheet")
    instances, titles = [], _titles(book, request) or list(book.sheets)[:1]
    for title, rows in book.sheets.items():
        if title not in titles:
            request.assume(f"the sheet {quoted(title)} holds no table of cities, and is left out")
            continue
        try:
            instances.append(read_cities(rows, request, title if len(book.sheets) > 1 else request.stem))
            request.hand_over(instances[-1])
        except InputError as error:
            raise InputError(f"sheet {quoted(title)}, {error}") from None
    for title in (title for title in book.sheets if title not in titles):
        warn_of_sheet(title, book.sheets[title], "tsp", request)
    return instances


def _advise(book: Workbook, request: Request, error: InputError) -> str | None:
    """Only the first sheet can be read as a tour without being announced."""
    (title, rows), *others = book.sheets.items()
    advice = tour_advice(rows, request, error) if is_open_to_advice(request) else None
    return f"sheet {quoted(title)}: {advice}" if advice and others else advice


LAYOUT = Layout(Workbook, (), _fits, _read, _advise)
