"""The one door for instance files: detect the layout from the content, and say what was assumed."""

import logging
import os
from collections.abc import Callable, Mapping
from itertools import dropwhile, pairwise
from pathlib import Path

from problems.errors import InputError, quoted, require_choice, require_integer, require_known_keys, unknown
from problems.files import flowshop_layouts, tardiness_layouts
from problems.files.cells import DECIMAL_MARKS
from problems.files.decoding import decode, read_bytes
from problems.files.delimited import find_delimiter, read_delimited
from problems.files.headers import SYNONYMS
from problems.files.job_table import NoHeader
from problems.files.json_form import read_json
from problems.files.lines import Line, lines_of
from problems.files.request import Request
from problems.files.workbook import read_workbook
from problems.instance import Instance
from problems.limits import MAX_FILE_BYTES, MAX_JOBS
from problems.registry import problem_named

_LAYOUTS = {
    "orlib-wt": tardiness_layouts.read_orlib_wt,
    "witi": tardiness_layouts.read_witi,
    "pwd": tardiness_layouts.read_triples,
    "pdw": tardiness_layouts.read_triples,
    "taillard": flowshop_layouts.read_taillard,
    "orlib-flowshop": flowshop_layouts.read_orlib_flowshop,
    "vrf": flowshop_layouts.read_vrf,
    "job-rows": flowshop_layouts.read_matrix,
    "machine-rows": flowshop_layouts.read_matrix,
}
_OPENINGS = {
    "witi": tardiness_layouts.WITI_OPENING,
    "taillard": flowshop_layouts.TAILLARD_OPENING,
    "orlib-flowshop": flowshop_layouts.ORLIB_OPENING,
}
FORMATS = ("json", "csv", "tsv", "xlsx", *_LAYOUTS, "sips")
_SAMPLE = 1 << 17

logger = logging.getLogger("qddpas")


def read(
    path: str | os.PathLike[str],
    problem: str | None = None,
    *,
    instance: int | str | None = None,
    format: str | None = None,
    n: int | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
    sheet: str | None = None,
    columns: Mapping[str, str] | None = None,
) -> list[Instance]:
    """The instances in a file; arguments are named as the flags of `qddpas solve`.

    Raises InputError with the file, the place and the cause. Assumptions go to the logger "qddpas".
    """
    file = Path(path)
    shown = str(file) if str(file).isprintable() else repr(str(file))
    if not isinstance(columns or {}, Mapping) or not all(
        isinstance(text, str) for text in (columns or {}).values()
    ):
        raise InputError(f"columns must give a header for each field, not {quoted(columns)}")
    require_known_keys(columns or {}, SYNONYMS, "field in --column")
    request = Request(
        stem=file.stem.encode(errors="replace").decode(),
        problem=None if problem is None else problem_named(problem).name,
        format=None if format is None else require_choice("format", format, FORMATS).replace("sips", "pdw"),
        n=None if n is None else require_integer("n", n, 1, MAX_JOBS),
        decimal=None if decimal is None else require_choice("decimal mark", decimal, DECIMAL_MARKS),
        sheet=sheet,
        columns=columns or {},
    )
    try:
        instances = parse(read_bytes(file, MAX_FILE_BYTES), request, encoding and str(encoding))
        if request.problem not in (None, instances[0].problem):
            raise InputError(f"the file holds {instances[0].problem}, but --problem says {request.problem}")
        instances = instances if instance is None else [_selected(instances, instance)]
    except InputError as error:
        raise InputError(f"{shown}: {error}") from None
    for assumption in request.assumptions[:20]:
        logger.warning("%s: %s", shown, assumption)
    return instances


def parse(data: bytes, request: Request, encoding: str | None = None) -> list[Instance]:
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError("this is an old .xls or an encrypted workbook; save it as plain XLSX or CSV")
    if request.format == "xlsx" or data.startswith(b"PK\x03\x04"):
        return read_workbook(data, request)
    text = decode(data, encoding, request.assume)
    if request.format == "json" or (request.format is None and _looks_like_json(text)):
        return read_json(text, request)
    layout = request.format or _named_layout(text[:_SAMPLE], request)
    if layout in ("csv", "tsv"):
        return read_delimited(text, request)
    lines = lines_of(text)
    if layout not in _OPENINGS:
        lines = _below_title(lines, request)
    return (_LAYOUTS[layout] if layout else _bare_layout(lines, request))(lines, request)


def _looks_like_json(text: str) -> bool:
    # A comment or a fence above it is a fault that the JSON reader should name.
    lines = dropwhile(lambda line: line.startswith(("#", "//", "```")), text.lstrip()[:2000].split("\n"))
    start = "".join("".join(lines).split())
    return start[:1] == "{" or (start[:1] == "[" and not start[1:2].isalpha())


def _named_layout(sample: str, request: Request) -> str | None:
    """A layout that announces itself in words: a table's header, or the opening line of a block."""
    lines = lines_of(sample)
    for layout, opening in _OPENINGS.items():
        for line, following in pairwise(lines):
            # A table's title may begin with the same words, but a header follows it.
            if opening.match(line.text) and (following.is_numeric or following.text.startswith("++")):
                return layout
    return "csv" if find_delimiter(sample, request) else None


def _below_title(lines: list[Line], request: Request) -> list[Line]:
    body = list(dropwhile(lambda line: not line.words or line.words[0].lstrip("+-")[:1].isalpha(), lines))
    if not body:
        raise NoHeader
    if len(body) < len(lines):
        # Words above a wide row, or one above each column, are a header that we do not know.
        widths = {len(line.words) for line in lines[-len(body) - 1 :]}
        if not request.format and (len(body[0].words) > 2 or len(widths) == 1):
            raise NoHeader
        request.assume(f"the text above line {body[0].number} is left out")
    return body


def _bare_layout(lines: list[Line], request: Request) -> Callable[[list[Line], Request], list[Instance]]:
    """Tell layouts of numbers alone by the shape of their first lines."""
    head, width = lines[0].values(), len(lines[1].words) if len(lines) > 1 else 0
    if request.n and request.problem != "flowshop" and len(head) > 2:
        return tardiness_layouts.read_orlib_wt
    if width == 3 and (len(head) == 1 or (len(head) == 3 and not request.n)):
        return tardiness_layouts.read_triples
    if len(head) == 2 and width == 2 * head[1] and len(lines) - 1 != head[1]:
        return flowshop_layouts.read_vrf
    if len(head) == 2 and width == 2 * head[1] and lines[1].values()[::2] == list(range(width // 2)):
        return flowshop_layouts.read_vrf
    if len(head) == 2 or (len(head) == 5 and head[:2] == [width, len(lines) - 1]):
        return flowshop_layouts.read_matrix
    return tardiness_layouts.read_orlib_wt


def _selected(instances: list[Instance], wanted: int | str) -> Instance:
    """By position from 1, or by name."""
    text = str(wanted)
    is_number = text.removeprefix("-").isdecimal() and len(text) < 20
    if is_number and 1 <= int(text) <= len(instances):
        return instances[int(text) - 1]
    named = [one for one in instances if one.name == text] or [
        one for one in instances if one.name.lower() == text.lower()
    ]
    if len(named) == 1:
        return named[0]
    if named:
        raise InputError(f"{len(named)} instances are named {quoted(text)}; choose one by its number")
    if is_number:
        raise InputError(f"there is no instance {text}; they are numbered from 1 to {len(instances)}")
    raise unknown("instance", text, (quoted(one.name)[1:-1] for one in instances[:40]))
