"""Whether one cell is the sum of others, before their decimal mark and unit are settled."""

from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction
from typing import Any

from problems.files.values import cells
from problems.files.values.durations import duration_of
from problems.support.errors import InputError
from problems.support.limits import MAX_VALUE
from problems.support.numbers import exact


def is_sum(cell: Any, others: Sequence[Any], or_mean: bool = False) -> bool:
    if isinstance(cell, cells.UnsavedFormula):
        return cell.summarises_its_column
    filled = [other for other in others if not cells.means_nothing(other)]
    for mark in cells.DECIMAL_MARKS if filled else ():
        if not or_mean and _is_far_from_sum([cells.number(one, mark) for one in (cell, *filled)]):
            continue
        try:
            value, *parts = (_amount(one, mark) for one in (cell, *filled))
        except InputError:
            continue
        # A sheet adds its numbers up before it rounds them for display.
        places = _decimal_places(cells.number(cell, mark))
        rounding, total = Fraction(1, 2 * 10**places), sum(parts, Fraction())
        is_rounded = places > 1 and any(part.denominator > 1 for part in parts)
        if abs(value - total) <= is_rounded * rounding * (len(parts) + 1):
            return True
        if or_mean and abs(value - total / len(parts)) <= rounding:
            return True
    return False


def _is_far_from_sum(numbers: list[Any]) -> bool:
    """Floats rule out nearly every row, at a small part of the cost of fractions."""
    if not all(isinstance(number, (int, float, Decimal)) and 0 <= number <= MAX_VALUE for number in numbers):
        return False
    value, *parts = map(float, numbers)
    return abs(value - sum(parts)) > len(numbers) / 100 + value / 1e9


def _amount(cell: Any, mark: str) -> Fraction:
    duration = duration_of(cell, mark)
    return duration.milliseconds if duration else Fraction(exact(cells.number(cell, mark)))


def _decimal_places(number: Any) -> int:
    if isinstance(number, Decimal):
        return min(max(-int(number.as_tuple().exponent), 0), 9)
    return 9 if isinstance(number, float) else 0
