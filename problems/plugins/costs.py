"""A user's cost function, checked at every call."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from numbers import Rational, Real
from typing import Any

from problems.plugins.functions import UserFunction
from problems.plugins.source import PluginError
from problems.support.errors import quoted
from problems.support.numbers import Number, as_printed, plain

# A float with more digits than this is the remains of a rounding, such as 0.1 + 0.2 or 1/3.
_MOST_FLOAT_DIGITS = 12
# Noise fills a float's last digits. It is a few of its last bits, or more once a subtraction has lost some,
# which only a far shorter decimal can tell from chance. Even beside a huge cost, it is no visible amount.
_LEAST_NOISY_DIGITS, _FAR_SHORTER = 15, 8
_NOISE, _NOISE_AFTER_SUBTRACTION, _MOST_NOISE = 1e-15, 1e-12, 1e-6


@dataclass(frozen=True)
class ExactCost:
    """A job's cost as an exact number, or None where it may not end."""

    plugin: UserFunction

    def __call__(self, job: Any, end: Number) -> Number | None:
        return self.at_each(job, [end.numerator if end.denominator == 1 else end])[0]

    def at_each(self, job: Any, ends: Sequence[Number]) -> list[Number | None]:
        """An end that is whole must be given as an int."""
        function, costs = self.plugin.load(), []
        try:
            for end in ends:
                costs.append(function(job, end))
        except (Exception, SystemExit) as error:
            raise self.plugin.raised(error, _for(job, end)) from error
        return [
            cost if cost is None or type(cost) is int else self._exact(cost, job, end)
            for cost, end in zip(costs, ends, strict=True)
        ]

    def _exact(self, cost: Any, job: Any, end: Number) -> Number:
        def refusal(remedy: str) -> PluginError:
            return self.plugin.fault(f"{_for(job, end)}, it returned {quoted(cost)}; {remedy}")

        # numpy's scalars, its truth values among them, become Python's own.
        value = cost.item() if getattr(cost, "shape", None) == () else cost
        # A narrower float is free of noise only up to six digits.
        if isinstance(value, float) and (short := as_printed(cost)) == float(f"{short:.6g}"):
            value = float(short)
        if not isinstance(value, Real | Decimal):
            raise refusal("a cost is a number, or None where the job may not end")
        if not isinstance(value, Rational) and not math.isfinite(value):
            raise refusal("return a finite number, or None where the job may not end")
        if not isinstance(value, Rational | Decimal):
            value = _meant_by(float(value))
            if value is None:
                raise refusal(
                    "that float is inexact, so use whole numbers or fractions.Fraction, or round it"
                )
        fraction = Fraction(value)
        return fraction.numerator if fraction.denominator == 1 else fraction


def _meant_by(value: float) -> Decimal | None:
    """The short decimal that a float is, but for rounding noise."""
    printed = Decimal(repr(value)).normalize()
    digits = len(printed.as_tuple().digits)
    if digits <= _MOST_FLOAT_DIGITS or (value.is_integer() and abs(value) < 2**53):
        return printed
    for kept, noise in ((_FAR_SHORTER, _NOISE_AFTER_SUBTRACTION), (_MOST_FLOAT_DIGITS, _NOISE)):
        short = f"{value:.{kept}g}"
        if digits >= _LEAST_NOISY_DIGITS and abs(float(short) - value) <= min(
            noise * abs(value), _MOST_NOISE
        ):
            return Decimal(short)
    return None


def _for(job: Any, end: Number) -> str:
    return f"for job {quoted(job['id'])} ending at {plain(end)}"
