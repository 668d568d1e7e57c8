"""Cities that no header announces: a square, points or roads, perhaps under a title and a count."""

from collections.abc import Sequence
from itertools import dropwhile
from typing import NamedTuple

from problems.files.containers.rows import Row
from problems.files.layouts.jobs.table_bounds import find_header
from problems.files.layouts.tours.shapes.coordinates import Listing, bare_listing
from problems.files.layouts.tours.shapes.distance_table import Square, is_name, plain_square, wrapped_square
from problems.files.layouts.tours.shapes.road_list import RoadList, bare_roads
from problems.files.request import Request
from problems.files.values import cells

Shape = Square | Listing | RoadList


class Body(NamedTuple):
    title: Sequence[Row]
    # These are the one or two counts that stand above the rows.
    counts: list[int]
    rows: list[Row]

    @property
    def header(self) -> Row | None:
        """The last row of words, if it has a cell for each column."""
        is_header = self.title and len(self.title[-1].filled) == len(self.rows[-1].cells)
        return self.title[-1] if is_header else None


def find_bare_shape(rows: Sequence[Row]) -> tuple[Body, Shape | None]:
    rows = rows[:-1] if len(rows) > 1 and rows[-1].filled == ["EOF"] else rows
    # A triangle may leave a column empty, so margins are cut only if the rows fit nothing with them.
    if shape := _shape_of(body := _body_of(rows)):
        return body, shape
    cut = _without_margins(rows)
    return (body, None) if cut == list(rows) else (body := _body_of(cut), _shape_of(body))


def _is_title(row: Row, width: int) -> bool:
    """Words, perhaps with a number among them, that are not laid out as the rows below are."""
    filled = row.filled
    if not row.has_values or str(filled[0]).startswith("#"):
        return True
    return len(row.cells) != width and is_name(filled[0]) and not all(map(cells.is_numeric, filled[-2:]))


def _body_of(rows: Sequence[Row]) -> Body:
    has_names_down = len(rows[0].cells) == len(rows) + 1 and plain_square(None, rows)
    under_title = dropwhile(lambda row: _is_title(row, len(rows[-1].cells)), rows)
    body = list(rows if has_names_down else under_title) or [rows[-1]]
    title, head = rows[: len(rows) - len(body)], list(map(cells.label, body[0].filled))
    is_counts = all(text.isdecimal() and len(text) < 10 and int(text) for text in head) and len(body) > 1
    if is_counts and len(head) <= 2 and len(head) < max(len(row.filled) for row in body[1:3]):
        # The names may stand under the count.
        names = [] if body[1].has_values or len(body) < 3 else body[1:2]
        return Body([*title, *names], list(map(int, head)), body[1 + len(names) :])
    return Body(title, [], body)


def _without_margins(rows: Sequence[Row]) -> list[Row]:
    """Columns that are empty throughout, at the left or the right, are no part of the table."""
    left = min(next(c for c, cell in enumerate(row.cells) if not cells.is_blank(cell)) for row in rows)
    right = max(
        next(c for c in range(len(row.cells), 0, -1) if not cells.is_blank(row.cells[c - 1])) for row in rows
    )
    return [Row(row.place, row.cells[left:right]) for row in rows]


def _shape_of(body: Body) -> Shape | None:
    """The one that explains every row, and the counts."""
    rows, counts = body.rows, set(body.counts)
    is_job_table = find_header(body.title, Request(""))[0] > 1
    # Too few rows are no evidence that the words above them are a title, and nor is a header of jobs.
    if body.title and not body.header and (len(rows) < 3 or is_job_table):
        return None
    square = plain_square(body.title[-1] if body.title else None, rows)
    square = square if square and counts <= {len(square.ids)} else None
    may_be_points = body.counts in ([], [len(rows)], [len(rows), 2]) and not body.header
    listing = bare_listing(rows) if may_be_points else None
    # Two or three cities make a square either way, but only distances have one value down the diagonal.
    if square and (
        not listing or len({cells.label(row.cell(at)) for at, row in enumerate(square.rows)}) == 1
    ):
        return square
    # A row with a number in it may be a city with a slip, unless that number is the count.
    if any(
        row.has_values and str(len(rows)) not in row.texts and "#" not in row.texts[0] for row in body.title
    ):
        return None
    # A flow shop with one row an operation has three such columns too.
    roads = None if is_job_table else bare_roads(body.header, rows)
    if roads and not (listing and cells.is_numeric(rows[0].cell(0))):
        cities = len({text for row in rows for text in row.texts[:2]})
        return roads if counts <= {cities, len(rows)} else None
    return listing or (wrapped_square(rows, max(counts, default=None)) if len(counts) < 2 else None)
