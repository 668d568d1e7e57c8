"""Tables, and their CSV, Markdown and LaTeX forms. Text is escaped in each."""

import math
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from pathlib import Path
from typing import Any

from pylatexenc.latexencode import unicode_to_latex

from problems.files.containers.saving import delimited_line
from problems.support.whole_files import whole_file

# Every LaTeX format reads these, whereas pylatexenc's own forms need packages or are missing.
_LATEX = str.maketrans(
    {
        **{letter: "\\" + letter for letter in "#$%&_{}"},
        **{"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}"},
        **{"[": "{[}", "*": "{*}"},
        **{"<": r"\textless{}", ">": r"\textgreater{}", "|": r"\textbar{}"},
        **{"ⁿ": "$^n$", "²": "$^2$", "³": "$^3$", "⁴": "$^4$", "·": r"$\cdot$", "µ": r"$\mu$"},
    }
)


@dataclass(frozen=True)
class Table:
    """`name` is the stem of its files, and never comes from a run. A record is a row, by its headers."""

    name: str
    title: str
    caption: str
    records: Sequence[Mapping[str, Any]]
    folded: bool = False

    @property
    def header(self) -> list[str]:
        return list(self.records[0])

    @cached_property
    def rows(self) -> list[tuple[Any, ...]]:
        return [tuple(record.values()) for record in self.records]

    def texts(self, limit: int | None = None) -> list[list[str]]:
        return [[cell_text(cell) for cell in row] for row in self.rows[:limit]]

    def _csv_rows(self) -> Iterator[list[Any]]:
        """The columns of the page, and then the plain numbers behind those that are worded."""
        plain = dict.fromkeys(
            (column, name)
            for column in self.header
            for record in self.records
            for name in getattr(record[column], "numbers", ())
        )
        yield [*self.header, *(f"{column}, {name.replace('_', ' ')}" for column, name in plain)]
        for record in self.records:
            numbers = (getattr(record[column], "numbers", {}).get(name) for column, name in plain)
            yield ["" if _is_missing(cell) else cell for cell in (*record.values(), *numbers)]

    def write(self, folder: Path) -> None:
        comma = [delimited_line(row, ",") + "\r\n" for row in self._csv_rows()]
        texts = [self.header, *self.texts()]
        markdown = ["| " + " | ".join(map(_markdown, row)) + " |\n" for row in texts]
        markdown.insert(1, "|" + " --- |" * len(self.header) + "\n")
        latex = [" & ".join(map(_latex, row)) + " \\\\\n" for row in texts]
        latex[:1] = [f"\\begin{{tabular}}{{{'l' * len(self.header)}}}\n\\hline\n", latex[0], "\\hline\n"]
        latex.append("\\hline\n\\end{tabular}\n")
        for suffix, lines in (("csv", comma), ("md", markdown), ("tex", latex)):
            with whole_file(folder / f"{self.name}.{suffix}") as file:
                file.write("".join(lines).encode(errors="replace"))


def _is_missing(cell: Any) -> bool:
    return cell is None or (isinstance(cell, float) and math.isnan(cell))


def cell_text(cell: Any) -> str:
    if _is_missing(cell):
        return "–"
    text = f"{cell:z.4g}" if isinstance(cell, float) else str(cell)
    return text if text.isprintable() else "".join(letter if letter.isprintable() else " " for letter in text)


@lru_cache(maxsize=4096)
def _markdown(text: str) -> str:
    return re.sub(
        r"([\\`*_\[\]|$~!])", r"\\\1", text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")
    )


@lru_cache(maxsize=4096)
def _latex(text: str) -> str:
    if (escaped := text.translate(_LATEX)).isascii():
        return escaped
    return unicode_to_latex(escaped, non_ascii_only=True, unknown_char_warning=False)
