"""A table's cells that are worded for people, each with the plain numbers that its CSV file adds."""

import math
from collections.abc import Mapping

from problems.support.units import human_bytes, human_count, human_factor, human_log_seconds

# Resident memory is counted in pages, and the allocator reuses them, so smaller peaks are noise.
LEAST_BYTES = 2**20


class Cell(str):
    """Each of its `numbers` gets a column, whose header is this one's and the number's name."""

    numbers: Mapping[str, float | None]

    def __new__(cls, text: str, **numbers: float | None) -> "Cell":
        cell = super().__new__(cls, text)
        cell.numbers = numbers
        return cell


def power(log10: float | None) -> float | None:
    """None where a float cannot hold it."""
    return 10 ** float(log10) if log10 is not None and log10 < 308 else None


def count(number: float | None) -> Cell | None:
    if number is None or number != number:
        return None
    return Cell(human_count(number), number=round(number) if number < 2**53 else power(math.log10(number)))


def duration(log10: float) -> Cell:
    return Cell(human_log_seconds(log10), seconds=power(log10), log10_seconds=log10)


def factor(log10: float | None, otherwise: str = "none is enough") -> Cell:
    return Cell(otherwise if log10 is None else human_factor(log10), number=power(log10))


def peak(size: float, if_small: str | None = None) -> Cell | None:
    """A measured peak of memory, in bytes."""
    if size >= LEAST_BYTES:
        return Cell(human_bytes(round(size)), bytes=round(size))
    return Cell(if_small, bytes=None) if if_small and size < LEAST_BYTES else None


def rounded(number: float | None, digits: int) -> Cell | None:
    return None if number is None else Cell(f"{number:.{digits}f}", number=float(number))


def span(low: float, high: float, form: str = "g") -> Cell:
    return Cell(f"{low:{form}} to {high:{form}}", low=low, high=high)


def from_n(n: int | None) -> Cell:
    """The size from which something holds."""
    return Cell(str(n or "never"), n=n)
