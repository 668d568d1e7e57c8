"""Rows of a table that are no jobs: comments, remarks and totals.

The last row is a total if it sums two or more rows in every column of time that it fills, and its label is
blank or unlike the ids. Ids such as A, B or J1, J2 have a pattern that a label can break. Where the ids are
names, or there are none, the row must sum at least three rows in two columns, or have "total" in its label.
"""

import re
import unicodedata
from collections.abc import Sequence

from problems.files.containers.rows import Row, is_value
from problems.files.layouts.jobs.columns.fields import ColumnMap
from problems.files.request import Request
from problems.files.values import cells
from problems.files.values.totals import is_sum
from problems.support.errors import quoted

# These words only add to the evidence. The rule in `_is_total` needs none of them.
_SUMMARY = re.compile(r"\b(totals?|sum|grand total|subtotal|average|mean)\b:?", re.IGNORECASE)
_WORDS = "words"


def job_rows(rows: list[Row], columns: ColumnMap, request: Request) -> list[Row]:
    kept = []
    for row in rows:
        first = row.first_filled
        if isinstance(first, str) and "#" in first and _is_comment(row, columns):
            request.assume(f"{row.place} is a comment, and is left out")
        elif not (isinstance(first, cells.UnsavedFormula) and _is_scratch_formula(row, columns)):
            kept.append(row)
    while len(kept) > 1 and _is_remark(kept[-1]):
        _leave_out(kept.pop(), "is no job", request)
    jobs = _without_named_summaries(kept, columns, request)
    if len(jobs) > 2 and jobs[-1] is kept[-1] and _is_total(jobs[-1], jobs[:-1], columns, request):
        _leave_out(jobs.pop(), "sums the rows above it", request)
    return jobs


def _leave_out(row: Row, reason: str, request: Request) -> None:
    request.assume(f"{row.place} ({quoted(cells.label(row.first_filled))}) {reason}, and is left out")


def _is_comment(row: Row, columns: ColumnMap) -> bool:
    # A cell too narrow for its number shows as ####.
    marked = [cell for cell in row.filled if isinstance(cell, str) and cell.lstrip().startswith("#")]
    return (
        marked == row.filled[:1]
        and not any(map(cells.is_error, marked))
        and not any(is_value(row.cell(column)) for column in columns.numeric)
    )


def _is_scratch_formula(row: Row, columns: ColumnMap) -> bool:
    """Formulas that were filled down past the jobs, in columns that are not read."""
    return all(isinstance(cell, cells.UnsavedFormula) for cell in row.filled) and all(
        cells.is_blank(row.cell(column)) for column in (*columns.fields.values(), *columns.machines)
    )


def _is_remark(row: Row) -> bool:
    first = row.first_filled
    if len(row.filled) > 1 or not isinstance(first, str) or cells.is_error(first):
        return False
    return len(first.split()) > 2 or first.startswith("```") or (":" in first and not is_value(first))


def _without_named_summaries(rows: list[Row], columns: ColumnMap, request: Request) -> list[Row]:
    """A row called "Total" or "Average" may stand anywhere, if its numbers bear the name out."""
    is_named = [bool(_SUMMARY.fullmatch(cells.label(row.first_filled))) for row in rows]
    if not any(is_named):
        return rows[:]
    plain = [row for row, named in zip(rows, is_named, strict=True) if not named]
    last_job = max((index for index, named in enumerate(is_named) if not named), default=len(rows))
    kept: list[Row] = []
    block = 0
    for index, row in enumerate(rows):
        if is_named[index]:
            at_foot = index > last_job
            checked = columns.lengths if at_foot else columns.times
            lacks_a_value = at_foot and not all(
                re.search(r"\d", cells.label(row.cell(column))) for column in columns.numeric
            )
            if lacks_a_value or any(
                len(group) > (not at_foot) and _sums(row, group, checked, or_means=at_foot)
                for group in (plain, kept[block:])
            ):
                _leave_out(row, "is no job", request)
                block = len(kept)
                continue
            request.assume(
                f"{row.place} ({quoted(cells.label(row.first_filled))}) does not sum the other rows, "
                "so it is kept as a job; if it is none, delete it"
            )
        kept.append(row)
    return kept


def _is_total(row: Row, above: list[Row], columns: ColumnMap, request: Request) -> bool:
    """It sums every time column, and its label is blank or unlike the ids. A near case gets a note."""
    if any(cells.is_blank(row.cell(column)) for column in columns.lengths):
        return False
    if not _sums(row, above, columns.lengths):
        return False
    if any(not cells.means_nothing(row.cell(column)) for column in columns.arcs.values()):
        return False
    stands_out, sums_all = _stands_out(row, above, columns), _sums(row, above, columns.times)
    if sums_all != stands_out:
        near = "sums the processing times above it but not the dates"
        if sums_all:
            near = "equals the sum of the rows above it, but nothing marks it as a total"
        request.assume(f"{row.place} {near}, so it is kept as a job; if it is a total, delete it")
    return stands_out and sums_all


def _stands_out(row: Row, above: list[Row], columns: ColumnMap) -> bool:
    # Chance hardly makes several columns of several rows add up at once.
    summed = [column for column in columns.times if not cells.is_blank(row.cell(column))]
    is_striking = len(above) > 2 and len({cells.label(row.cell(column)) for column in summed} - {"0"}) > 1
    column = _label_column(above, columns)
    if column is None:
        return is_striking or any(cells.is_blank(row.cell(column)) for column in columns.numeric)
    label, shapes = cells.label(row.cell(column)), {_shape(cells.label(one.cell(column))) for one in above}
    if not label or _SUMMARY.search(label):
        return True
    if any(_WORDS in shape for shape in shapes) and not any("9" in shape for shape in shapes):
        return is_striking  # Names follow no pattern that a label could break.
    return _shape(label) not in shapes


def _label_column(rows: list[Row], columns: ColumnMap) -> int | None:
    spare = sorted(set(range(len(columns.headers))) - {*columns.numeric, *columns.arcs.values()})
    others = (column for column in spare if not any(cells.is_blank(row.cell(column)) for row in rows))
    return columns.fields.get("id", next(others, None))


def _shape(label: str) -> str:
    """J7 and J12 have one shape, A and B another, and "Total time" a third."""

    def shape_of(match: re.Match[str]) -> str:
        if match[0].isdecimal():
            return "9"
        script = unicodedata.name(match[0][0], "").partition(" ")[0]
        return script if len(match[0]) <= (1 if script == "CJK" else 2) else _WORDS

    return re.sub(r"\d+|[^\W\d_]+(?: [^\W\d_]+)*", shape_of, label)


def _sums(row: Row, rows: Sequence[Row], checked: Sequence[int], or_means: bool = False) -> bool:
    """Whether the row's filled cells are these rows' sums."""
    filled = [column for column in checked if not cells.means_nothing(row.cell(column))]
    return bool(filled) and all(
        is_sum(row.cell(c), [other.cell(c) for other in rows], or_means) for c in filled
    )
