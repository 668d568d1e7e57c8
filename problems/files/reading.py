"""The one entry point for instance files: detect the layout from the content, and say what was assumed."""

import logging
import os
import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from datetime import date, time
from fractions import Fraction
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from problems.files.containers.content import Text
from problems.files.containers.opening import opened
from problems.files.layouts.frames import read_frame
from problems.files.layouts.jobs.columns.fields import problem_implied_by
from problems.files.layouts.jobs.columns.particular import particular_fields
from problems.files.layouts.layout import Misfit
from problems.files.layouts.numbers.bare_numbers import BARE_FORMATS
from problems.files.layouts.numbers.field_lists import checked_fields
from problems.files.layouts.oversized import refuse_oversized
from problems.files.layouts.registry import FORMATS, LAYOUTS
from problems.files.layouts.tables.headers import SYNONYMS
from problems.files.layouts.tours.shapes.coordinates import COORDINATE_NAMES
from problems.files.layouts.tours.shapes.road_list import ROAD_NAMES
from problems.files.request import Request
from problems.files.values.cells import DECIMAL_MARKS
from problems.files.values.dates import DATE_ORDERS, checked_start, nanoseconds_of
from problems.files.values.time_units import unit_named
from problems.instance import READERS, Instance
from problems.registry import problem_named
from problems.support.decoding import read_bytes
from problems.support.errors import (
    InputError,
    counted,
    quoted,
    require_choice,
    require_integer,
    require_known_keys,
    unknown,
)
from problems.support.frames import is_frame
from problems.support.limits import MAX_FILE_BYTES, MAX_JOBS
from problems.support.numbers import Number

if TYPE_CHECKING:
    from pandas import DataFrame

_MOST_NOTES = 40
_AMPL = re.compile(r"^[ \t]*param\b[^\n,;=]*(?:\n[ \t]*)?:=", re.MULTILINE)

logger = logging.getLogger("qddpas")


def read(
    path: "str | os.PathLike[str] | DataFrame",
    problem: str | None = None,
    *,
    instance: int | str | None = None,
    format: str | None = None,
    n: int | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
    sheet: str | None = None,
    columns: Mapping[str, str] | None = None,
    fields: str | Sequence[str] | None = None,
    start: str | date | time | None = None,
    dates: str | None = None,
    unit: str | None = None,
    due_fraction: float | str | None = None,
) -> list[Instance]:
    """Read the instances in a file or a DataFrame. The layout is told from the content.

    Whatever is assumed goes to the logger "qddpas". Where the content cannot decide, the error names the flag
    that does, and these arguments are named as the flags.

    Args:
        path: A JSON, CSV, TSV, XLSX or published benchmark file, which may be packed with gzip, or a pandas
            DataFrame. A table has a row for each job, under headers such as "Duration (h)" and "Due date".
        problem: The problem, where the columns fit none or several.
        instance: Only this instance of the file, by its name or its number from 1.
        format: The layout of bare numbers, such as "orlib-wt" or "taillard". The command `qddpas list` names
            them all.
        n: The number of jobs in bare numbers.
        encoding: That of text which is no Unicode, such as "cp1251".
        decimal: The decimal mark: "point" or "comma".
        sheet: One sheet of a workbook.
        columns: The header of each field that is not found by itself, such as `{"p": "Dauer"}`.
        fields: The order of a job's bare numbers, such as "p,d,w".
        start: Time 0 for dates or times of day, such as "2026-03-05" or "08:00".
        dates: Whether 03/05/2026 has the day first: "dmy" or "mdy".
        unit: The unit of the times that state none, such as "hours".
        due_fraction: With the format "orlib-sch", every job is due at this share of the total time.

    Returns:
        A list of instances, even where there is only one.

    Raises:
        InputError: It names the file, the place and the cause.
    """
    flags: dict[str, Any] = {"format": format, "n": n, "decimal": decimal, "sheet": sheet, "columns": columns}
    flags |= {"fields": fields, "start": start, "dates": dates, "unit": unit, "due_fraction": due_fraction}
    source = path if is_frame(path) else Path(path)
    return read_source(source, problem=problem, instance=instance, encoding=encoding, **flags)


def read_source(
    source: "Path | DataFrame | None",
    instance: int | str | None = None,
    encoding: str | None = None,
    **flags: Any,
) -> list[Instance]:
    """As `read`, with None for standard input."""
    shown, stem = _names(source)
    request = _request(stem, **flags)
    request.picks_one = instance is not None
    try:
        if is_frame(source):
            instances = [read_frame(source, request)]
        else:
            instances = parse(read_bytes(source, MAX_FILE_BYTES), request, encoding and str(encoding))
        request.hand_over(*instances)
        if request.problem not in (None, instances[0].problem):
            raise InputError(f"the file holds {instances[0].problem}, but --problem says {request.problem}")
        instances = instances if instance is None else [_selected(instances, instance)]
        _report_unheeded_flags(instances, request)
    except InputError as error:
        raise InputError(f"{shown}: {error}") from None
    for assumption in request.assumptions[:_MOST_NOTES]:
        logger.warning("%s: %s", shown, assumption)
    if (more := len(request.assumptions) - _MOST_NOTES) > 0:
        logger.warning("%s: %s more, which are not shown", shown, counted(more, "note"))
    return instances


def _names(source: "Path | DataFrame | None") -> tuple[str, str]:
    """What messages call it, and the name of an instance that has none of its own."""
    if not isinstance(source, Path):
        return ("standard input", "stdin") if source is None else ("the DataFrame", "")
    shown, unpacked = str(source), Path(source.stem) if source.suffix.lower() == ".gz" else source
    return shown if shown.isprintable() else repr(shown), unpacked.stem.encode(errors="replace").decode()


def _request(stem: str, **flags: Any) -> Request:
    given = {name: value for name, value in flags.items() if value is not None}
    columns = given.pop("columns", None) or {}
    if not isinstance(columns, Mapping) or not all(isinstance(text, str) for text in columns.values()):
        raise InputError(f"columns must give a header for each field, not {quoted(columns)}")
    named = [*columns, *re.findall(r"\w+", str(given.get("fields", "")).lower())]
    if "problem" not in given and (implied := problem_implied_by(named)):
        given["problem"] = implied
    problem = problem_named(given["problem"]) if "problem" in given else None
    own = (*problem.own_fields, *particular_fields(problem)) if problem else ()
    spelled = {field.lower(): field for field in own}
    columns = {spelled.get(field, field): text for field, text in columns.items()}
    require_known_keys(
        columns, {**SYNONYMS, **COORDINATE_NAMES, **ROAD_NAMES, **dict.fromkeys(own)}, "field in --column"
    )
    checks = {
        "problem": lambda name: problem_named(name).name,
        "format": lambda name: require_choice("format", name, FORMATS).replace("sips", "pdw"),
        "n": lambda n: require_integer("n", n, 1, MAX_JOBS),
        "decimal": lambda mark: require_choice("decimal mark", mark, DECIMAL_MARKS),
        "sheet": lambda title: title,
        "fields": lambda fields: checked_fields(fields, own),
        "dates": lambda order: require_choice("order of --dates", str(order).lower(), DATE_ORDERS),
        "start": lambda start: checked_start(start, checked.get("dates")),
        "due_fraction": _checked_fraction,
        "unit": lambda name: (
            unit_named(str(name)) or require_choice("unit", name, ("minutes", "hours", "days"))
        ),
    }
    checked: dict[str, Any] = {}
    for name, check in checks.items():
        if name in given:
            checked[name] = check(given[name])
    return Request(stem, columns=columns, start_nanoseconds=nanoseconds_of(given.get("start")), **checked)


def _checked_fraction(given: Any) -> Number:
    """It is kept exact, since a float's error could move a due date that is rounded down."""
    text = str(given).strip().replace(",", ".")
    with suppress(ValueError, ZeroDivisionError):
        if len(text) < 40 and re.fullmatch(r"[\d./]+ ?%?", text):
            return Fraction(text.removesuffix("%")) / (100 if text.endswith("%") else 1)
    raise InputError(f"--due-fraction is a share of the total time, such as 0.8 or 80%, not {quoted(given)}")


def parse(data: bytes, request: Request, encoding: str | None = None) -> list[Instance]:
    vet, is_xlsx = partial(refuse_oversized, request=request), request.format == "xlsx"
    content = opened(data, request.assume, vet, encoding=encoding, sheet=request.sheet, is_workbook=is_xlsx)
    if isinstance(content, Text) and _AMPL.search(content.sample):
        raise InputError(
            "this is AMPL data, which qddpas does not read; save the jobs as a table, such as p,w,d"
        )
    layouts = [layout for layout in LAYOUTS if isinstance(content, layout.container)]
    fitting = next(layout for layout in layouts if layout.fits(content, request))
    try:
        return fitting.read(content, request)
    except InputError as error:
        for layout in layouts if fitting.is_guess or isinstance(error, Misfit) else ():
            if advice := layout.advise(content, request, error):
                raise InputError(advice) from None
        raise


def _report_unheeded_flags(instances: list[Instance], request: Request) -> None:
    """Where the file says the same thing itself, the file holds, and the user is told."""
    if request.fields and "fields" not in request.heeded:
        raise InputError(
            "--fields orders bare numbers, but this file says what its numbers are; leave it out"
        )
    if request.due_fraction is not None and "due_fraction" not in request.heeded:
        raise InputError("--due-fraction is for --format orlib-sch, which holds no due dates; leave it out")
    if request.start and "start" not in request.heeded:
        raise InputError(
            "--start is given, but no due or release date is a date or a time of day; leave it out"
        )
    if other := next((one for one in instances if request.n not in (None, one.n)), None):
        request.assume(
            f"-n says {request.n}, but is not used: the file itself gives {counted(other.n, 'job')}"
        )
    unheeded = {
        "sheet": (request.sheet, "--sheet is not used, since this is no workbook"),
        "columns": (request.columns, "--column is not used, since the file has no header"),
        "unit": (request.unit, "--unit is not used, since no column of a table lacks a unit"),
        "format": (request.format in BARE_FORMATS, "--format is not used, since the file names its columns"),
    }
    for flag, (is_given, note) in unheeded.items():
        if is_given and flag not in request.heeded:
            request.assume(note)


def _selected(instances: list[Instance], wanted: int | str) -> Instance:
    """By position from 1, or by name."""
    text = str(wanted)
    is_number = text.removeprefix("-").isdecimal() and len(text) < 20
    if is_number and 1 <= int(text) <= len(instances):
        return instances[int(text) - 1]
    alike = [one for one in instances if one.name.lower() == text.lower()]
    named = [one for one in alike if one.name == text] or alike
    if len(named) == 1:
        return named[0]
    if named:
        raise InputError(f"{len(named)} instances are named {quoted(text)}; choose one by its number")
    if is_number:
        raise InputError(f"there is no instance {text}; they are numbered from 1 to {len(instances)}")
    raise unknown("instance", text, (quoted(one.name)[1:-1] for one in instances[:40]))


READERS.add(read)
