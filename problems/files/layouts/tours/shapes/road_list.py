"""Distances with one row a road: its two ends, and its length."""

import unicodedata
from collections import Counter
from collections.abc import Sequence
from typing import Any, NamedTuple

from problems.builtin.tsp import require_few_cities
from problems.files.containers.rows import Row, labels_in
from problems.files.layouts.tables.header_search import first_header, named_columns, require_chosen_columns
from problems.files.layouts.tables.unused_columns import note_unused
from problems.files.layouts.tours.building import note_asymmetry, tour_instance
from problems.files.layouts.tours.shapes.distance_cells import distance_in, require_one_unit, unit_of
from problems.files.layouts.tours.shapes.huge_distances import without_huge
from problems.files.request import Request
from problems.files.values import cells
from problems.files.values.decimal_marks import decimal_mark
from problems.instance import Instance
from problems.support.errors import InputError, counted, listed, quoted

ROAD_NAMES = {
    "from": "from fromcity cityfrom fromnode fromid origin source src start city1 citya node1 u i",
    "to": "to tocity cityto tonode toid destination dest target dst end city2 cityb node2 v j",
    "distance": "distance dist distancekm distancemiles km miles length cost "
    "weight traveltime time duration d w",
}
Roads = dict[tuple[str, str], Any]


class RoadList(NamedTuple):
    header: Row | None
    body: Sequence[Row]
    columns: dict[str, int]


def find_roads(rows: Sequence[Row], request: Request) -> RoadList | None:
    def under(index: int) -> RoadList | None:
        columns = named_columns(rows[index], ROAD_NAMES, request)
        return RoadList(rows[index], rows[index + 1 :], columns) if len(set(columns.values())) == 3 else None

    return first_header(rows, under)


def bare_roads(header: Row | None, rows: Sequence[Row]) -> RoadList | None:
    """Three columns, of which the first two name the same cities, and no pair of them twice."""
    if len(rows) < 3 or any(len(row.cells) != 3 for row in rows):
        return None
    pairs = list(zip(labels_in(rows, 0), labels_in(rows, 1), strict=True))
    roads_at = Counter(city for pair in pairs if pair[0] != pair[1] for city in pair)
    if len(set(pairs)) < len(pairs) or min(roads_at.values(), default=0) < 2:
        return None
    if not any(cells.is_numeric(row.cell(2)) for row in rows):
        return None
    # Points have numbers in those columns too, but do not use just the numbers up to their count.
    numbered = [{str(first + at) for at in range(len(roads_at))} for first in (0, 1)]
    if any(map(cells.is_numeric, roads_at)) and set(roads_at) not in numbered:
        return None
    return RoadList(header, rows, {"from": 0, "to": 1, "distance": 2})


def read_roads(found: RoadList, request: Request, name: str, delimiter: str | None) -> Instance:
    roads = _roads(found, request, delimiter)
    ids = list(dict.fromkeys(city for pair in roads for city in pair))
    require_few_cities(len(ids))
    roads = {pair: length for pair, length in roads.items() if pair[0] != pair[1]}
    ways = "from its first city to its second"
    if _run_both_ways(roads):
        roads, ways = roads | {(b, a): length for (a, b), length in roads.items()}, "both ways"
    request.assume(f"read as tsp with {counted(len(ids), 'city')} and one row a road, which runs {ways}")
    if missing := len(ids) * (len(ids) - 1) - sum(length is not None for length in roads.values()):
        request.assume(
            f"there is no road where no length is given, which is so for {counted(missing, 'ordered pair')}"
        )
    roads_at = Counter(city for pair in {frozenset(pair) for pair in roads} for city in pair)
    if len(ids) > 2 and (ends := [city for city in ids if roads_at[city] < 2]):
        request.assume(f"{listed(ends)} has too few neighbours for any round trip; is a name misspelt?")
    distances = without_huge([[0 if a == b else roads.get((a, b)) for b in ids] for a in ids], request)
    note_asymmetry(ids, distances, request)
    column = found.columns["distance"]
    header = found.header.texts[column] if found.header else ""
    return tour_instance(ids, distances, name, unit=unit_of((row.cell(column) for row in found.body), header))


def _roads(found: RoadList, request: Request, delimiter: str | None) -> Roads:
    header, body, columns = found
    if header:
        require_chosen_columns(columns, header.texts, request)
        if not body:
            raise InputError(f"{header.place}: the header has no roads under it")
        spare = [text for c, text in enumerate(header.texts) if text and c not in columns.values()]
        if spare and len(body[0].cells) > 3:
            request.assume(
                f"the lengths are those in {quoted(header.texts[columns['distance']])}; "
                "--column distance=NAME names others"
            )
            note_unused(spare, "tsp", request)
    lengths = [(row.place, row.cell(columns["distance"])) for row in body]
    mark = decimal_mark([lengths], request.decimal, request.assume, delimiter != ";")
    require_one_unit(cell for _, cell in lengths)
    roads: Roads = {}
    spelled: dict[str, str] = {}
    for row in body:
        if delimiter and header and any(row.texts[max(3, len(header.cells)) :]):
            raise InputError(row.unlike_header(len(header.cells)))
        a, b = (_city(row.cell(columns[end]), spelled, request) for end in ("from", "to"))
        if not a or not b:
            raise InputError(f"{row.place}: a road needs the names of both its ends")
        length = distance_in(row, columns["distance"], a, b, mark)
        if roads.setdefault((a, b), length) != length:
            raise InputError(
                f"{row.place}: the road from {quoted(a)} to {quoted(b)} has another length above; keep one"
            )
    return roads


def _city(cell: Any, spelled: dict[str, str], request: Request) -> str:
    """Its first spelling holds, where only the case or the form of the letters differs."""
    name = cells.label(cell)
    first = spelled.setdefault(unicodedata.normalize("NFKC", name).casefold(), name)
    if first != name:
        request.assume(f"{quoted(first)} and {quoted(name)} are read as one city")
    return first


def _run_both_ways(roads: Roads) -> bool:
    """They do if no way back is listed. If only some are, and are no different, the file does not tell."""
    single = [pair for pair in roads if pair[::-1] not in roads]
    if len(single) == len(roads):
        return True
    if single and all(roads.get(pair[::-1], length) == length for pair, length in roads.items()):
        a, b = map(quoted, single[0])
        raise InputError(
            f"some roads are listed both ways, but that from {a} to {b} is not. Add each way back, with a "
            "length of -1 where there is none"
        )
    return False
