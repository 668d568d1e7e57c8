"""Units of time as people name them, and which of them can be converted into each other."""

import re
from collections.abc import Collection
from functools import lru_cache
from typing import NamedTuple

SECOND, MINUTE, HOUR, DAY = 1000, 60_000, 3_600_000, 86_400_000
_MILLISECONDS = {
    name: length
    for length, names in {
        1: "ms msec millisecond milliseconds",
        SECOND: "s sec secs second seconds sek sekunden secondes segundos secondi 秒",
        MINUTE: "m min mins minute minutes minuten minutos minuti мин 分 分钟",
        HOUR: "h hr hrs hour hours std stunden heures horas ore uur ч 小时 時間",
        DAY: "d day days tage tagen jours días dias giorni dagen dni дни 天 日",
        7 * DAY: "w wk wks week weeks wochen semaines semanas settimane weken",
    }.items()
    for name in names.split()
}
_IN_FULL = {
    1: "milliseconds",
    SECOND: "seconds",
    MINUTE: "minutes",
    HOUR: "hours",
    DAY: "days",
    7 * DAY: "weeks",
}
_OF_NO_FIXED_LENGTH = re.compile(r"(month|year|yr|quarter|period|slot|tick|cycle|sprint)s?|shifts|mo")
_WORKING = re.compile(r"\b(work|business|week|man|person|arbeits|werk)(?=days?\b|hours?\b|tage|stunden)")
# What follows these words says where time is counted from, and nothing of its unit.
_TAIL = re.compile(r"\b(from|after|since|until|to|of)\b.*|(/|\bper\b)\s*(job|task|order)s?$")
_FILLERS = {"in", "decimal", "whole", "approx", "about", "est", "total", "time", "unit", "units"}


class TimeUnit(NamedTuple):
    name: str
    # This is None for a unit of no fixed length, such as months or minutes per piece.
    milliseconds: int | None
    # A word such as "working" says which days or hours count.
    kind: str = ""

    @property
    def in_full(self) -> str:
        """As answers show it: "hours" for h or Std, and "working days"."""
        return f"{self.kind} {_IN_FULL[self.milliseconds]}".strip() if self.milliseconds else self.name


MINUTES, HOURS = TimeUnit("minutes", MINUTE), TimeUnit("hours", HOUR)
CALENDAR_DAYS = TimeUnit("calendar days", DAY, "calendar")


def is_unit_word(word: str) -> bool:
    return _WORKING.sub("", word) in _MILLISECONDS or bool(_OF_NO_FIXED_LENGTH.fullmatch(word))


@lru_cache(maxsize=1024)
def unit_named(phrase: str) -> TimeUnit | None:
    """The unit that a phrase ends in, such as "h", "in hours" or "working days"; otherwise None."""
    name = " ".join(phrase[:100].casefold().replace("(s)", "s").split()).strip(" .").removeprefix("in ")
    head, *rate = re.split(r"/|\bper\b", _TAIL.sub("", _WORKING.sub(r"\1 ", name)))
    # A participle, as in "estimated hours", describes the value and not the unit.
    words = [
        word for word in re.findall(r"[^\W\d_]+|\d+", head) if word not in _FILLERS and word[-2:] != "ed"
    ]
    if not words or not is_unit_word(words[-1]):
        return None
    if rate or words[-1] not in _MILLISECONDS or any(map(str.isdigit, words)):
        return TimeUnit(name, None)
    # A single letter after other words, as in "line d", is a label.
    if len(words) > 1 and len(words[-1]) == 1:
        return None
    return TimeUnit(name, _MILLISECONDS[words[-1]], " ".join(words[:-1]))


def are_alike(units: Collection[TimeUnit]) -> bool:
    """Whether they are all one unit, however it is spelled."""
    lengths = {unit.milliseconds or unit.name.removesuffix("s") for unit in units}
    kinds = {unit.kind for unit in units if unit.kind and (unit.milliseconds or 0) >= DAY}
    return len(lengths) <= 1 and len(kinds) <= 1


def are_convertible(units: Collection[TimeUnit]) -> bool:
    """A working hour has 60 minutes, but nothing says how many of them a day has."""
    lengths = [unit.milliseconds or 0 for unit in units]
    return all(lengths) and (max(lengths) <= HOUR or all(unit.kind in ("", "calendar") for unit in units))
