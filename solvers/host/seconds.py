"""Lengths of time, read from text."""

import re
from typing import Any

from problems.files.values.durations import duration_of
from problems.support.errors import InputError, quoted, require_between
from problems.support.units import SECONDS_A_YEAR

_YEARS = re.compile(r"\s*(\d{1,30}(?:\.\d{1,20})?(?:e\d{1,2})?)\s*(?:y|yrs?|years?)\s*", re.IGNORECASE)


def parse_seconds(time: Any, name: str = "time-limit") -> float:
    """Seconds from a number, or from text such as "5s", "2min", "30d" or "1y"."""
    if isinstance(time, str) and (years := _YEARS.fullmatch(time)):
        time = float(years[1]) * SECONDS_A_YEAR
    elif isinstance(time, str):
        # Batch systems differ on whether 1:30 is an hour and a half, so a clock needs all three parts.
        duration = duration_of(time) if time.count(":") != 1 else None
        try:
            time = float(duration.milliseconds / 1000 if duration and duration.unit.milliseconds else time)
        except ValueError:
            raise InputError(
                f"{name} must be a time such as 90, 5s, 2min, 30d or 1y, not {quoted(time)}"
            ) from None
    return require_between(name, time, 0)
