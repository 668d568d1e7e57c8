"""Exact numbers: users' decimals in, integers for the solvers, users' units out."""

import math
import re
from collections.abc import Iterable
from decimal import Context, Decimal
from fractions import Fraction
from typing import Any

from problems.support.errors import InputError, quoted
from problems.support.limits import MAX_DECIMALS, MAX_VALUE

Number = int | Fraction

# Spreadsheets keep 15 digits; the rest of 2.2000000000000002 is binary noise.
_SPREADSHEET_PRECISION = Context(prec=15)
_CHANCE = Fraction(1, 10**5)
_TICKS_A_WEEK = (604_800, 604_800_000)
# With so many digits below the line, it cannot be a date.
_LONG_FRACTION = re.compile(r"-?\d{1,60}/[1-9]\d{4,59}")


class Rounded(float):
    """The first 15 digits of a fraction that those do not give back, such as 100 ms in hours."""

    fraction: Fraction

    @property
    def in_full(self) -> str:
        """As files hold it."""
        scale = 10 ** max(0, 5 - len(str(self.fraction.denominator)))
        return f"{self.fraction.numerator * scale}/{self.fraction.denominator * scale}"


def long_fraction(text: Any) -> Fraction | None:
    """The inverse of `Rounded.in_full`."""
    return Fraction(text) if isinstance(text, str) and _LONG_FRACTION.fullmatch(text) else None


def as_printed(value: Any) -> Any:
    """A float of numpy's, or an array of them, in doubles. It means the decimal that it prints as."""
    dtype: Any = getattr(value, "dtype", None)
    is_narrow = getattr(dtype, "kind", None) == "f" and dtype.itemsize != 8
    if not is_narrow:
        return value
    return value.astype(str).astype(float) if value.ndim else float(str(value))


def exact(value: Any) -> Number:
    """The exact number that a user meant by an integer, a float, a decimal or a fraction."""
    if value is None:
        raise InputError("is missing")
    value = value.fraction if isinstance(value, Rounded) else long_fraction(value) or value
    if isinstance(value, Fraction):
        if _is_no_decimal(value):
            return value
        value = value.numerator if value.denominator == 1 else float(value)
    if isinstance(value := as_printed(value), float):
        value = Decimal(repr(float(value)))
    if isinstance(value, Decimal):
        if not value.is_finite():
            raise InputError(f"is {value}, not a finite number")
    elif isinstance(value, bool) or not hasattr(value, "__index__"):
        raise InputError(f"is {quoted(value)}, not a number")
    if not -MAX_VALUE <= value <= MAX_VALUE:
        raise InputError(f"is too large; the limit is {MAX_VALUE:.0e}")
    if value == int(value):
        return int(value)
    if value.adjusted() < -MAX_DECIMALS:
        raise InputError(f"is too small; the limit is 1e-{MAX_DECIMALS}")
    rounded = Fraction(_SPREADSHEET_PRECISION.plus(value))
    if rounded.denominator == 1:
        return rounded.numerator
    return _simple_fraction(rounded, value.adjusted()) or rounded


def _is_no_decimal(value: Fraction) -> bool:
    """Whether it is within the limits, and neither a decimal of 15 digits nor a float with its noise."""
    is_in_range = Fraction(1, 10**MAX_DECIMALS) <= abs(value) <= MAX_VALUE
    return is_in_range and value.denominator.bit_count() > 1 and as_decimal(value) != value


def _simple_fraction(decimal: Fraction, exponent: int) -> Fraction | None:
    """The fraction, such as 2/3, whose first 15 digits these are, if chance would hardly give them."""
    last_digit = Fraction(10) ** (exponent - 14)
    if decimal.denominator * last_digit < _CHANCE:  # It ends well before the 15th digit.
        return None
    nearest = decimal.limit_denominator(1000)
    # A spreadsheet keeps a duration as a share of a day, to the second or the millisecond.
    durations = ((Fraction(round(decimal * ticks), ticks), ticks) for ticks in _TICKS_A_WEEK)
    for fraction, candidates in ((nearest, nearest.denominator**2), *durations):
        repeats = 10**MAX_DECIMALS % fraction.denominator
        if repeats and abs(fraction - decimal) <= 2 * last_digit and candidates * last_digit < _CHANCE:
            return fraction
    return None


def as_decimal(value: Number) -> Number:
    """A value to 15 digits."""
    if value.denominator == 1:
        return value
    return Fraction(_SPREADSHEET_PRECISION.divide(value.numerator, value.denominator))


def as_written(value: Number) -> int | float:
    """A number for JSON, from which `exact` gives the value back."""
    digits = as_decimal(value)
    if digits == value or exact(float(digits)) == value:
        return plain(digits)
    rounded = Rounded(digits)
    rounded.fraction = Fraction(value)
    return rounded


def in_full(value: Any) -> Any:
    """What `as_written` gave, or a list or a dict of those, with text for each number that would be cut."""
    if isinstance(value, list):
        return value if set(map(type, value)) <= {int, float} else list(map(in_full, value))
    if isinstance(value, dict):
        return {key: in_full(item) for key, item in value.items()}
    return value.in_full if isinstance(value, Rounded) else value


def plain(value: Number) -> int | float:
    """A number as JSON holds it."""
    return int(value) if value.denominator == 1 else float(value)


def common_unit(values: Iterable[Number]) -> Fraction:
    """The largest unit of which every value is a whole multiple."""
    numbers = list(values)
    numerator = math.gcd(*(value.numerator for value in numbers))
    return Fraction(numerator or 1, math.lcm(*(value.denominator for value in numbers)))


def as_tuple(value: Number | tuple[Number, ...]) -> tuple[Number, ...]:
    """A job's times, one a machine, whether it has one machine or several."""
    return value if isinstance(value, tuple) else (value,)


def in_units(value: Any, unit: Fraction) -> Any:
    if isinstance(value, tuple):
        return tuple(in_units(time, unit) for time in value)
    return value * unit.denominator // unit.numerator
