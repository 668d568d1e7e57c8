"""Due and release dates that are written as calendar dates or times of day, counted from --start."""

import re
from collections.abc import Sequence
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from fractions import Fraction
from itertools import takewhile
from typing import Any, NamedTuple

from problems.files.layouts.jobs.columns.fields import MEANING
from problems.files.layouts.tables.headers import Header
from problems.files.request import Request
from problems.files.values import cells
from problems.files.values.dates import (
    DATE_ORDERS,
    WrittenDate,
    compact_date,
    from_serial,
    moment_of,
    nanoseconds_of,
)
from problems.files.values.time_units import CALENDAR_DAYS, HOURS, TimeUnit
from problems.support.errors import InputError, quoted

# A spreadsheet counts days from this epoch, and gives the years 1990 to 2060 these numbers.
_SERIAL_EPOCH, _SERIALS = datetime(1899, 12, 30), (32_874, 58_441)
_FOUR_DIGITS = re.compile(r"([01]?\d|2[0-4])([0-5]\d)")
_PAST_MIDNIGHT = re.compile(r"(2[4-9]|[3-9]\d|\d{3,6}):([0-5]\d)(?::([0-5]\d))?")
# A time of day this long before --start may as well belong to the next day.
_OVERNIGHT = timedelta(hours=6)


class DateColumn(NamedTuple):
    field: str
    header: Header
    cells: list[Any]


class Elapsed(NamedTuple):
    """The time from --start to a moment. It takes the unit of the other times."""

    milliseconds: Fraction
    measured_in: TimeUnit


class _Found(NamedTuple):
    column: DateColumn
    row: int
    place: str
    # A time of day is a `time`, or a `timedelta` since midnight where it may pass 24:00.
    moment: WrittenDate | time | timedelta

    def __str__(self) -> str:
        return f"{self.place}: {quoted(self.column.cells[self.row])}"


def count_from_start(
    columns: Sequence[DateColumn], places: Sequence[str], mark: str, total_time: float, request: Request
) -> None:
    """Replace each date or time of day among the columns' cells by an `Elapsed`."""
    found = [
        _Found(column, row, places[row], moment)
        for column in columns
        for row, moment in enumerate(_moments(column, mark, total_time, request))
        if moment is not None
    ]
    if not found:
        return
    dates = [one for one in found if isinstance(one.moment, WrittenDate)]
    start = _start(found, dates, request)
    order = _date_order(dates, request)
    moments = [_resolved(one, order, start, request) for one in found]
    start = _in_zone(start, found, moments, request)
    for one, moment in zip(found, moments, strict=True):
        nanoseconds = nanoseconds_of(one.column.cells[one.row]) - request.start_nanoseconds
        elapsed = 1000 * ((moment - start) // timedelta(microseconds=1)) + nanoseconds
        field = one.column.field
        if elapsed < 0 and field == "deadline":
            raise InputError(
                f"{one} is a deadline before --start, which no schedule meets; give an earlier --start"
            )
        if elapsed < 0:
            effect = "available at once" if field == "r" else "late already"
            request.assume(f"a job whose {MEANING[field]} lies before --start is {effect}")
            elapsed = 0 if field == "r" else elapsed
        one.column.cells[one.row] = Elapsed(Fraction(elapsed, 10**6), CALENDAR_DAYS if dates else HOURS)
    request.heeded.add("start")
    request.assume(
        f"time 0 is {start if dates else start.timetz()}, and work goes on round the clock"
        + ("; a date with no time of day is the midnight at which that day begins" if dates else "")
    )


def _moments(column: DateColumn, mark: str, total_time: float, request: Request) -> list[Any]:
    texts = [cells.label(cell) for cell in column.cells]
    numbers = [_plausible(cells.number(cell, mark)) for cell in column.cells]
    moments: list[Any] = [None if cells.is_numeric(cell) else moment_of(cell) for cell in column.cells]
    late = [_PAST_MIDNIGHT.fullmatch(text) if ":" in text else None for text in texts]
    if not request.start and any(match and int(match[1]) > 24 for match in late):
        return [None] * len(texts)  # No day has a 26:30, so these are lengths of time.
    for row, match in enumerate(late):
        if match:
            moments[row] = timedelta(hours=int(match[1]), minutes=int(match[2]), seconds=int(match[3] or 0))
    disguised = _disguised(column, texts, numbers, total_time, request)
    return [found if found is not None else hidden for found, hidden in zip(moments, disguised, strict=True)]


def _plausible(number: Any) -> int | float | None:
    """A number that a moment may have been saved as."""
    if not isinstance(number, int | float | Decimal) or not 0 < float(number) < 1e9:
        return None
    return int(number) if number == int(number) else float(number)


def _disguised(
    column: DateColumn, texts: list[str], numbers: list[Any], total_time: float, request: Request
) -> list[Any]:
    """Moments that were saved as numbers. Only --start or the header makes them moments."""
    rows = [row for row, number in enumerate(numbers) if number is not None or texts[row] == "0000"]
    values = [numbers[row] or 0 for row in rows]
    moments: list[Any] = [None] * len(texts)
    if not rows:
        return moments
    clocks: list[Any] = list(takewhile(bool, (_FOUR_DIGITS.fullmatch(texts[row].zfill(3)) for row in rows)))
    has_date = isinstance(request.start, datetime)
    readings: Sequence[Any]
    if all(map(compact_date, values)):
        look, remedy = "dates", "--start DATE"
        is_meant, readings = has_date, [compact_date(value) for value in values]
    elif all(_SERIALS[0] <= value <= _SERIALS[1] for value in values) and (
        has_date or total_time < min(values) or max(values) - min(values) < 366
    ):
        look, remedy, is_meant = "a spreadsheet's serial dates", "--start DATE", has_date
        readings = [moment_of(from_serial(value, _SERIAL_EPOCH)) for value in values]
    elif len(clocks) == len(rows) and (column.header.is_clock or _may_be_clock(column, texts, rows, request)):
        look, remedy = "times of day", "--start HH:MM"
        is_meant = column.header.is_clock or isinstance(request.start, time)
        readings = [timedelta(hours=int(match[1]), minutes=int(match[2])) for match in clocks]
    else:
        return moments
    about = f"the numbers in {quoted(column.header.text)}, such as {texts[rows[0]]},"
    if not is_meant:
        request.assume(
            f"{about} look like {look}, but are read as plain times; {remedy} reads them as {look}"
        )
        return moments
    request.assume(f"{about} are read as {look}")
    for row, reading in zip(rows, readings, strict=True):
        moments[row] = reading
    return moments


def _may_be_clock(column: DateColumn, texts: list[str], rows: list[int], request: Request) -> bool:
    lengths = {len(texts[row]) for row in rows}
    is_padded = lengths == {4} and any(texts[row].startswith("0") for row in rows)
    return is_padded or (isinstance(request.start, time) and min(lengths) > 2 and not column.header.unit)


def _start(found: list[_Found], dates: list[_Found], request: Request) -> datetime:
    if isinstance(request.start, datetime):
        return request.start
    if dates:
        raise InputError(
            f"{dates[0]} is a date, so say when the schedule begins: give --start DATE, written as 2026-03-05"
        )
    if request.start is None:
        raise InputError(
            f"{found[0]} is a time of day, so say when the schedule begins: give --start 08:00 or the like, "
            "or --start 00:00 if these times count from the beginning"
        )
    return datetime.combine(date(2000, 1, 1), request.start)


def _date_order(dates: list[_Found], request: Request) -> str:
    """Day or month first. A flag, a header or any one date settles it for the table."""
    stated = request.dates or next(filter(None, (one.column.header.date_order for one in dates)), None)
    shown: dict[str, _Found] = {}
    doubt = None
    for one in dates:
        assert isinstance(one.moment, WrittenDate)
        readings = {order: moment for order in DATE_ORDERS if (moment := one.moment.under(order))}
        if not readings:
            raise InputError(f"{one} is not a date of the calendar")
        if len(readings) == 1:
            shown.setdefault(next(iter(readings)), one)
        elif len(set(readings.values())) > 1:
            doubt = doubt or one
    if len(shown) > 1:
        raise InputError(
            f"the dates disagree: {shown['dmy']} has the day first, and {shown['mdy']} the month; "
            "write them all as 2026-03-05"
        )
    order = next(iter(shown), stated)
    if stated and order and order != stated:
        source = "--dates" if request.dates else "its header"
        raise InputError(f"{shown[order]} can only be {order}, but {source} says {stated}")
    if doubt and not order:
        raise InputError(f"{doubt} may have the day or the month first; give --dates dmy or --dates mdy")
    if doubt and not request.dates:
        reason = f"{shown[order]} shows" if order in shown else "the header says"
        request.assume(f"dates have the {'day' if order == 'dmy' else 'month'} first, as {reason}")
    return order or "dmy"


def _resolved(one: _Found, order: str, start: datetime, request: Request) -> datetime:
    if isinstance(one.moment, WrittenDate):
        year_first = one.moment.short_year and abs(one.moment.first - start.year % 100) <= 1
        if year_first and abs(one.moment.year - start.year) > 1:
            raise InputError(f"{one} may have the year first or last; write years with four digits")
        moment = one.moment.under(order)
        assert moment
        return moment
    if isinstance(one.moment, time):
        moment = datetime.combine(start.date(), one.moment)
    else:
        moment = datetime.combine(start.date(), time()) + one.moment
    if start.replace(tzinfo=None) - moment.replace(tzinfo=None) > _OVERNIGHT:
        raise InputError(
            f"{one} lies long before --start, and may mean the next day; write it with its date, "
            "or count on past midnight, as in 25:30"
        )
    if isinstance(request.start, datetime):
        request.assume(f"times of day are those of {start.date()}")
    return moment


def _in_zone(start: datetime, found: list[_Found], moments: list[datetime], request: Request) -> datetime:
    """--start, in a form that the file's moments can be subtracted from."""
    offsets = {moment.utcoffset() for moment in moments}
    if None in offsets and len(offsets) > 1:
        bare = next(one for one, moment in zip(found, moments, strict=True) if moment.tzinfo is None)
        raise InputError(f"{bare} has no time zone, but other dates have one; write them all alike")
    if start.tzinfo is None and len(offsets) > 1:
        raise InputError(
            "the dates lie in several time zones, so give --start one too, as in 2026-03-05T08:00Z"
        )
    if (start.tzinfo is None) == (None in offsets):
        return start
    request.assume("--start and the file's dates are taken to be in one time zone")
    return start.replace(tzinfo=moments[0].tzinfo)
