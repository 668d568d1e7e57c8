"""Whether a file's points and commas are decimal marks or thousands separators."""

from collections.abc import Callable, Iterable
from typing import Any

from problems.files.values.cells import marks_of
from problems.support.errors import InputError, quoted

# A column gives the place and the content of each cell.
Column = Iterable[tuple[str, Any]]
_CHOICE = "give --decimal point or --decimal comma"


def decimal_mark(
    columns: Iterable[Column], stated: str | None, assume: Callable[[str], None], point_is_usual: bool
) -> str:
    """The mark that the cells show. "1,234" and "1.234" show none, but the second is usually a decimal."""
    if stated:
        return stated
    shown: dict[str, str] = {}
    doubt = warning = None
    for column in columns:
        has_whole_numbers, padded = False, None
        for place, cell in column:
            if not isinstance(cell, str) or ("," not in cell and "." not in cell):
                has_whole_numbers = has_whole_numbers or _is_whole(cell)
            elif len(marks := marks_of(cell)) == 1:
                if marks[0] not in shown:
                    shown[marks[0]] = f"{quoted(cell)} ({place})"
            elif marks and point_is_usual and "." in cell:
                warning = warning or (place, cell)
                padded = padded or ((place, cell) if cell.rstrip().endswith("0") else None)
            elif marks:
                doubt = doubt or (place, cell)
        # Whoever pads 1.2 to 1.200 would write 900 as 900.000 too.
        doubt = doubt or (padded if has_whole_numbers else None)
    if len(shown) > 1:
        raise InputError(f"the numbers mix decimal marks: {shown['point']} and {shown['comma']}")
    if doubt and not shown:
        raise InputError(
            f"{doubt[0]}: {quoted(doubt[1])} may hold a decimal mark or a thousands separator; {_CHOICE}"
        )
    if warning and not shown:
        assume(
            f"{warning[0]}: the point in {quoted(warning[1])} is read as a decimal mark; "
            "if it separates thousands, give --decimal comma"
        )
    return next(iter(shown), "point")


def _is_whole(cell: Any) -> bool:
    return bool(marks_of(cell)) if isinstance(cell, str) else isinstance(cell, int)
