"""Lists of cities with their coordinates: in the plane, or on the globe."""

import math
import re
from collections.abc import Sequence
from decimal import Decimal
from typing import Any, NamedTuple

from problems.builtin.tsp import require_few_cities
from problems.files.containers.rows import Row, is_counting, labels_in
from problems.files.layouts.layout import Misfit
from problems.files.layouts.tables.header_search import first_header, named_columns, require_chosen_columns
from problems.files.layouts.tables.headers import header_of
from problems.files.layouts.tables.unused_columns import note_unused
from problems.files.layouts.tours.building import distinct_cities, points_array, tour_instance
from problems.files.request import Request
from problems.files.values import cells
from problems.files.values.decimal_marks import decimal_mark
from problems.instance import Instance
from problems.support.errors import InputError, counted, quoted

# For ids, the earlier name wins.
COORDINATE_NAMES = {
    "x": "x xcoord xcoordinate coordx xpos posx easting",
    "y": "y ycoord ycoordinate coordy ypos posy northing",
    "z": "z zcoord zcoordinate coordz zpos posz",
    "lat": "lat latitude latitudes",
    "lon": "lon long lng longitude longitudes",
    "id": "name city cityname town place location capital stop label id cityid node nodeid no nr index",
}
# Some of these are words for a width and a length too, so they count only once the file is said to be a tour.
_TRANSLATED = {
    "lat": "latitud latitudine breite breitengrad breedte breedtegraad szerokość szerokośćgeograficzna enlem "
    "lintang широта 纬度 緯度 위도",
    "lon": "longitud longitudine länge längengrad laenge laengengrad lengte lengtegraad długość "
    "długośćgeograficzna boylam bujur долгота 经度 經度 経度 경도",
    "x": "xkoordinate coordenadax coordonnéex rechtswert",
    "y": "ykoordinate coordenaday coordonnéey hochwert",
}
_IN_ANY_LANGUAGE = {
    field: f"{names} {_TRANSLATED.get(field, '')}" for field, names in COORDINATE_NAMES.items()
}
_EARTH_METRES = 6_371_000
# Straight lines are rarely exact, so the longest keeps this many digits, and the others as many decimals.
_DIGITS = 7


class Listing(NamedTuple):
    header: Row | None
    body: Sequence[Row]
    columns: dict[str, int]


def find_listing(rows: Sequence[Row], request: Request) -> Listing | None:
    def under(index: int) -> Listing | None:
        columns = named_columns(rows[index], COORDINATE_NAMES, request)
        if request.problem and not _has_axes(columns):
            columns = named_columns(rows[index], _IN_ANY_LANGUAGE, request)
        if not _has_axes(columns):
            return None
        # Jobs may have coordinates too.
        above = (text for row in rows[: index + 1] for text in row.texts)
        is_job = not request.problem and any(header_of(text).field in ("p", "machine") for text in above)
        return None if is_job else Listing(rows[index], rows[index + 1 :], columns)

    return first_header(rows, under)


def _has_axes(columns: dict[str, int]) -> bool:
    return columns.keys() >= {"x", "y"} or columns.keys() >= {"lat", "lon"}


def bare_listing(rows: Sequence[Row]) -> Listing | None:
    """With no header, a row is x and y, perhaps after a name or a running number."""
    widths, firsts = {len(row.cells) for row in rows}, labels_in(rows, 0)
    if not all(map(cells.is_numeric, rows[0].cells[-2:])):
        return None
    if widths == {2}:
        return Listing(None, rows, {"x": 0, "y": 1})
    is_numbered = is_counting(firsts[:-1] if firsts[-1] == firsts[0] and len(rows) > 3 else firsts)
    if widths == {3} and (is_numbered or not any(map(cells.is_numeric, firsts))):
        return Listing(None, rows, {"id": 0, "x": 1, "y": 2})
    return None


def read_listing(listing: Listing, request: Request, name: str, delimiter: str | None) -> Instance:
    header, body, columns = listing
    texts = header.texts if header else []
    require_few_cities(len(body))
    axes = _axes(columns, texts, request)
    if header and not body:
        raise InputError(f"{header.place}: the header has no cities under it")
    if header and delimiter:
        _check_widths(header, body, columns[axes[0]] if delimiter == " " else 0)
    # No latitude has thousands, so there a comma is a decimal mark.
    typed = [[(row.place, row.cell(columns[axis])) for row in body] for axis in axes]
    if "lat" in axes:
        mark = request.decimal or _usual_mark([cell for column in typed for _, cell in column])
        for place, cell in typed[0] + typed[1] if mark == "point" else ():
            if "," in str(cell):
                raise InputError(f"{place}: {quoted(cell)} is not a decimal number with a point")
    else:
        mark = decimal_mark(typed, request.decimal, request.assume, delimiter != ";")
    points = [[_coordinate(row, axis, columns[axis], mark) for axis in axes] for row in body]
    named = _id_column(body, columns, axes)
    names = list(range(1, len(body) + 1)) if named is None else labels_in(body, named)
    if len(body) > 2 and re.fullmatch("total|sum|mean|average|avg", str(names[-1]).strip(" :").casefold()):
        raise InputError(
            f"{body[-1].place}: is {quoted(names[-1])} a city? If so, rename it; if not, delete the row"
        )
    used = (named, *map(columns.get, axes))
    note_unused([text for c, text in enumerate(texts) if text and c not in used], "tsp", request)
    known = {*used, *(c for c, text in enumerate(texts) if text)}
    if any(cells.is_numeric(cell) for row in body for c, cell in enumerate(row.cells) if c not in known):
        request.assume("the numbers in columns with no header are not used")
    kept = distinct_cities(names, lambda a, b: points[a] == points[b], request)
    points = [points[at] for at in kept]
    distances = (_great_circles if "lat" in axes else _straight_lines)(points_array(points), request)
    shown, unit = [point[:2] for point in points], "km" if "lat" in axes else None
    return tour_instance(list(kept.values()), distances, name, shown, unit)


def _usual_mark(degrees: Sequence[Any]) -> str:
    numbers = list(filter(cells.is_numeric, (str(cell).strip().removesuffix("°") for cell in degrees)))
    return "comma" if sum(("," in text) - ("." in text) for text in numbers) > 0 else "point"


def _check_widths(header: Row, body: Sequence[Row], words_before: int) -> None:
    """Between spaces, a header such as "No. of stop" before the coordinates would shift them."""
    width = len(header.cells)
    is_shifted = words_before > 1 and all(len(row.cells) < width for row in body)
    for row in body:
        if is_shifted or any(row.texts[width:]):
            raise Misfit(row.unlike_header(width))


def _axes(columns: dict[str, int], texts: list[str], request: Request) -> tuple[str, ...]:
    require_chosen_columns(columns, texts, request)
    fitting = [pair for pair in (("x", "y"), ("lon", "lat")) if columns.keys() >= set(pair)]
    fitting = [pair for pair in fitting if request.columns.keys() & pair] or fitting
    if len(fitting) > 1:
        raise InputError(
            "there are both x and y, and latitude and longitude; choose with "
            f"--column x={texts[columns['x']]} or --column lat={texts[columns['lat']]}"
        )
    return (*fitting[0], "z") if "z" in columns and "x" in fitting[0] else fitting[0]


def _coordinate(row: Row, axis: str, column: int, mark: str) -> Any:
    cells.refuse_unsaved_formula(cell := row.cell(column))
    number = cells.number(cell.strip().removesuffix("°") if isinstance(cell, str) else cell, mark)
    if isinstance(number, bool) or not isinstance(number, int | float | Decimal):
        found = "missing" if number is None else f"{quoted(cell)}, not a decimal number"
        raise InputError(f"{row.place}: {axis} is {found}")
    if abs(float(number)) > (most := {"lat": 90, "lon": 360}.get(axis, math.inf)):
        raise InputError(
            f"{row.place}: {axis} is {quoted(number)}, which is past {most} degrees; are the columns "
            "exchanged?"
        )
    return number


def _id_column(body: Sequence[Row], columns: dict[str, int], axes: tuple[str, ...]) -> int | None:
    """The column that a header names, or else the first one of words that differ."""
    if "id" in columns and not all(cells.is_blank(row.cell(columns["id"])) for row in body):
        return columns["id"]
    for column in sorted(set(range(len(body[0].cells))) - set(map(columns.get, axes))):
        names = set(labels_in(body, column))
        # A round trip may end with its first row again.
        rows = len(body) - (len(body) > 2 and body[0].texts == body[-1].texts)
        if len(names - {""}) == rows and not any(map(cells.is_numeric, names)):
            return column
    return None


def _in_decimals(distances: Any, decimals: int) -> list[list[Any]]:
    whole = (distances * 10**decimals + 0.5).astype(int).tolist()
    return [[Decimal(length).scaleb(-decimals) for length in row] for row in whole] if decimals else whole


def _straight_lines(points: Any, request: Request) -> list[list[Any]]:
    from problems.files.layouts.tours.metrics import straight_lines  # numpy is slow to import.

    distances = straight_lines(points)
    decimals = min(15, max(0, _DIGITS - 1 - math.floor(math.log10(distances.max() or 1))))
    request.assume(
        f"read as tsp with {counted(len(points), 'city')}; distances are straight lines, to "
        f"{counted(decimals, 'decimal')}"
    )
    return _in_decimals(distances, decimals)


def _great_circles(points: Any, request: Request) -> list[list[Any]]:
    import numpy as np  # It is slow to import.

    longitude, latitude = np.radians(points).T
    along, across = (np.sin((angle[:, None] - angle) / 2) ** 2 for angle in (latitude, longitude))
    haversine = along + np.outer(np.cos(latitude), np.cos(latitude)) * across
    request.assume(
        f"read as tsp with {counted(len(points), 'city')}; distances are great circles on a radius of 6,371 "
        "km, in kilometres, to the metre"
    )
    return _in_decimals(2 * _EARTH_METRES * np.arcsin(np.sqrt(haversine.clip(0, 1))) / 1000, 3)
