"""JSON text as values, with exact decimals, and with its faults put in plain words."""

import json
import re
from collections.abc import Callable
from decimal import Decimal
from itertools import accumulate, dropwhile
from operator import indexOf
from typing import Any

from problems.files.values.cells import folded
from problems.support.errors import InputError, quoted
from problems.support.limits import MAX_CITIES, MAX_FILLED_ROWS, MAX_JOBS, MAX_NESTING, MAX_ROW_CELLS

_ESCAPE = re.compile(rb"\\.", re.DOTALL)
_STRING = re.compile(rb'"[^"]*+"?')
_FLESH = bytes(set(range(256)) - set(b'"[]{},:\n'))
_NO_KEYS = re.compile(rb":[^:]{4000000,}+")
# A file within the limit of bytes has room for no more arcs.
_MOST_PAIRS = 6_000_000
_STEP = [(byte in b"[{") - (byte in b"]}") for byte in range(256)]
_SPACE = re.compile(r"\s*")
_FENCE = re.compile(r"\A\s*```\w*|```\s*\Z")


def looks_like_json(text: str) -> bool:
    # A comment above it is a fault that the JSON reader should name.
    lines = dropwhile(lambda line: line.startswith(("#", "//", "```")), text.lstrip()[:2000].split("\n"))
    start = "".join("".join(lines).split())
    return start[:1] == "{" or (start[:1] == "[" and not start[1:2].isalpha())


def _check_shape(text: str) -> None:
    """Only punctuation and line ends are kept, so that Python never loops over a large file."""
    bones = _ESCAPE.sub(b"", text.encode(errors="replace")).translate(None, _FLESH).replace(b'""', b"")
    bones = _STRING.sub(lambda string: b"\n" * string[0].count(b"\n"), bones)
    _check_lengths(bones.replace(b"\n", b""))
    bones = bones.translate(None, b",:")
    try:
        at = indexOf(accumulate(map(_STEP.__getitem__, bones)), MAX_NESTING + 1)
    except ValueError:
        return
    line = bones.count(b"\n", 0, at) + 1
    raise InputError(f"line {line}: nested deeper than the limit of {MAX_NESTING}")


def _check_lengths(bones: bytes) -> None:
    """Between two keys, no instance holds more than a table of distances, or a list of pairs."""
    is_too_long = b":," * MAX_FILLED_ROWS in bones
    for stretch in _NO_KEYS.findall(b":" + bones):
        lists = stretch.count(b"[") + stretch.count(b"{")
        is_too_long |= lists > _MOST_PAIRS or stretch.count(b",") - 2 * lists > MAX_ROW_CELLS**2
    if is_too_long:
        raise InputError(
            f"it holds a list that is far past the limit of {MAX_JOBS:,} jobs or {MAX_CITIES:,} cities"
        )


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    found: dict[str, Any] = {}
    for key, value in pairs:
        if folded(key) in found:
            raise InputError(f"the key {quoted(key)} stands twice in one object")
        found[folded(key)] = (key, value)
    return dict(found.values())


def json_values(text: str, vet: Callable[[dict[str, Any]], dict[str, Any]]) -> list[Any]:
    """The values that follow each other in the text. Each object passes through `vet` as it ends."""
    text = _FENCE.sub("", text) if text.lstrip().startswith("```") else text
    _check_shape(text)
    decoder = json.JSONDecoder(parse_float=Decimal, object_pairs_hook=lambda pairs: vet(_object(pairs)))
    values: list[Any] = []
    position = 0
    while (space := _SPACE.match(text, position)) and space.end() < len(text):
        try:
            value, position = decoder.raw_decode(text, space.end())
        except json.JSONDecodeError as error:
            raise InputError(
                f"line {error.lineno}, column {error.colno}: not valid JSON: {_fault(text, error.pos)}"
            ) from None
        except InputError:
            raise
        except (ValueError, ArithmeticError):
            raise InputError("a number has too many digits; the limit is 1e+18") from None
        values.append(value)
    return values


def _fault(text: str, position: int) -> str:
    before, rest = text[max(0, position - 200) : position].rstrip(), text[position : position + 200]
    if not rest.strip():
        return "the text ends before its brackets are closed"
    if re.match(r",\s*[\]}]", rest) or (before.endswith(",") and rest[0] in "]}"):
        return "a comma stands before a closing bracket"
    if rest.startswith(("//", "/*", "#")):
        return "it allows no comments"
    if rest[0] in "'“”‘’":
        return 'text must stand in straight double quotes, as in "p"'
    return (
        f"{quoted(rest.splitlines()[0][:20])} does not fit here; check the quotes, commas and "
        "brackets up to it"
    )
