"""A table's columns of time, whatever their spelling, as numbers in one unit."""

import re
from collections.abc import Sequence
from contextlib import suppress
from decimal import Decimal
from fractions import Fraction
from typing import Any

from problems.files.containers.rows import Row
from problems.files.layouts.jobs.columns.dates import DateColumn, Elapsed, count_from_start
from problems.files.layouts.jobs.columns.fields import ColumnMap
from problems.files.layouts.tables.headers import Header
from problems.files.request import Request
from problems.files.values import cells
from problems.files.values.durations import Duration, clock_unit_under, duration_of, fraction_of
from problems.files.values.time_units import DAY, HOURS, TimeUnit, are_alike, are_convertible
from problems.support.errors import InputError, listed, quoted
from problems.support.limits import MAX_VALUE
from problems.support.numbers import exact, long_fraction

_NUMBER = (int, float, Decimal, Fraction)
_NO_LIMIT = re.compile(r"\+?(inf|infinity|∞|never|no deadline)", re.IGNORECASE)
_GIVE_UNIT = "give --unit hours or the like"


def read_times(
    rows: Sequence[Row], columns: ColumnMap, mark: str, request: Request
) -> tuple[dict[int, list[Any]], TimeUnit | None]:
    """Each time column's values, and their unit. What is no time is passed on, for validation to name."""
    headers = {column: columns.headers[column] for column in columns.times}
    values = {
        column: [_value(row.cell(column), headers[column], mark, is_length=True) for row in rows]
        for column in (*columns.lengths, *columns.own_times)
    }
    lengths = (value for column in columns.lengths for value in values[column])
    total = sum(float(one) for one in lengths if isinstance(one, _NUMBER) and 0 <= one <= MAX_VALUE)
    dates = {
        column: DateColumn(field, headers[column], [row.cell(column) for row in rows])
        for field, column in columns.dates.items()
    }
    count_from_start(list(dates.values()), [row.place for row in rows], mark, total, request)
    for column, dated in dates.items():
        values[column] = [_value(cell, dated.header, mark, is_length=False) for cell in dated.cells]
        _refuse_stray_text(rows, dated.header, values[column])
    as_written = dict(values)
    unit = _to_one_unit(values, headers, request)
    if values != as_written and (kept := columns.own_as_written):
        request.assume(
            f"times were converted, but {listed(columns.headers[column].text for column in kept)} stays as "
            "written; if it is a time too, write its unit in the header, as in 'Slack (hours)'"
        )
    if "deadline" in (header.field for header in headers.values()):
        _fill_open_deadlines(values, columns, request)
    return values, unit


def _value(cell: Any, header: Header, mark: str, is_length: bool) -> Any:
    if header.is_clock and re.fullmatch(r"\d{3,4}", text := cells.label(cell)):
        cell = f"{text[:-2]}:{text[-2:]}"
    number = cells.number(cell, mark)
    if isinstance(number, _NUMBER) and not isinstance(cell, cells.WithUnit):
        return number
    # Among dates, 2/3 is more likely a day than a fraction.
    fraction = long_fraction(cell) or (fraction_of(cell) if is_length else None)
    with suppress(InputError):
        return duration_of(cell, mark, clock_unit_under(header.unit)) or fraction or number
    return number


def _is_valid(value: Any) -> bool:
    try:
        exact(value)
    except InputError:
        return False
    return True


def _refuse_stray_text(rows: Sequence[Row], header: Header, values: list[Any]) -> None:
    """Text with digits in it was meant as a date, so "not a number" would not help."""
    for row, value in zip(rows, values, strict=True):
        has_digits = isinstance(value, str) and re.search(r"\d", value)
        if has_digits and len(re.findall(r"\d+|[^\W\d_]+", value)) > 1:
            raise InputError(
                f"{row.place}: {quoted(value)} in {quoted(header.text)} is not a number, a length of time "
                "or a whole date; write a date as 2026-03-05 or 2026-03-05 14:30"
            )


def _to_one_unit(
    values: dict[int, list[Any]], headers: dict[int, Header], request: Request
) -> TimeUnit | None:
    stated = {column: header.unit for column, header in headers.items() if header.unit}
    durations = {column: [v for v in found if type(v) is Duration] for column, found in values.items()}
    moments = {value.measured_in for found in values.values() for value in found if type(value) is Elapsed}
    # 0 is the same in every unit.
    plain = [column for column, found in values.items() if any(isinstance(v, _NUMBER) and v for v in found)]
    unstated = [column for column in plain if column not in stated]
    if request.unit and unstated:
        request.heeded.add("unit")
        stated |= dict.fromkeys(unstated, request.unit)
        unstated = []
    written = {duration.unit: None for found in durations.values() for duration in found}
    # A header's unit stands for its column, in whatever units the cells are written.
    candidates = [
        *(unit for column, unit in stated.items() if column in plain or durations[column] or not moments),
        *(one.unit for column, found in durations.items() if column not in stated for one in found),
    ]
    units = [*dict.fromkeys(candidates), *written, *moments]
    clocks = [one for found in durations.values() for one in found if one.is_clock]
    _note_remarks([headers[column] for column in unstated], units, request)
    if not units:
        return None
    is_one_unit = are_alike(units) and not moments
    if unstated and (not is_one_unit or clocks):
        raise InputError(
            f"the numbers in {listed(headers[column].text for column in unstated)} have no unit, and the "
            f"other times do not settle it; {_GIVE_UNIT}, or write the unit in the header, as in 'Duration "
            "(hours)'"
        )
    if not is_one_unit and not are_convertible(units):
        raise InputError(
            f"times in {listed(dict.fromkeys(unit.name for unit in units))} cannot be converted into each "
            "other; write all times in one unit"
        )
    target = min(candidates or units, key=lambda unit: unit.milliseconds or 0)
    for column, found in values.items():
        if not is_one_unit or durations[column]:
            values[column] = [_converted(value, stated.get(column, target), target) for value in found]
    if clocks:
        parts = "hours and minutes" if clocks[0].unit == HOURS else "minutes and seconds"
        request.assume(f"a time such as 1:30 is read as {parts}")
    if unstated:
        request.assume(
            f"no unit is given for {listed(headers[column].text for column in unstated)}, so it is taken to "
            f"be {quoted(target.name)} too; --unit overrides"
        )
    elif not is_one_unit or written or len({unit.kind for unit in units}) > 1:
        has_days = not is_one_unit and any((unit.milliseconds or 0) >= DAY for unit in units)
        request.assume(
            f"all times, and the answer, are in {quoted(target.name)}{' (a day is 24 hours)' * has_days}"
        )
    return target


def _note_remarks(unstated: list[Header], units: list[TimeUnit], request: Request) -> None:
    remarked = [header for header in unstated if header.remark]
    for header in remarked:
        # Beside a unit, an unknown plural such as "laps" is likely to be another one.
        if units and re.search(r"[^sui]s$", header.remark):
            raise InputError(
                f"is {quoted(header.remark)} in {quoted(header.text)} a unit? It cannot be converted into "
                f"{quoted(units[0].name)}; write all times in one unit, or take the remark out of the header"
            )
    if remarked:
        request.assume(f"not read as a unit of time: {listed(header.remark for header in remarked)}")


def _converted(value: Any, stated: TimeUnit, target: TimeUnit) -> Any:
    length = target.milliseconds or 1
    if isinstance(value, Duration | Elapsed):
        return value.milliseconds / length
    return exact(value) * Fraction(stated.milliseconds or 1, length) if _is_valid(value) else value


def _fill_open_deadlines(values: dict[int, list[Any]], columns: ColumnMap, request: Request) -> None:
    """No job can end after the last release date plus all the work, so that date binds nobody."""
    column = next(column for column in columns.times if columns.headers[column].field == "deadline")
    rows = [
        row
        for row, value in enumerate(values[column])
        if cells.means_nothing(value) or _NO_LIMIT.fullmatch(cells.label(value))
    ]
    if not rows:
        return
    work = sum(exact(value) for length in columns.lengths for value in values[length] if _is_valid(value))
    releases = values[columns.dates["r"]] if "r" in columns.dates else []
    horizon = work + max((exact(value) for value in releases if _is_valid(value)), default=0)
    for row in rows:
        values[column][row] = horizon
    request.assume(
        f"{len(rows)} of the jobs {'has' if len(rows) == 1 else 'have'} no deadline, and may end at any time"
    )
