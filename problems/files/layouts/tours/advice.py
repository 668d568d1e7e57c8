"""What to tell someone whose file comes close to a tour's."""

import shlex
from collections.abc import Sequence
from dataclasses import replace

from problems.files.containers.rows import Row, is_counting, labels_in
from problems.files.layouts.layout import Misfit, Unsettled
from problems.files.layouts.tables.headers import header_of
from problems.files.layouts.tables.squares import is_square_of_roads
from problems.files.layouts.tables.unused_columns import constraint_in
from problems.files.layouts.tours.shapes.bare_cities import Body, find_bare_shape
from problems.files.layouts.tours.shapes.coordinates import Listing, find_listing
from problems.files.layouts.tours.shapes.distance_table import Square
from problems.files.layouts.tours.shapes.road_list import RoadList, find_roads
from problems.files.request import Request
from problems.files.values import cells
from problems.support.errors import InputError, counted
from problems.support.limits import MAX_CITIES, MAX_COLUMNS

_IF_SO = "if it is a travelling salesman's, give --problem tsp"


def is_open_to_advice(request: Request) -> bool:
    """A flag that names another reading says that the file is no tour's."""
    has_flags = request.problem or request.fields or request.columns or request.n
    return not has_flags and request.format in (None, "csv", "tsv", "xlsx")


def tour_advice(rows: Sequence[Row], request: Request, error: InputError) -> str | None:
    """A message in place of `error`, if --problem tsp would explain all the rows."""
    body, shape = find_bare_shape(rows)
    if isinstance(shape, Square) and is_square_of_roads([row.cells for row in shape.rows]):
        remedy = _IF_SO if len(shape.ids) <= MAX_CITIES else f"the limit is {MAX_CITIES:,}"
        return f"this looks like a table of the distances between {len(shape.ids):,} cities; {remedy}"
    if not isinstance(error, Misfit) or len(body.rows) < 3 or len(body.rows[0].cells) > MAX_COLUMNS:
        return None
    as_tour = replace(request, problem="tsp")
    named = find_listing(rows, as_tour) or find_roads(rows, as_tour)
    if named and _is_all_there_is(named, rows):
        what = "coordinates" if isinstance(named, Listing) else "roads"
        return f"this looks like a list of {what}; {_IF_SO}"
    if isinstance(shape, RoadList):
        return f"this looks like a list of {counted(len(shape.body), 'road')}; {_IF_SO}"
    if isinstance(shape, Listing):
        axes, flags = [shape.columns["x"], shape.columns["y"]], ""
    else:
        axes = _likely_axes(body)
        flags = f" with {_column_flags(body, axes)}" if axes else ""
    if len(body.rows) > MAX_CITIES:
        return None
    # A count of the rows, with another number beside it, heads a knapsack's items.
    if body.rows[0].texts[0] == str(len(body.rows) - 1) and len(body.rows) > 5 and axes == [0, 1]:
        return None
    if not axes or not all(cells.is_numeric(row.cell(axis)) for row in body.rows for axis in axes):
        return None
    if _are_no_times(body.rows, axes) or not isinstance(error, Unsettled):
        return f"this looks like a list of {counted(len(body.rows), 'point')}; {_IF_SO}{flags}"
    return f"{error}. If each row is a city's two coordinates, give --problem tsp{flags}"


def no_cities(body: Body | None) -> InputError:
    if body and (axes := _likely_axes(body)):
        return Unsettled(f"no header is known as a coordinate's; give {_column_flags(body, axes)}")
    if body and body.counts:
        return Misfit(
            f"the count {body.counts[0]:,} stands above {counted(len(body.rows), 'row')}, which are neither "
            "a square table of that many cities nor a list of their coordinates or roads"
        )
    return Unsettled(
        "found neither a square table of distances nor a list of coordinates or roads. Put the "
        "cities' names above and to the left of the table, or a header such as name,x,y or name,lat,lon or "
        "from,to,distance above the list; --column x=NAME or --column lat=NAME names another header"
    )


def _is_all_there_is(found: Listing | RoadList, rows: Sequence[Row]) -> bool:
    """Numbers in every row, and no other table or column that would change the problem."""
    columns = [column for field, column in found.columns.items() if field not in ("id", "from", "to")]
    above, texts = rows[: len(rows) - len(found.body) - 1], found.header.texts if found.header else []
    spare = [text for column, text in enumerate(texts) if column not in found.columns.values()]
    if any(sum(map(cells.is_numeric, row.cells)) > 1 for row in above) or any(map(constraint_in, spare)):
        return False
    values = (row.cell(column) for row in found.body for column in columns)
    return all(cells.is_numeric(cell) or cells.means_nothing(cell) for cell in values)


def _likely_axes(body: Body) -> list[int]:
    """Under an unknown header, the two columns of numbers, or else the two with decimals."""
    if not body.header or body.counts not in ([], [len(body.rows)]):
        return []
    headers = list(map(header_of, body.header.texts))
    if any(constraint_in(one.text) or one.name.startswith(("job", "task", "order")) for one in headers):
        return []
    columns = {column: labels_in(body.rows, column) for column in range(len(headers))}
    numeric = [
        c for c, texts in columns.items() if all(map(cells.is_numeric, texts)) and not is_counting(texts)
    ]
    if len(numeric) > 2:
        numeric = [column for column in numeric if _has_fine_decimals(columns[column])]
    can_be_typed = all(headers[column].text and headers[column].text.isprintable() for column in numeric)
    return numeric if len(numeric) == 2 and can_be_typed else []


def _has_fine_decimals(texts: Sequence[str]) -> bool:
    return any(len(text.replace(",", ".").partition(".")[2]) > 2 for text in texts)


def _are_no_times(rows: Sequence[Row], axes: list[int]) -> bool:
    """A processing time is above 0, and is seldom given to a thousandth."""
    first, second = (labels_in(rows, axis) for axis in axes)
    return (
        any(text.startswith("-") or not text.strip("0.,") for text in first)
        or all(text.startswith("-") for text in second)
        or (_has_fine_decimals(first) and _has_fine_decimals(second))
    )


def _column_flags(body: Body, axes: list[int]) -> str:
    """Degrees and points in the plane give different answers, so only the user can choose."""
    assert body.header
    names = [body.header.texts[axis] for axis in axes]
    sizes = [
        max(abs(float(cells.number(text, cells.marks_of(text)[0]))) for text in labels_in(body.rows, axis))
        for axis in axes
    ]

    def flags(*fields: str) -> str:
        return " ".join(
            f"--column {shlex.quote(f'{field}={name}')}" for field, name in zip(fields, names, strict=True)
        )

    plane = flags("x", "y")
    if min(sizes) > 90 or max(sizes) > 360:
        return plane
    globe = flags("lat", "lon") if sizes[0] <= 90 else flags("lon", "lat")
    return f"{plane} for the plane, or {globe} for degrees{' in that order' * (max(sizes) <= 90)}"
