"""A huge number that stands for "no road", as programs write one."""

from decimal import Decimal
from typing import Any

from problems.files.request import Request
from problems.support.errors import InputError, counted, quoted
from problems.support.limits import MAX_MAGNITUDE, MAX_VALUE
from problems.support.numbers import common_unit, exact

# A length stands out if it is this many times the next shorter one.
_SUSPICIOUS = 100
# No length below the first is remarked on, and none below the second is left out.
_LARGE, _HUGE = 999, 10**9 - 1


def without_huge(distances: list[list[Any]], request: Request) -> list[list[Any]]:
    """None for each length that is too large to compute with. One that fits stays, since it is exact."""
    roads = [[*row[:at], *row[at + 1 :]] for at, row in enumerate(distances)]
    lengths = sorted(filter(_is_length, set().union(*roads)))
    huge = _outliers(lengths, len(distances))
    if not huge or huge[0] < _LARGE:
        return distances
    found = f"{quoted(huge[0])}{' or more' * (len(huge) > 1)}"
    cells = counted(sum(_is_length(length) and length >= huge[0] for row in roads for length in row), "cell")
    if huge[0] < _HUGE or (huge[0] <= MAX_VALUE and _fits(roads, lengths)):
        request.assume(
            f"{found} is read as a distance, in {cells}. If it means no road, an answer at least that long "
            "means that there is no tour"
        )
        return distances
    request.assume(f"{found} is read as no road, in {cells}")
    return [
        [None if _is_length(length) and length >= huge[0] else length for length in row] for row in distances
    ]


def _is_length(value: Any) -> bool:
    return type(value) in (int, float, Decimal) and value > 0


def _outliers(lengths: list[Any], n: int) -> list[Any]:
    """Those past the limit, or else the longest, if any tour without them is shorter than they are."""
    within = [length for length in lengths if length <= MAX_VALUE]
    if not within:
        return []
    if past := lengths[len(within) :]:
        return past if past[0] > n * within[-1] else []
    return within[-1:] if len(within) > 1 and within[-1] > max(_SUSPICIOUS, n) * within[-2] else []


def _fits(roads: list[list[Any]], lengths: list[Any]) -> bool:
    longest = (max(filter(_is_length, row), default=0) for row in roads)
    try:
        return sum(map(exact, longest)) / common_unit(map(exact, lengths)) < MAX_MAGNITUDE
    except InputError:
        return True
