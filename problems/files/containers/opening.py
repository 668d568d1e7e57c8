"""Tells a file's container from its first bytes, and opens it."""

import gzip
import io
import zlib
from collections.abc import Callable

from problems.files.containers.content import Preview, Text, Workbook
from problems.support.decoding import decode
from problems.support.errors import InputError
from problems.support.limits import MAX_FILE_BYTES


def opened(
    data: bytes,
    assume: Callable[[str], None],
    vet: Callable[[Preview], None],
    *,
    encoding: str | None,
    sheet: str | None,
    is_workbook: bool,
) -> Text | Workbook:
    """`assume` takes the notes, and `vet` may refuse a large sheet before it is read."""
    if data.startswith(b"\x1f\x8b"):
        data = _unpacked(data)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError("this is an old .xls or an encrypted workbook; save it as plain XLSX or CSV")
    if is_workbook or data.startswith(b"PK\x03\x04"):
        from problems.files.containers.xlsx.workbook import open_workbook  # openpyxl is slow to import.

        return open_workbook(data, sheet, assume, vet)
    return Text(decode(data, encoding, assume))


def _unpacked(packed: bytes) -> bytes:
    try:
        data = gzip.GzipFile(fileobj=io.BytesIO(packed)).read(MAX_FILE_BYTES + 1)
    except (OSError, EOFError, zlib.error):
        raise InputError("this gzip file is damaged or cut short") from None
    if len(data) > MAX_FILE_BYTES:
        raise InputError(f"the file unpacks to more than the limit of {MAX_FILE_BYTES // 2**20} MiB")
    if data[257:262] == b"ustar":
        raise InputError("this is a tar archive; unpack it, and give the files in it")
    return data
