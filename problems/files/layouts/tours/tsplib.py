"""TSPLIB's files of symmetric and asymmetric tours."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import islice
from typing import Any, NamedTuple

from problems.builtin.tsp import require_few_cities
from problems.files.containers.content import Text
from problems.files.containers.lines import Line, count_words, lines_of
from problems.files.layouts.layout import Layout
from problems.files.layouts.tables.unused_columns import warn_of_keys
from problems.files.layouts.tours.building import note_asymmetry, points_array, tour_instance
from problems.files.layouts.tours.shapes.huge_distances import without_huge
from problems.files.request import Request
from problems.instance import Instance
from problems.support.errors import InputError, counted, quoted
from problems.support.limits import MAX_CITIES

_SIGN = re.compile(
    r"^[ \t]*(?:(?:NODE_COORD|EDGE_WEIGHT|TOUR)_SECTION\b|EDGE_WEIGHT_TYPE[ \t]*:)",
    re.MULTILINE | re.IGNORECASE,
)
_KEYWORD = re.compile(r"([A-Za-z][A-Za-z_]*)\s*(:?)\s*(.*)")
_SECTIONS = ("NODE_COORD_SECTION", "EDGE_WEIGHT_SECTION", "DISPLAY_DATA_SECTION")
_KEYS = [
    "NAME",
    "TYPE",
    "COMMENT",
    "DIMENSION",
    "EDGE_WEIGHT_TYPE",
    "EDGE_WEIGHT_FORMAT",
    "NODE_COORD_TYPE",
    "DISPLAY_DATA_TYPE",
]
_OTHER_KINDS = {
    "SOP": "a sequential ordering problem, which has precedence constraints",
    "CVRP": "a vehicle routing problem, which has capacities",
    "HCP": "a Hamiltonian cycle problem, which has no distances",
    "TOUR": "a tour, and no instance; give the .tsp file",
}
# Each format lists these columns of row i among n. By columns, a triangle is the other one by rows.
_COLUMNS = {
    "FULL_MATRIX": lambda i, n: range(n),
    **dict.fromkeys(("UPPER_ROW", "LOWER_COL"), lambda i, n: range(i + 1, n)),
    **dict.fromkeys(("LOWER_ROW", "UPPER_COL"), lambda i, n: range(i)),
    **dict.fromkeys(("UPPER_DIAG_ROW", "LOWER_DIAG_COL"), lambda i, n: range(i, n)),
    **dict.fromkeys(("LOWER_DIAG_ROW", "UPPER_DIAG_COL"), lambda i, n: range(i + 1)),
}
_WORDY_LINE = re.compile(r"\n[^\S\n]*+([A-Za-z][^\n]*)")
# Below this share, rounding is what the published instances have too.
_SWAMPED = 0.1


class _Section(NamedTuple):
    """Its text is kept whole, so that too much of it is refused before any is parsed."""

    text: str
    first_line: int
    mark: str | None

    @property
    def size(self) -> tuple[int, int]:
        """Its numbers and its lines. With --decimal, commas are not counted as parting numbers."""
        return count_words(self.text, ";" if self.mark else ",;")

    def lines(self) -> list[Line]:
        return list(lines_of(self.text, self.mark, self.first_line))


@dataclass
class _Parts:
    values: dict[str, str] = field(default_factory=dict)
    sections: dict[str, _Section] = field(default_factory=dict)

    def word(self, key: str) -> str | None:
        """Some files follow a value with a remark."""
        return next(iter(self.values.get(key, "").upper().split()), None)


def _fits(text: Text, request: Request) -> bool:
    return request.format == "tsplib" if request.format else bool(_SIGN.search(text.sample))


def _read(text: Text, request: Request) -> list[Instance]:
    parts = _parts(text.whole, request)
    n, kind = _dimension(parts), parts.word("EDGE_WEIGHT_TYPE")
    name = re.sub(r"\.a?tsp$", "", parts.values.get("NAME", "")) or request.stem
    if kind == "EXPLICIT" or (kind is None and "EDGE_WEIGHT_SECTION" in parts.sections):
        distances = without_huge(_explicit(parts, n), request)
        ids = [str(city) for city in range(1, len(distances) + 1)]
        if parts.word("TYPE") == "TSP":
            note_asymmetry(ids, distances, request)
        return [tour_instance(ids, distances, name, _shown_at(parts, ids))]
    return [_from_points(parts, n, kind, name, request)]


def _parts(text: str, request: Request) -> _Parts:
    parts, has_ended = _Parts(), False
    for line, below in _keyword_lines(text, request.decimal):
        match = _KEYWORD.fullmatch(line.text)
        if has_ended:
            raise InputError(f"line {line.number}: {quoted(line.text)} follows EOF; keep one instance a file")
        if not match:
            raise InputError(f"line {line.number}: numbers stand outside any section")
        key, has_colon, value = match[1].upper(), match[2], match[3]
        if key != "COMMENT" and (key in parts.sections or parts.values.get(key, value) != value):
            raise InputError(f"line {line.number}: {key} is given twice")
        if key in _SECTIONS:
            parts.sections[key] = _Section(value + below, line.number, request.decimal)
        elif key == "EOF":
            has_ended = True
        elif key in _KEYS:
            parts.values[key] = value
            _check_kind(parts, line)
            _dimension(parts)
        elif key.endswith("_SECTION") or key in ("CAPACITY", "FIXED_EDGES", "EDGE_DATA_FORMAT"):
            raise InputError(
                f"line {line.number}: {key} would change the answer, and tsp has nothing like it"
            )
        elif has_colon:
            request.assume(f"line {line.number}: the keyword {quoted(key)} is not used")
            warn_of_keys({key: value}, "tsp", request)
        else:
            raise InputError(f"line {line.number}: {quoted(line.text)} is neither a keyword nor numbers")
    return parts


def _keyword_lines(text: str, mark: str | None) -> Iterator[tuple[Line, str]]:
    """Each line that begins with a letter, with the text below it; and any line outside a section."""
    pieces, number = _WORDY_LINE.split("\n" + text), 0
    for words, below in zip(["", *pieces[1::2]], pieces[::2], strict=True):
        if words:
            yield Line(number, words.strip(), mark), below
        if not words.upper().startswith(_SECTIONS):
            yield from ((stray, "") for stray in islice(lines_of(below, mark, number), 1))
        number += below.count("\n") + 1


def _check_kind(parts: _Parts, line: Line) -> None:
    kind = parts.word("TYPE")
    if kind not in (None, "TSP", "ATSP"):
        what = _OTHER_KINDS.get(str(kind), "neither TSP nor ATSP")
        raise InputError(f"line {line.number}: TYPE {quoted(kind)} is {what}")


def _dimension(parts: _Parts) -> int | None:
    if (word := parts.word("DIMENSION")) is None:
        return None
    if not word.isdecimal() or len(word) > 18 or not int(word):
        raise InputError(f"DIMENSION must be the number of cities, not {quoted(word)}")
    require_few_cities(int(word))
    return int(word)


def _explicit(parts: _Parts, n: int | None) -> list[list[Any]]:
    layout, section = parts.word("EDGE_WEIGHT_FORMAT"), parts.sections.get("EDGE_WEIGHT_SECTION")
    if layout not in _COLUMNS:
        found = f"is {quoted(layout)}" if layout else "is missing"
        raise InputError(f"EDGE_WEIGHT_FORMAT {found}; explicit weights need one of {', '.join(_COLUMNS)}")
    if n is None and section and (count := section.size[0]) > MAX_CITIES**2:
        raise InputError(f"{count:,} weights are past the limit of {MAX_CITIES:,} cities")
    if n is None or section is None:
        raise InputError(f"{'DIMENSION' if n is None else 'EDGE_WEIGHT_SECTION'} is missing")
    rows = [_COLUMNS[layout](city, n) for city in range(n)]
    needed, found_count = sum(map(len, rows)), section.size[0]
    # The quick count takes the comma of 1,5 for a separator, and so may be up to twice the true one.
    lines = section.lines() if found_count <= needed * (2 if "," in section.text else 1) else []
    if (found_count := sum(len(line.words) for line in lines) or found_count) != needed:
        raise InputError(
            f"EDGE_WEIGHT_SECTION has {counted(found_count, 'number')}, but {layout} with DIMENSION "
            f"{n} needs {needed:,}{f'; the limit is {MAX_CITIES:,} cities' * (found_count > MAX_CITIES**2)}"
        )
    stream, distances = (value for line in lines for value in line.values()), [[0] * n for _ in rows]
    for city, columns in enumerate(rows):
        for other, value in zip(columns, stream, strict=False):
            distances[city][other] = value
            if layout != "FULL_MATRIX":
                distances[other][city] = value
    return distances


def _lines_of_points(section: _Section | None) -> list[Line]:
    if section is None:
        return []
    numbers, lines = section.size
    require_few_cities(lines)
    if numbers > 8 * MAX_CITIES:
        raise InputError(f"{numbers:,} coordinates are past the limit of {MAX_CITIES:,} cities")
    return section.lines()


def _points(lines: list[Line], dimensions: int) -> dict[str, list[Any]]:
    points: dict[str, list[Any]] = {}
    for line in lines:
        city, *point = line.values(1 + dimensions)
        if points.setdefault(str(city), point) is not point:
            raise InputError(f"line {line.number}: city {city} is listed twice")
    return points


def _shown_at(parts: _Parts, ids: list[str]) -> list[list[Any]] | None:
    """Beside explicit weights, coordinates only serve the picture, so faulty ones are passed over."""
    try:
        lines = _lines_of_points(parts.sections.get("DISPLAY_DATA_SECTION"))
        points = _points(lines or _lines_of_points(parts.sections.get("NODE_COORD_SECTION")), 2)
    except InputError:
        return None
    return [points[city] for city in ids] if points.keys() == set(ids) else None


def _from_points(parts: _Parts, n: int | None, kind: str | None, name: str, request: Request) -> Instance:
    from problems.files.layouts.tours.metrics import METRICS, rounding_error  # numpy is slow to import.

    lines = _lines_of_points(parts.sections.get("NODE_COORD_SECTION"))
    if kind is None and lines:
        kind = "EUC_3D" if len(lines[0].words) == 4 else "EUC_2D"
        request.assume(
            f"there is no EDGE_WEIGHT_TYPE, so distances are {kind}: straight lines, rounded to whole "
            "numbers. For another rule, add a line such as EDGE_WEIGHT_TYPE: GEO"
        )
    if kind is not None and kind not in METRICS:
        raise InputError(
            f"EDGE_WEIGHT_TYPE {quoted(kind)} is not read. Known: EXPLICIT, {', '.join(METRICS)}"
        )
    if kind is None or not lines:
        raise InputError("NODE_COORD_SECTION is missing or empty")
    if "EDGE_WEIGHT_SECTION" in parts.sections:
        raise InputError(
            f"there are explicit weights, but EDGE_WEIGHT_TYPE is {kind}; make it EXPLICIT, or take them out"
        )
    if n not in (None, len(lines)):
        raise InputError(f"DIMENSION is {n}, but NODE_COORD_SECTION has {counted(len(lines), 'line')}")
    points = _points(lines, METRICS[kind].dimensions)
    lengths = METRICS[kind].lengths(points_array(points.values()))
    distances = METRICS[kind].rounded(lengths)
    if (error := rounding_error(lengths, distances)) > _SWAMPED:
        header = "name,lat,lon, in decimal degrees" if kind == "GEO" else "name,x,y"
        remedy = f"list the cities under the header {header}"
        request.assume(
            f"{kind} rounds each distance to a whole number, which changes the short ones by {error:.0%}, "
            "so the answer may be far from the true shortest tour. To keep the decimals, "
            + (remedy if kind in ("GEO", "EUC_2D") else "multiply the coordinates by 1,000 or more")
        )
    # A map has the longitude across.
    shown = [point[::-1] if kind == "GEO" else point[:2] for point in points.values()]
    return tour_instance(list(points), distances.astype(int).tolist(), name, shown)


LAYOUT = Layout(Text, ("tsplib",), _fits, _read)
