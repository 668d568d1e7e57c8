"""A workbook's cells, from openpyxl's parts.

Its own loader parses all shared text, and every sheet that states no extent, before the first row is seen.
It also rounds every time to the millisecond.
"""

import io
from collections.abc import Iterator
from typing import Any, NamedTuple

import openpyxl
from defusedxml.ElementTree import fromstring, iterparse
from openpyxl.cell.text import Text
from openpyxl.reader.excel import ExcelReader
from openpyxl.styles.numbers import BUILTIN_FORMATS
from openpyxl.styles.stylesheet import Stylesheet
from openpyxl.xml.constants import ARC_SHARED_STRINGS, ARC_STYLE, SHARED_STRINGS, SHEET_MAIN_NS

from problems.files.containers.xlsx.text import MARK
from problems.support.errors import InputError


class Sheet(NamedTuple):
    title: str
    is_visible: bool
    # This is where its XML lies in the archive.
    path: str


class Cell(NamedTuple):
    column: int
    # A date or a time is still a count of days here.
    value: Any
    number_format: str


class Book:
    def __init__(self, data: bytes) -> None:
        self._reader = reader = ExcelReader(io.BytesIO(data), read_only=True, keep_links=False)
        reader.read_manifest()
        reader.read_workbook()
        reader.read_custom()
        self.archive, self.epoch = reader.archive, reader.wb.epoch
        self.is_verbatim = MARK in reader.wb.custom_doc_props.names
        self.sheets = {
            entry.name: Sheet(entry.name, entry.state == "visible", relation.target)
            for entry, relation in reader.parser.find_sheets()
            if relation.target in reader.valid_files and "chartsheet" not in relation.Type
        }
        styles = Stylesheet.from_tree(fromstring(self._part(ARC_STYLE) or b"<styleSheet/>"))
        codes = BUILTIN_FORMATS | styles.custom_formats
        self._formats = {at: codes.get(style.numFmtId) for at, style in enumerate(styles.cellXfs.xf)}
        self._texts = _SharedText(self._shared_texts())

    @property
    def shared_text(self) -> bytes:
        """The unparsed XML, if it has its usual name."""
        return self._part(ARC_SHARED_STRINGS)

    def rows(self, sheet: Sheet) -> Iterator[tuple[int, list[Cell]]]:
        """Each row's number from 1, and its cells."""
        with self.archive.open(sheet.path) as xml:
            for number, cells in _sheet_parser()(xml, self._texts, data_only=True).parse():
                yield (
                    number,
                    [Cell(c["column"], c["value"], self._formats.get(c["style_id"]) or "") for c in cells],
                )

    def _part(self, name: str) -> bytes:
        return self.archive.read(name) if name in self._reader.valid_files else b""

    def _shared_texts(self) -> Iterator[str]:
        name = self._reader.package.find(SHARED_STRINGS).PartName[1:]
        for _, element in iterparse(self.archive.open(name)):
            if element.tag == f"{{{SHEET_MAIN_NS}}}si":
                text = Text.from_tree(element).content
                element.clear()
                yield text if self.is_verbatim else text.replace("x005F_", "")


def _sheet_parser() -> Any:
    """It has no public name, so pyproject.toml bounds openpyxl's version."""
    try:
        from openpyxl.worksheet._reader import WorkSheetParser
    except ImportError:
        raise InputError(
            f"qddpas cannot read workbooks with openpyxl {openpyxl.__version__}; install 'openpyxl<3.2', or "
            "save the sheet as CSV"
        ) from None
    return WorkSheetParser


class _SharedText:
    def __init__(self, source: Iterator[str]) -> None:
        self._source = source
        self._read: list[str] = []

    def __getitem__(self, index: int) -> str:
        while index >= len(self._read):
            self._read.append(next(self._source))
        return self._read[index]
