"""The error for bad input, and the helpers that word it."""

import difflib
import math
from collections.abc import Iterable, Mapping
from typing import Any


class InputError(ValueError):
    """Bad input or usage. The message is one line that names the place and the cause."""


def quoted(value: object) -> str:
    """Show a user's value on one short line, with control characters escaped."""
    if isinstance(value, int) and value.bit_length() > 190:
        return f"a number of {value.bit_length()} bits"
    text = repr(value)
    return text if len(text) <= 60 else text[:57] + "..."


def unknown(kind: str, name: object, known: Iterable[str]) -> InputError:
    """The error for a name that is not among `known`, with the nearest one that is."""
    names = list(known)
    nearest = difflib.get_close_matches(str(name)[:100].lower(), names, n=1, cutoff=0.3)
    hint = f"did you mean {nearest[0]!r}? " if nearest else ""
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
