"""Flow shops whose machines have names, such as Cutting and Sewing, in place of M1 and M2."""

import re

from problems.files.containers.rows import Row, is_counting, is_value, labels_in
from problems.files.layouts.tables.headers import Header, header_of
from problems.files.request import Request
from problems.files.values import cells
from problems.files.values.durations import duration_of
from problems.files.values.time_units import is_unit_word
from problems.files.values.totals import is_sum
from problems.support.errors import InputError, listed, quoted

STAGE_NAME = re.compile(r"(stage|operation|op|step|seq|sequence|position)s?(id|no|nr|number|name|index)?")
MACHINE_NAME = re.compile(
    r"(machine|mc|station|workstation|workcent(er|re)|resource)s?(id|no|nr|number|name|index)?"
)


def is_numbered_header(row: Row) -> bool:
    """Job,1,2,3."""
    corner, *rest = row.texts
    numbers = [text for text in rest if text]
    is_corner = not corner or header_of(corner).field == "id" or _names_stages(corner)
    return is_corner and len(numbers) > 1 and is_counting(numbers)


def _names_stages(text: str) -> bool:
    return any(pattern.fullmatch(header_of(text).name) for pattern in (STAGE_NAME, MACHINE_NAME))


def has_one_row_a_stage(header: Row) -> bool:
    """Its corner says "Machine", or its columns are J1, J2 and so on."""
    corner, *rest = header.texts
    names = [header_of(text).name for text in rest if text]
    if any(header_of(text).field in ("p", "id") for text in rest):
        return False
    return _names_stages(corner) or (bool(names) and all(re.fullmatch(r"j(ob)?\d+", name) for name in names))


def with_named_stages(headers: list[Header], body: list[Row], request: Request) -> list[Header]:
    """Under --problem flowshop, each column of numbers that means nothing else is a machine."""
    if request.problem != "flowshop" or any(header.field == "machine" for header in headers):
        return headers
    rows = [row for row in body if row.has_values]
    named = (
        column for column, header in enumerate(headers) if header.text and _may_be_stage(header, request)
    )
    stages = [column for column in named if any(_is_time(row.cell(column)) for row in rows)]
    if stages[:1] == [0] and all(header.field != "id" for header in headers):
        texts = labels_in(rows, 0)
        if not all(map(is_value, texts)) or (len(rows) > 2 and is_counting(texts)):
            stages = stages[1:]
    headers = list(headers)
    if 0 not in stages and headers[0].field is None and all(header.field != "id" for header in headers):
        headers[0] = headers[0]._replace(field="id" if headers[0].text else None)
    if len(stages) > 2 and all(_is_row_sum(row, stages) for row in rows) and len(rows) > 1:
        request.assume(f"the column {quoted(headers[stages.pop()].text)} sums the others, and is left out")
    if not stages:
        raise InputError("a flow shop needs a column of times for each machine, and there is none")
    for number, column in enumerate(stages, 1):
        headers[column] = headers[column]._replace(field="machine", machine=number)
    request.assume(
        f"the machines are {listed((headers[column].text for column in stages), 20)}, in that order; "
        "--column p=FIRST,SECOND,... names others"
    )
    return headers


def _may_be_stage(header: Header, request: Request) -> bool:
    if "p" in request.columns:
        return header.field == "p"
    return header.field in (None, "p") and not is_unit_word(header.name)


def _is_time(cell: object) -> bool:
    return cells.is_numeric(cell) or isinstance(cell, cells.UnsavedFormula) or bool(duration_of(cell))


def _is_row_sum(row: Row, stages: list[int]) -> bool:
    if isinstance(total := row.cell(stages[-1]), cells.UnsavedFormula):
        return total.formula.upper().startswith("SUM(")
    return is_sum(total, [row.cell(column) for column in stages[:-1]])
