"""Calendar dates and times of day, in their usual spellings."""

import re
import unicodedata
from contextlib import suppress
from datetime import date, datetime, time, timedelta
from typing import Any, NamedTuple

from problems.support.errors import InputError, quoted

DATE_ORDERS = ("dmy", "mdy")
_MONTHS = "january february march april may june july august september october november december"
_WEEKDAY = re.compile(
    r"\(?\b(mon|tue|wed|thu|fri|sat|sun)[a-z]*\b\)?[.,]?|(?<=\d)(st|nd|rd|th)\b|\b(of|at)\b"
)
_TIME = re.compile(r"(?:^|(?<=[\s,t]))(\d{1,2}(?::\d\d|(?:\.\d\d)?\s*[ap]\.?m).*)$")
_NUMERIC = re.compile(r"(\d{1,4})([./-]) ?(\d{1,2})\2 ?(\d{1,4})\.?")
_TIME_FORMATS = ("%H:%M", "%H:%M:%S", "%H:%M:%S.%f", "%I%p", "%I:%M%p", "%I.%M%p", "%I:%M:%S%p")


class WrittenDate(NamedTuple):
    """A date whose day and month may still be in either order."""

    year: int
    first: int
    second: int
    # The order is "mdy" or "dmy" where the spelling itself says which of the two is the month.
    order: str | None
    at: time = time()
    short_year: bool = False

    def under(self, order: str) -> datetime | None:
        month, day = (
            (self.first, self.second) if (self.order or order) == "mdy" else (self.second, self.first)
        )
        try:
            return datetime.combine(date(self.year, month, day), self.at)
        except ValueError:
            return None


def moment_of(cell: Any) -> WrittenDate | time | None:
    """A cell's date, or its time of day if it has no date."""
    if isinstance(cell, date):
        return WrittenDate(
            cell.year, cell.month, cell.day, "mdy", cell.timetz() if isinstance(cell, datetime) else time()
        )
    if not isinstance(cell, str) or len(cell) > 60:
        return cell if isinstance(cell, time) else None
    text = unicodedata.normalize("NFKC", cell).casefold().removeprefix("'")
    text = _WEEKDAY.sub("", re.sub(r"[年月년월] ?", "-", re.sub("[日일]", " ", text))).strip()
    at = time()
    if clock := _TIME.search(text):
        found, text = _time_of_day(clock[1]), re.sub(r"(?<=\d)t$", "", text[: clock.start()]).strip(" ,")
        if found is None or not text:
            return found
        at = found
    written = _date(text.strip(" ,"))
    return written and written._replace(at=at)


def _time_of_day(text: str) -> time | None:
    compact = re.sub(r"\s|\.(?!\d)|uhr$|h$", "", text)
    compact = re.sub(r"(utc|gmt)(?=[+-])", "", compact).replace("utc", "z").replace("gmt", "z").upper()
    compact = re.sub(r"(?<=\.\d{6})\d+", "", re.sub(r"([+-]\d\d)$", r"\g<1>00", compact))
    for form in _TIME_FORMATS:
        for zone in ("", "%z"):
            with suppress(ValueError):
                return datetime.strptime(compact, form + zone).timetz()
    return None


def nanoseconds_of(cell: Any) -> int:
    """Those past the last microsecond, which Python's own dates cannot hold."""
    match = re.search(r":\d\d\.\d{6}(\d{1,3})", str(cell))
    return int(match[1].ljust(3, "0")) if match else 0


def from_serial(days: float, epoch: datetime) -> datetime:
    """A spreadsheet's count of days. Fewer than eight decimals cannot tell more than the second."""
    is_fine = round(days, 7) != days
    return epoch + timedelta(seconds=round(days * 86_400, 3 if is_fine else 0))


def _date(text: str) -> WrittenDate | None:
    if match := _NUMERIC.fullmatch(text):
        first, _, second, last = match.groups()
        if len(first) == 4:
            return WrittenDate(int(first), int(second), int(last), "mdy")
        return _with_year(last, int(first), int(second), None)
    words, numbers = re.findall(r"[^\W\d_]+", text), re.findall(r"\d+", text)
    if len(words) != 1 or len(words[0]) < 3 or len(numbers) != 2:
        return None
    months = [number for number, name in enumerate(_MONTHS.split(), 1) if name.startswith(words[0])]
    day, year = reversed(numbers) if len(numbers[0]) == 4 else numbers
    return _with_year(year, int(day), months[0], "dmy") if months and len(day) < 3 else None


def _with_year(year: str, first: int, second: int, order: str | None) -> WrittenDate | None:
    if len(year) == 2:
        return WrittenDate(
            datetime.strptime(f"{int(year):02}", "%y").year, first, second, order, short_year=True
        )
    return WrittenDate(int(year), first, second, order) if len(year) == 4 else None


def compact_date(number: Any) -> WrittenDate | None:
    """20260305."""
    if not isinstance(number, int) or not 19_700_101 <= number <= 21_000_101:
        return None
    written = WrittenDate(number // 10_000, number // 100 % 100, number % 100, "mdy")
    return written if written.under("mdy") else None


def checked_start(given: Any, order: str | None) -> datetime | time:
    """The value of --start."""
    text = str(given).strip()
    moment = compact_date(int(text)) if text.isdecimal() and len(text) == 8 else moment_of(text)
    if isinstance(moment, time):
        return moment
    orders = [order] if order else DATE_ORDERS
    readings = {found for one in orders if moment and (found := moment.under(one))}
    if len(readings) > 1:
        raise InputError(
            f"--start {quoted(given)} may have the day or the month first; give --dates dmy or --dates mdy"
        )
    if not readings:
        raise InputError(
            f"--start must be a date or a time of day, such as 2026-03-05, '2026-03-05 08:00' or 08:00, "
            f"not {quoted(given)}"
        )
    return readings.pop()
