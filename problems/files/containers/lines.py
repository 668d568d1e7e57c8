"""Numbered lines of words and numbers that are parted by spaces."""

import re
from collections.abc import Iterator
from decimal import Decimal
from typing import Any, NamedTuple

from problems.files.values import cells
from problems.support.errors import InputError, counted, quoted

_FILLED_LINE = re.compile(r"[^\s,;][^\n]*")
_SPACED = re.compile(r"\d\s+[+-]?\d")
_COMMENT = re.compile(r"(?:#|```)[^\n]*")
_LONGEST_WORD = 1 << 17


class WrongCount(InputError):
    """A line has more or fewer numbers than its layout has."""


class Line(NamedTuple):
    number: int
    text: str
    # The value of --decimal.
    mark: str | None = None

    @property
    def words(self) -> list[str]:
        # A comma between digits may be a decimal mark where spaces part the values.
        separator = ";" if ";" in self.text else ","
        if separator not in self.text:
            return self.text.split()
        return (self.text if _SPACED.search(self.text) else self.text.replace(separator, " ")).split()

    @property
    def is_numeric(self) -> bool:
        return all(map(cells.is_numeric, self.words))

    @property
    def is_title(self) -> bool:
        words = self.words[:50]
        return words[0].lstrip("+-")[:1].isalpha() or 2 * sum(map(cells.is_numeric, words)) < len(words)

    def values(self, count: int | None = None) -> list[Any]:
        values = [
            int(word) if word.isdecimal() and len(word) < 40 else self._value(word) for word in self.words
        ]
        if count is not None and len(values) != count:
            raise WrongCount(f"line {self.number}: expected {counted(count, 'number')}, found {len(values)}")
        return values

    def _value(self, word: str) -> Any:
        if "," in word and not self.mark and (marks := cells.marks_of(word)):
            choice = " or ".join(f"--decimal {mark}" for mark in marks)
            raise InputError(
                f"line {self.number}: {quoted(word)} holds a comma; if it is one number, give {choice}"
            )
        value = cells.number(word, self.mark or "point")
        if isinstance(value, str):
            under = f" with --decimal {self.mark}" if cells.marks_of(word) else ""
            raise InputError(f"line {self.number}: {quoted(word)} is not a number{under}")
        value = Decimal(value)
        return int(value) if value.adjusted() < 40 and value == int(value) else value


def filled_lines(text: str, filling: re.Pattern[str], first: int = 1) -> Iterator[tuple[int, str]]:
    """Each whole line in which the pattern is found, with its number. The others cost no step each."""
    number, position = first, 0
    for match in filling.finditer(text):
        start = text.rfind("\n", position, match.start()) + 1 or position
        number, position = number + text.count("\n", position, start), start
        yield number, text[start : match.end()]


def lines_of(text: str, mark: str | None = None, first: int = 1) -> Iterator[Line]:
    """Those that hold anything but a comment or a Markdown fence."""
    for number, line in filled_lines(text, _FILLED_LINE, first):
        if not (words := _FILLED_LINE.findall(line)[0].strip()).startswith(("#", "```")):
            yield Line(number, words, mark)


def count_words(text: str, separators: str = ",;") -> tuple[int, int]:
    """The words, and the lines that hold any. It parses nothing, so it is quick on the largest file."""
    if "#" in text or "`" in text:
        text = _COMMENT.sub("", text)
    as_x = bytes(
        byte if byte == 10 else 32 if chr(byte) in f" \t{separators}" else 120 for byte in range(256)
    )
    shapes = b"\n" + text.encode().translate(as_x)
    if b"x" * _LONGEST_WORD in shapes:
        raise InputError(
            f"a word runs to more than {_LONGEST_WORD:,} characters; the limit for a number is 1e+18"
        )
    return shapes.count(b" x") + shapes.count(b"\nx"), shapes.translate(None, b" ").count(b"\nx")
