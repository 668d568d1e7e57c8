"""Numbered lines of whitespace-parted numbers, as the literature's benchmark files hold them."""

import re
from decimal import Decimal
from typing import Any, NamedTuple

from problems.errors import InputError, quoted
from problems.instance import Instance
from problems.limits import MAX_JOBS
from problems.validation import JobError

_NUMBER = re.compile(r"[+-]?\d{1,40}(?:\.\d{1,40})?")


class Line(NamedTuple):
    number: int
    text: str

    @property
    def words(self) -> list[str]:
        # A comma between digits may be a decimal mark where spaces part the values.
        spaced = re.search(r"\d\s+[+-]?\d", self.text)
        return (self.text if spaced else self.text.replace(";" if ";" in self.text else ",", " ")).split()

    @property
    def is_numeric(self) -> bool:
        return all(map(_NUMBER.fullmatch, self.words))

    def values(self, count: int | None = None) -> list[Any]:
        words = self.words
        for word in words:
            if not _NUMBER.fullmatch(word):
                raise InputError(f"line {self.number}: {quoted(word)} is not a number")
        if count is not None and len(words) != count:
            raise InputError(f"line {self.number}: expected {count} numbers, found {len(words)}")
        return [Decimal(word) if "." in word else int(word) for word in words]

    def sizes(self, count: int) -> list[int]:
        """The counts of jobs and machines that open a block."""
        sizes = self.values()[:count]
        if len(sizes) < count or not all(isinstance(size, int) and size > 0 for size in sizes):
            raise InputError(
                f"line {self.number}: expected the number of jobs{' and of machines' * (count > 1)}"
            )
        if max(sizes) > MAX_JOBS:
            raise InputError(f"line {self.number}: {max(sizes):,} is past the limit of {MAX_JOBS:,} jobs")
        return sizes


def lines_of(text: str) -> list[Line]:
    """Those that hold anything but a comment."""
    numbered = (Line(number, line.strip()) for number, line in enumerate(text.split("\n"), 1))
    return [line for line in numbered if line.text.strip(",;") and not line.text.startswith("#")]


def blocks(lines: list[Line], opening: re.Pattern[str]) -> list[tuple[re.Match[str], Line, list[Line]]]:
    """Each line that matches `opening`, with the lines up to the next."""
    found: list[tuple[re.Match[str], Line, list[Line]]] = []
    for line in lines:
        if match := opening.match(line.text):
            found.append((match, line, []))
        elif found:
            found[-1][2].append(line)
    if not found:
        raise InputError("no block of this layout was found; check --format")
    return found


def rows_after(head: Line, rows: list[Line], count: int, what: str) -> list[Line]:
    if len(rows) != count:
        raise InputError(f"line {head.number}: announces {count} {what}, but {len(rows)} rows follow")
    return rows


def located(problem: str, jobs: list[dict[str, Any]], name: str, lines: list[Line]) -> Instance:
    """An instance whose faults name their job's line, or the first line if jobs have none of their own."""
    try:
        return Instance(problem, jobs, name=name)
    except InputError as error:
        own_line = isinstance(error, JobError) and len(lines) == len(jobs)
        line = lines[error.position if isinstance(error, JobError) and own_line else 0]
        raise InputError(f"line {line.number}: {error}") from None
