"""The one place where a file becomes bytes, and bytes become text."""

import codecs
import re
import sys
from collections.abc import Callable
from contextlib import nullcontext
from pathlib import Path

from problems.support.errors import InputError, quoted

# UTF-32 comes first, since its little-endian mark begins with UTF-16's.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)


def read_bytes(path: Path | None, limit: int) -> bytes:
    """None stands for standard input."""
    try:
        with nullcontext(sys.stdin.buffer) if path is None else path.open("rb") as file:
            data = file.read(limit + 1)
    except (OSError, ValueError) as error:
        raise InputError(
            f"cannot be read: {getattr(error, 'strerror', None) or 'no file can have that name'}"
        ) from None
    if len(data) > limit:
        raise InputError(f"the file is larger than the limit of {limit // 2**20} MiB")
    return data


def decode(data: bytes, encoding: str | None, assume: Callable[[str], None]) -> str:
    """Text with plain line ends and no byte-order mark."""
    marked = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    chosen = marked or encoding or _unmarked_utf16(data)
    try:
        text = data.decode(chosen or "utf-8")
    except LookupError:
        raise InputError(f"unknown encoding {quoted(chosen)}") from None
    except UnicodeError as error:
        line = data.count(b"\n", 0, getattr(error, "start", 0)) + 1
        if chosen or _is_damaged_utf8(data) or re.search(rb"[\x00\x81\x8d\x8f\x90\x9d]", data):
            raise InputError(
                f"line {line}: not {chosen or 'UTF-8'} text; name its encoding with --encoding"
            ) from None
        text = data.decode("cp1252")
        assume(f"line {line} is not UTF-8; read as Windows-1252. If names look wrong, give --encoding")
    if "\0" in text:
        raise InputError("this is not a text file or an XLSX workbook")
    # Ctrl-Z ends files from DOS.
    text = text.lstrip("\ufeff").rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n")
    if not text.strip():
        raise InputError("the file is empty")
    return text


def _is_damaged_utf8(data: bytes) -> bool:
    """Most of its other letters are valid UTF-8, which a code page would garble."""
    text = data.decode(errors="replace")
    return len(text) - len(text.encode("ascii", "ignore")) >= 2 * text.count("\ufffd")


def _unmarked_utf16(data: bytes) -> str | None:
    """Digits and separators leave every other byte of UTF-16 zero."""
    even, odd = data[0:2000:2].count(0), data[1:2000:2].count(0)
    if max(even, odd) * 4 <= min(len(data), 2000):
        return None
    return "utf-16-le" if odd > even else "utf-16-be"
