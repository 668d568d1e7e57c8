"""Tells whether rows of cells hold a tour's cities, and reads them if so."""

from collections.abc import Sequence
from itertools import takewhile

from problems.builtin.tsp import require_few_cities
from problems.files.containers.content import Preview
from problems.files.containers.rows import Row, is_counting
from problems.files.layouts.jobs.setups import jobs_around, matrix_with_jobs, named_matrix
from problems.files.layouts.tables.header_search import note_numbers_above
from problems.files.layouts.tables.squares import Corner, find_corner, is_square_of_roads, names_at
from problems.files.layouts.tables.unused_columns import warn_of_settings
from problems.files.layouts.tours.advice import no_cities
from problems.files.layouts.tours.building import tour_from_distances
from problems.files.layouts.tours.shapes.bare_cities import Shape, find_bare_shape
from problems.files.layouts.tours.shapes.coordinates import Listing, find_listing, read_listing
from problems.files.layouts.tours.shapes.distance_cells import distances_in, unit_of
from problems.files.layouts.tours.shapes.distance_table import Square, labelled_square
from problems.files.layouts.tours.shapes.road_list import RoadList, find_roads, read_roads
from problems.files.request import Request
from problems.files.values import cells
from problems.instance import Instance
from problems.support.errors import counted


def announces_cities(rows: Sequence[Row], request: Request) -> bool:
    """Whether the names or the headers show it. A list of roads may be any graph's, so it needs --problem."""
    return request.problem in (None, "tsp") and bool(
        find_corner(rows, request)
        or find_listing(rows, request)
        or (request.problem and find_roads(rows, request))
    )


def refuse_too_many_cities(preview: Preview, request: Request) -> None:
    rows = preview.first_rows
    if corner := find_corner(rows, request):
        # Beside a full table, the last columns may be totals and remarks.
        require_few_cities(min(len(names_at(rows, corner)[0]), preview.longest_run))
    elif listing := find_listing(rows, request):
        require_few_cities(
            preview.longest_run - sum(row.has_values for row in rows[: len(rows) - len(listing.body)])
        )


def read_cities(rows: Sequence[Row], request: Request, name: str, delimiter: str | None = None) -> Instance:
    """`delimiter` is None for a workbook."""
    shape = _announced_shape(rows, request, bool(delimiter)) or _bare_shape(rows, request)
    body = shape.rows if isinstance(shape, Square) else shape.body
    above = takewhile(lambda row: not body or row.place != body[0].place, rows)
    warn_of_settings(list(above), "tsp", request)
    if isinstance(shape, Listing):
        return read_listing(shape, request, name, delimiter)
    if isinstance(shape, RoadList):
        return read_roads(shape, request, name, delimiter)
    require_few_cities(len(shape.ids))
    distances = distances_in(shape.rows, shape.ids, request, delimiter != ";")
    unit = unit_of(cell for a, row in enumerate(shape.rows) for b, cell in enumerate(row.cells) if a != b)
    return tour_from_distances(shape.ids, distances, name, request, unit)


def _announced_shape(rows: Sequence[Row], request: Request, is_ragged: bool) -> Shape | None:
    corner, listing = find_corner(rows, request), find_listing(rows, request)
    if corner and _is_by_chance(rows, corner, request):
        corner = None
    if not corner or (listing and request.columns):
        found = listing or find_roads(rows, request)
        # Cities may be called x and y, or i, j and d.
        if not found or (len(found.body) > 3 and not request.columns and _is_square(found.body)):
            return None
        note_numbers_above(rows[: len(rows) - len(found.body) - 1], request)
        return found
    if jobs := jobs_around(rows, corner, request):
        if not request.problem:
            raise matrix_with_jobs(named_matrix(rows, corner))
        request.ignore(
            f"the table of jobs on {jobs.place} is left out, since --problem tsp takes only the matrix"
        )
    square = labelled_square(rows, corner, request, is_ragged)
    if not request.problem or square.ids[0].isdecimal():
        _note_square(square, request)
    if corner.column >= 0 and all(map(cells.is_numeric, square.ids)) and not is_counting(square.ids):
        request.assume(
            f"the numbers on {rows[corner.row].place} are read as names; if they are the first city's "
            "distances, put 0 in the corner, and give --problem tsp"
        )
    if listing:
        request.assume("the coordinates are not used, since the table gives the distances")
    return square


def _is_square(rows: Sequence[Row]) -> bool:
    return len(rows[0].cells) == len(rows) and is_square_of_roads([row.cells for row in rows])


def _is_by_chance(rows: Sequence[Row], corner: Corner, request: Request) -> bool:
    """In a list of roads, a name in one row often begins the next."""
    if not request.problem or not rows[corner.row].has_values:
        return False
    across, down = names_at(rows, corner)
    return set(across) != set(down) and bool(find_roads(rows, request) or find_bare_shape(rows)[1])


def _bare_shape(rows: Sequence[Row], request: Request) -> Shape:
    body, shape = find_bare_shape(rows) if rows else (None, None)
    if not body or not shape:
        raise no_cities(body)
    if isinstance(shape, Square):
        _note_square(shape, request)
    if isinstance(shape, Listing):
        request.assume(
            "with no header, each row is read as a city's x and y. If they are degrees, put a header such "
            f"as {'name,' * ('id' in shape.columns)}lat,lon above them"
        )
    if len(body.title) > bool(body.header):
        request.assume(f"the title on {body.title[0].place} is left out")
    return shape


def _note_square(square: Square, request: Request) -> None:
    request.assume(f"read as tsp: a table of the distances between {counted(len(square.ids), 'city')}")
