"""The error for bad input, and the helpers that word it."""

import difflib
import math
from collections.abc import Iterable, Mapping
from contextlib import suppress
from datetime import date, time, timedelta
from decimal import Decimal
from itertools import islice
from numbers import Number
from typing import Any

from problems.support.frames import is_frame


class InputError(ValueError):
    """Bad input or usage. The message is one line that names the place and the cause."""


def quoted(value: object) -> str:
    """Show a user's value on one short line, as the user would write it, with control characters escaped."""
    text = _written(value, 0)
    return text if len(text) <= 60 else text[:57] + "..."


def _written(value: object, depth: int) -> str:
    if isinstance(value, int) and value.bit_length() > 190:
        return f"a number of {value.bit_length()} bits"
    if is_frame(value):
        return "a DataFrame"
    if isinstance(value, list | tuple | Mapping) and depth > 8:
        return "..."
    if isinstance(value, list | tuple):
        return "[" + ", ".join(_written(item, depth + 1) for item in value[:30]) + "]"
    if isinstance(value, Mapping):
        pairs = islice(value.items(), 30)
        return "{" + ", ".join(f"{_written(k, depth + 1)}: {_written(v, depth + 1)}" for k, v in pairs) + "}"
    return str(value) if isinstance(value, Number | date | time | timedelta) else repr(value)


def counted(count: int, noun: str) -> str:
    plural = noun[:-1] + "ies" if noun.endswith("y") else noun + "s"
    return f"{count:,} {noun if count == 1 else plural}"


def listed(values: Iterable[object], most: int = 8) -> str:
    """The first few values, quoted."""
    shown = [quoted(value) for value in islice(values, most + 1)]
    return ", ".join(shown if len(shown) <= most else [*shown[:most], "..."])


def unknown(kind: str, name: object, known: Iterable[str], nearest: str | None = None) -> InputError:
    """The error for a name that is not among `known`, with the nearest one if that is near enough."""
    names = list(known)
    nearest = nearest or next(iter(difflib.get_close_matches(str(name)[:100].lower(), names, 1, 0.5)), None)
    hint = f"did you mean {nearest!r}? " if nearest else ""
    return InputError(f"unknown {kind} {quoted(name)}; {hint}Known: {', '.join(names) or 'none'}")


def require_known_keys(given: Mapping[Any, Any], known: Iterable[str], kind: str = "key") -> None:
    names = list(known)
    for key in given:
        if key not in names:
            raise unknown(kind, key, names)


def require_choice(name: str, value: object, choices: Iterable[str]) -> str:
    names = list(choices)
    if not isinstance(value, str) or value not in names:
        raise unknown(name, value, names)
    return value


def require_integer(name: str, value: Any, least: int, most: int | None = None) -> int:
    # __index__ admits numpy's integers, which loops over np.arange produce.
    if isinstance(value, bool) or not hasattr(value, "__index__"):
        raise InputError(f"{name} must be a whole number, not {quoted(value)}")
    if value < least:
        raise InputError(f"{name} must be at least {least}, not {quoted(value)}")
    if most is not None and value > most:
        raise InputError(f"{name} is {quoted(value)}; the limit is {most:,}")
    return int(value)


def require_between(name: str, value: Any, above: float, below: float = math.inf) -> float:
    """A real number strictly between two bounds."""
    is_number = isinstance(value, int | float) and not isinstance(value, bool)
    if not is_number or not above < value < min(below, 1e300):
        upper = "" if below == math.inf else f" and below {below:g}"
        raise InputError(f"{name} must be a number above {above:g}{upper}, not {quoted(value)}")
    return float(value)


def require_share(name: str, value: Any, below: float = math.inf) -> float:
    """A positive number, which may be text such as "0.05" or "5%"."""
    if isinstance(value, str):
        text = value.strip()
        with suppress(ArithmeticError, ValueError):
            value = float(Decimal(text.removesuffix("%")) / (100 if text.endswith("%") else 1))
    return require_between(name, value, 0, below)
