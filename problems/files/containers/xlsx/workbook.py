"""The rows of each sheet of an XLSX workbook."""

import io
import re
import warnings
import zipfile
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterator
from datetime import datetime, time, timedelta
from functools import lru_cache
from typing import Any

from openpyxl.styles.numbers import is_date_format, is_timedelta_format
from openpyxl.utils.cell import get_column_letter
from openpyxl.utils.datetime import from_excel, to_excel
from openpyxl.utils.escape import unescape

from problems.files.containers.content import Preview, Workbook
from problems.files.containers.rows import Row, filled_rows, require_few_rows
from problems.files.containers.xlsx.loading import Book, Cell, Sheet
from problems.files.containers.xlsx.sheet_markup import (
    SheetMarkup,
    awaits_calculation,
    count_rows,
    read_markup,
)
from problems.files.values import cells
from problems.support.errors import InputError, listed, quoted, require_choice
from problems.support.limits import MAX_ROWS, MAX_UNPACKED_BYTES

_LITERAL = re.compile(r'"([^"]*)"|\\(.)|[_*].|\[[^\]]*\]')
_LARGE_SHEET_BYTES = 2**20
_PREVIEW_CELLS = 12_000
_is_date_format = lru_cache(maxsize=256)(is_date_format)


def open_workbook(
    data: bytes, wanted: str | None, assume: Callable[[str], None], vet: Callable[[Preview], None]
) -> Workbook:
    """`wanted` is the title of the one sheet to read. `vet` may refuse a large sheet before it is read."""
    try:
        sheets = _sheets(data, wanted, assume, vet)
    except InputError:
        raise
    except Exception:  # A damaged archive raises errors of many unrelated types.
        raise InputError(
            "not a readable XLSX workbook: it is damaged, or of another kind; save it again as XLSX or CSV"
        ) from None
    if not sheets:
        raise InputError("the workbook is empty")
    return Workbook(sheets)


def _sheets(
    data: bytes, wanted: str | None, assume: Callable[[str], None], vet: Callable[[Preview], None]
) -> dict[str, list[Row]]:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        # zipfile never unpacks more than an entry declares.
        if sum(entry.file_size for entry in archive.infolist()) > MAX_UNPACKED_BYTES:
            raise InputError(
                f"the workbook unpacks to more than the limit of {MAX_UNPACKED_BYTES // 2**20} MiB"
            )
        is_uncalculated = awaits_calculation(archive)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # They are about styles and extensions, which hold no values.
        book = Book(data)
        chosen = list(book.sheets) if wanted is None else [require_choice("sheet", wanted, book.sheets)]
        for title in chosen:
            _vet_if_large(book, book.sheets[title], len(chosen) == 1, vet)
        found = {title: _rows(book, book.sheets[title], is_uncalculated, assume) for title in chosen}
        return {title: rows for title, rows in found.items() if rows}


def _vet_if_large(book: Book, sheet: Sheet, is_alone: bool, vet: Callable[[Preview], None]) -> None:
    xml = book.archive.read(sheet.path)
    if len(xml) < _LARGE_SHEET_BYTES:
        return
    _require_within_rows(sheet, xml.count(b"<row ") + xml.count(b"<row>") + xml.count(b"<row/"))
    filled, longest_run = count_rows(xml, book.shared_text)
    first, size = [], 0
    for row in _numbered(book, sheet, SheetMarkup()):
        first.append(row)
        if (size := size + 1 + len(row.cells)) > _PREVIEW_CELLS:
            break
    try:
        vet(Preview(filled_rows(first), longest_run, is_alone))
        require_few_rows(filled)
    except InputError as error:
        raise InputError(f"sheet {quoted(sheet.title)}: {error}") from None


def _require_within_rows(sheet: Sheet, count: int) -> None:
    if count > MAX_ROWS:
        raise InputError(f"sheet {quoted(sheet.title)} has more rows than the limit of {MAX_ROWS:,}")


def _rows(book: Book, sheet: Sheet, is_uncalculated: bool, assume: Callable[[str], None]) -> list[Row]:
    markup = read_markup(book.archive.read(sheet.path), is_uncalculated)
    rows = {row.number: list(row.cells) for row in filled_rows(_numbered(book, sheet, markup))}
    _fill_merged(rows, markup)
    if rows:
        for note in _notes(sheet, rows, markup):
            assume(f"sheet {quoted(sheet.title)}: {note}")
    return [Row(f"row {number}", values) for number, values in rows.items()]


def _numbered(book: Book, sheet: Sheet, markup: SheetMarkup) -> Iterator[Row]:
    for number, row in book.rows(sheet):
        _require_within_rows(sheet, number)
        values: list[Any] = [None] * max((cell.column for cell in row), default=0)
        for cell in row:
            values[cell.column - 1] = markup.unsaved.get((number, cell.column)) or _value(cell, book)
        yield Row(f"row {number}", values)


def _value(cell: Cell, book: Book) -> Any:
    """A cell's value, with what its number format adds to the meaning."""
    _, value, number_format = cell
    if book.is_verbatim and isinstance(value, str):
        return cells.Verbatim(unescape(value))
    if isinstance(value, datetime) and value.year < 1905:
        return _length(to_excel(value, book.epoch))
    if type(value) not in (int, float):
        return value
    if _is_date_format(number_format):
        try:
            return _time(value, number_format, book.epoch)
        except (OverflowError, ValueError):
            return "#VALUE!"
    unit = _shown_word(number_format)
    return cells.WithUnit(value, unit) if unit else value


def _time(days: float, number_format: str, epoch: datetime) -> datetime | time | timedelta:
    if is_timedelta_format(number_format):
        return _length(days)
    moment = from_excel(days, epoch)
    if isinstance(moment, time):
        return (datetime.min + _length(days)).time()
    # A length of a day or more, in a clock's format, comes as a date in the first years of the calendar.
    return _length(days) if moment.year < 1905 else moment


def _length(days: float) -> timedelta:
    """Arithmetic on dates leaves noise below the millisecond, so only a short decimal is kept finer."""
    seconds = days * 86_400
    is_short = float(f"{seconds:.14g}") == float(f"{seconds:.11g}")
    return timedelta(seconds=round(seconds, 6 if is_short else 3))


@lru_cache(maxsize=256)
def _shown_word(number_format: str) -> str:
    """The text that a format such as 0.0" h" prints beside a number."""
    text = "".join(words + letter for words, letter in _LITERAL.findall(number_format.partition(";")[0]))
    return text.strip() if re.search(r"[^\W\d_]", text) else ""


def _fill_merged(rows: dict[int, list[Any]], markup: SheetMarkup) -> None:
    """A merged range's value holds in each of its rows. Only a number holds across, since text is a title."""
    numbers, width = list(rows), max(map(len, rows.values()), default=0)
    for left, top, right, bottom in markup.merged:
        value = Row("", rows.get(top, ())).cell(left - 1)
        right = min(right, width) if cells.is_numeric(value) else left
        # A row with nothing of its own only makes the row above it taller.
        for number in (
            () if value is None else numbers[bisect_left(numbers, top) : bisect_right(numbers, bottom)]
        ):
            rows[number] += [None] * (right - len(rows[number]))
            rows[number][left - 1 : right] = [value] * (right - left + 1)


def _notes(sheet: Sheet, rows: dict[int, list[Any]], markup: SheetMarkup) -> Iterator[str]:
    if not sheet.is_visible:
        yield "it is hidden, but is read like the others; --sheet reads one sheet alone"
    if hidden := sorted(markup.hidden_rows & rows.keys()):
        yield f"hidden or filtered rows are read too ({listed(hidden)}); delete them to leave them out"
    filled = {column for values in rows.values() for column, cell in enumerate(values, 1) if cell is not None}
    if hidden := sorted(column for column in filled if any(column in span for span in markup.hidden_columns)):
        yield f"hidden columns are read too ({listed(map(get_column_letter, hidden))})"
    if markup.doubtful:
        yield (
            f"the formulas in {listed(markup.doubtful)} are read as 0, which a script may have put there in "
            "place of their values; if so, recalculate the file in a spreadsheet"
        )
