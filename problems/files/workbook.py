"""Job tables in XLSX workbooks: one instance for each sheet that holds one."""

import io
import warnings
import zipfile
from contextlib import closing
from typing import Any

from problems.errors import InputError, quoted, require_choice
from problems.files.job_table import NoHeader, Row, filled_rows, read_table
from problems.files.request import Request
from problems.instance import Instance
from problems.limits import MAX_ROWS, MAX_UNPACKED_BYTES


def read_workbook(data: bytes, request: Request) -> list[Instance]:
    try:
        sheets = _sheets(data, request)
    except InputError:
        raise
    except Exception as error:  # A damaged archive raises errors of many unrelated types.
        raise InputError(
            f"not a readable XLSX workbook ({quoted(str(error) or type(error).__name__)})"
        ) from None
    instances = []
    for title, rows in sheets.items():
        try:
            instances.append(read_table(rows, request, title if len(sheets) > 1 else request.stem))
        except NoHeader:
            request.assume(f"the sheet {quoted(title)} holds no job table, and is left out")
        except InputError as error:
            hint = (
                " (a formula has a value only once a spreadsheet has saved it)"
                if "missing" in str(error)
                else ""
            )
            choice = "; --sheet reads one sheet alone" if len(sheets) > 1 else ""
            raise InputError(f"sheet {quoted(title)}, {error}{hint}{choice}") from None
    if not instances:
        raise NoHeader if sheets else InputError("the workbook is empty")
    return instances


def _sheets(data: bytes, request: Request) -> dict[str, list[Row]]:
    import openpyxl

    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        # zipfile never unpacks more than an entry declares.
        if sum(entry.file_size for entry in archive.infolist()) > MAX_UNPACKED_BYTES:
            raise InputError(
                f"the workbook unpacks to more than the limit of {MAX_UNPACKED_BYTES // 2**20} MiB"
            )
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # About styles and extensions, which hold no jobs.
        with closing(openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)) as book:
            titles = [sheet.title for sheet in book.worksheets]
            chosen = titles if request.sheet is None else [require_choice("sheet", request.sheet, titles)]
            return {title: rows for title in chosen if (rows := _rows(book[title]))}


def _rows(sheet: Any) -> list[Row]:
    # Writers often declare a wrong extent.
    sheet.reset_dimensions()

    def numbered() -> Any:
        for number, values in enumerate(sheet.iter_rows(values_only=True), 1):
            if number > MAX_ROWS:
                raise InputError(f"sheet {quoted(sheet.title)} has more rows than the limit of {MAX_ROWS:,}")
            if values.count(None) < len(values):
                yield Row(f"row {number}", values)

    return filled_rows(numbered())
