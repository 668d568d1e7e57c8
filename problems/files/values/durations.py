"""Lengths of time as people type them: 2h, 1h 30min, 1:30, "1 day, 2:00:00", PT90M."""

import re
import unicodedata
from datetime import time, timedelta
from fractions import Fraction
from typing import Any, NamedTuple

from problems.files.values import cells
from problems.files.values.time_units import HOUR, HOURS, MINUTE, MINUTES, SECOND, TimeUnit, unit_named
from problems.support.limits import MAX_VALUE
from problems.support.numbers import exact

_CLOCK = re.compile(r"(\d{1,9}):([0-5]\d)(?::([0-5]\d(?:[.,]\d{1,9})?))?")
_AMOUNT = r"\d[\d.,]{0,24}|[.,]\d{1,24}"
_PART = re.compile(rf"({_AMOUNT})\s*([^\W\d_]+(?: (?!and\b)[^\W\d_]+)?)\.?(?:,|\s|and\b)*")
_ISO = re.compile(r"p((?:[\d.,]+[wd])*)(?:t((?:[\d.,]+[hms])+))?")
# This spares most names and numbers the work below.
_NO_DURATION = re.compile(r"[A-OQ-Za-oq-z]|[Pp][A-SU-Za-su-z]|[Pp]?[0-9.]*\Z")
_FRACTION = re.compile(r"(?:(\d{1,9}) )?(\d{1,9})/([1-9]\d{0,2})")


class Duration(NamedTuple):
    amount: Fraction
    unit: TimeUnit
    # Where it is written with colons, the unit is ours and not the user's.
    is_clock: bool = False

    @property
    def milliseconds(self) -> Fraction:
        return self.amount * (self.unit.milliseconds or 1)


def duration_of(cell: Any, mark: str = "point", clock_unit: TimeUnit = HOURS) -> Duration | None:
    """A cell's length of time, if it states its own unit. `clock_unit` is that of the 1 in 1:30."""
    if isinstance(cell, cells.WithUnit):
        unit = unit_named(cell.unit)
        return Duration(Fraction(exact(cell.value)), unit) if unit else None
    if isinstance(cell, time):
        cell = timedelta(
            hours=cell.hour, minutes=cell.minute, seconds=cell.second, microseconds=cell.microsecond
        )
    if isinstance(cell, timedelta):
        seconds = cell.days * 86_400 + cell.seconds + Fraction(cell.microseconds, 10**6)
        # pandas's own kind has nanoseconds too.
        return Duration((seconds + Fraction(getattr(cell, "nanoseconds", 0), 10**9)) / 3600, HOURS, True)
    if not isinstance(cell, str) or len(cell) > 100 or _NO_DURATION.match(cell):
        return None
    text = unicodedata.normalize("NFKC", cell).strip().casefold()
    if iso := _ISO.fullmatch(text):
        text = "".join(iso.groups(""))
    if text.startswith(("-", "−")):
        found = _from_parts(text[1:], mark, clock_unit) if ":" not in text else None
        return found and found._replace(amount=-found.amount)
    return _from_parts(text, mark, clock_unit)


def amounts_in(cell: Any) -> list[str]:
    """The numbers within a duration such as "1,5 h", for the decimal mark that they show."""
    is_duration = isinstance(cell, str) and any(duration_of(cell, mark) for mark in cells.DECIMAL_MARKS)
    return [amount for amount, _ in _PART.findall(cell.casefold())] if is_duration else []


def fraction_of(cell: Any) -> Fraction | None:
    """2/3 or 1 1/2."""
    match = _FRACTION.fullmatch(cell.strip()) if isinstance(cell, str) else None
    return int(match[1] or 0) + Fraction(int(match[2]), int(match[3])) if match else None


def _from_parts(text: str, mark: str, clock_unit: TimeUnit) -> Duration | None:
    parts, position = [], 0
    while match := _PART.match(text, position):
        amount, unit = cells.number(match[1], mark), unit_named(match[2])
        if isinstance(amount, str) or unit is None:
            return None
        parts.append(
            Duration(Fraction(exact(amount) if 1 / MAX_VALUE < amount < MAX_VALUE else amount), unit)
        )
        position = match.end()
    rest = text[position:]
    if clock := _CLOCK.fullmatch(rest.removesuffix("h").rstrip()):
        unit = HOURS if parts or clock[3] or rest.endswith("h") else clock_unit
        seconds = Fraction((clock[3] or "0").replace(",", "."))
        parts.append(Duration(int(clock[1]) + Fraction(int(clock[2]), 60) + seconds / 3600, unit, not parts))
    elif re.fullmatch(r"[0-5]\d", rest) and parts and parts[-1].unit.milliseconds in (HOUR, MINUTE):
        parts.append(Duration(Fraction(int(rest), 60), parts[-1].unit))  # 1h30
    elif rest:
        return None
    if len(parts) < 2:
        return parts[0] if parts else None
    if not all(part.unit.milliseconds and not part.unit.kind for part in parts):
        return None
    # The sum takes its first unit, but "1 day 2:00:00" belongs with the hours that stand beside it.
    unit = HOURS if clock else parts[0].unit
    return Duration(sum(part.milliseconds for part in parts) / Fraction(unit.milliseconds or 1), unit)


def clock_unit_under(stated: TimeUnit | None) -> TimeUnit:
    """Under a header in minutes or seconds, 1:30 is a minute and a half."""
    return MINUTES if stated and stated.milliseconds in (MINUTE, SECOND) else HOURS
