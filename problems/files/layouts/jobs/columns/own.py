"""The columns that only a user's own problem knows."""

import re
from collections.abc import Sequence
from datetime import datetime
from decimal import Decimal
from itertools import chain
from typing import Any

from problems.files.layouts.jobs.columns.particular import with_particular_fields
from problems.files.layouts.tables.headers import Header, compact
from problems.files.request import Request
from problems.files.values import cells
from problems.files.values.durations import fraction_of
from problems.files.values.truths import may_be_truth, truths_among
from problems.problem import Problem
from problems.support.errors import quoted

_NOT_PLAIN = re.compile(r"[%/']|^\s*0\d")
_ANSWERS = re.compile("yes|no|y|n|t|f|on|off|x|ja|nein|oui|non|sí|si|да|нет")
# These are amounts with a sign or a unit, dates, lists, and infinity.
_LIKE_A_VALUE = re.compile(r"[\W_]*\d[\d\W]*(?:\s[^\W\d]{1,8}|h|min)?|[+-]?inf", re.IGNORECASE)


def with_own_fields(headers: Sequence[Header], problem: Problem, request: Request) -> list[Header]:
    """A header with the name of an own field means that field, whatever it means to other problems."""
    fields = {compact(field): field for field in problem.own_fields if field not in request.columns}
    chosen = set(map(cells.folded, request.columns.values()))

    def own(header: Header) -> Header:
        if cells.folded(header.text) in chosen:
            return header
        # In a field that is called setup_min, the last word is no unit.
        if field := fields.get(compact(header.text)):
            return header._replace(field=field, unit=None, remark="")
        return header._replace(field=fields.get(header.name, header.field))

    return with_particular_fields(list(map(own, headers)) if fields else headers, problem, request)


def own_values(
    column: Sequence[Any], header: Header, mark: str, is_typed: bool, request: Request
) -> list[Any]:
    """Numbers, truth values and text, alike in every container.

    `is_typed` says that the container has truth values of its own, so that its text is none.
    """
    texts = {cell.strip() for cell in column if isinstance(cell, str)} - {""}
    truths = {} if is_typed else truths_among(texts)
    values = [_value(cell, truths, mark, is_typed) for cell in column]
    _note_conversions(column, values, header, is_typed, request)
    _note_doubtful_text(values, header, request)
    return values


def _value(cell: Any, truths: dict[str, bool], mark: str, is_typed: bool) -> Any:
    if isinstance(cell, datetime):
        return str(cell).removesuffix(" 00:00:00")
    if not isinstance(cell, str):
        return cells.number(cell, mark)
    if isinstance(cell, cells.Verbatim):
        return str(cell)
    text = cell.strip()
    if text in truths:
        return truths[text]
    if not is_typed and text.startswith("'") and may_be_truth(text.lstrip("'")):
        return text[1:]
    if not is_typed and text.endswith("%") and cells.is_numeric(text[:-1]):
        share = cells.number(text[:-1], mark)
        return text if isinstance(share, str) else Decimal(share).scaleb(-2)
    value = fraction_of(cell) or cells.number(cell, mark)
    return cells.label(value) if isinstance(value, str) else value


def as_text_cell(value: Any) -> Any:
    """An own value for a table in text, where only a leading ' keeps TRUE from being a truth value."""
    return "'" + value if isinstance(value, str) and may_be_truth(value.lstrip("'")) else value


def _note_conversions(
    column: Sequence[Any], values: Sequence[Any], header: Header, is_typed: bool, request: Request
) -> None:
    """One note for each kind. Where all is text, a plainly written number needs none."""
    notes: dict[str, str] = {}
    for cell, value in zip(column, values, strict=True):
        if isinstance(cell, datetime):
            notes.setdefault("date", f"is passed on as text, such as {quoted(value)}, where it holds a date")
        elif not isinstance(cell, str) or value is None or isinstance(value, str):
            continue
        elif isinstance(value, bool):
            notes.setdefault(
                "truth",
                f"is read as truth values, so {quoted(cell)} is {value} and no longer text; "
                f"to keep the text, write it as '{cell.strip()}",
            )
        elif is_typed or _NOT_PLAIN.search(cell):
            notes.setdefault(
                "number", f"has the text {quoted(cell)}, which is read as the number {quoted(value)}"
            )
    for note in notes.values():
        request.assume(f"the column {quoted(header.text)} {note}")


def _note_doubtful_text(values: Sequence[Any], header: Header, request: Request) -> None:
    texts = [value for value in values if isinstance(value, str)]
    distinct = list(dict.fromkeys(texts))
    like_truth = (text for text in distinct if may_be_truth(text))
    answers = distinct if all(_ANSWERS.fullmatch(text.lower()) for text in distinct) else []
    signs = cells.means_nothing, cells.is_error, _LIKE_A_VALUE.fullmatch
    like_value = (text for text in distinct if any(shows(text) for shows in signs))
    about = f"in {quoted(header.text)}"
    if doubtful := next(chain(like_truth, answers), None):
        request.assume(
            f"{quoted(doubtful)} {about} is passed on as text, and any text counts as true; if it is a "
            "truth value, write 1 or 0, or the file's own TRUE or FALSE"
        )
    elif texts and len(texts) < len(values):
        request.assume(f"{quoted(texts[0])} {about} is no number, and is passed on as text")
    elif doubtful := next(like_value, None):
        request.assume(f"{quoted(doubtful)} {about} is passed on as text, and not as a number or a blank")
