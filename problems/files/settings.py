"""TOML files of settings (suites, hardware), read with the same care as instances."""

import logging
import re
import tomllib
from pathlib import Path
from typing import Any

from problems.support.decoding import decode, read_bytes
from problems.support.errors import InputError, quoted
from problems.support.limits import MAX_NESTING, MAX_SETTINGS_BYTES


def read_settings(path: Path) -> dict[str, Any]:
    """The file's table, with keys in lower case and underscores. The caller adds its name to errors."""
    notes: list[str] = []
    text = decode(read_bytes(path, MAX_SETTINGS_BYTES), None, notes.append)
    try:
        settings = _folded(tomllib.loads(text), 0)
    except InputError:
        raise
    except RecursionError:
        raise InputError(f"nested deeper than the limit of {MAX_NESTING}") from None
    except ValueError as error:
        raise InputError(f"not valid TOML: {_fault(text, error)}") from None
    for note in notes:
        logging.getLogger("qddpas").warning(
            "%s: %s", path, note.replace("give --encoding", "save it as UTF-8")
        )
    return settings


def _fault(text: str, error: ValueError) -> str:
    lines = text.rstrip().split("\n")
    place = re.search(r"at line (\d+)", str(error))
    number = min(int(place[1]), len(lines)) if place else len(lines)
    cause = 'does not have the form key = value, with text in "quotes"'
    if re.search("overwrite|twice|redefine", str(error)):
        cause = "sets a key a second time"
    return f"line {number}, {quoted(lines[number - 1].strip())}, {cause}"


def _folded(value: Any, depth: int) -> Any:
    if depth > MAX_NESTING:
        raise InputError(f"nested deeper than the limit of {MAX_NESTING}")
    if isinstance(value, list):
        return [_folded(item, depth + 1) for item in value]
    if not isinstance(value, dict):
        return value
    table = {}
    for key, item in value.items():
        name = key.strip().lower().replace("-", "_")
        if name in table:
            raise InputError(f"the key {quoted(key)} stands twice, in different spellings")
        table[name] = _folded(item, depth + 1)
    return table
