"""Tables pasted from Markdown, or drawn with bars and dashes."""

import re
from collections.abc import Callable, Iterator

from problems.files.containers.lines import filled_lines
from problems.files.containers.rows import Row

_RULE = re.compile(r"^[ \t]*(?=[^\n]*[|+])[|+:]*+[ \t]*:?[-=]++[-=|+: \t]*$", re.MULTILINE)
_FILLED = re.compile(r"[^\s|][^\n]*")
_BAR = re.compile(r"(?<!\\)\|")
_EMPHASIS = re.compile(r"(\*\*|__|\*|`)(.+)\1")


def is_markdown(sample: str) -> bool:
    return "|" in sample and bool(_RULE.search(sample))


def markdown_rows(text: str, assume: Callable[[str], None]) -> Iterator[Row]:
    is_ruled = False
    for number, line in filled_lines(text, _FILLED):
        # Under the header, a row of dashes parted by bars is a row with nothing filled in.
        if _RULE.match(line) and (not is_ruled or "--" in line or "==" in line):
            is_ruled = True
        elif "|" in line:
            inner = re.sub(r"^\||(?<!\\)\|$", "", line.strip())
            yield Row(f"line {number}", [_plain(cell) for cell in _BAR.split(inner)])
        else:
            is_ruled = False
            assume("the text around the table is left out")


def _plain(cell: str) -> str:
    emphasis = _EMPHASIS.fullmatch(text := cell.strip())
    return re.sub(r"\\([|_*#\[\]])", r"\1", emphasis[2] if emphasis else text)
