"""The ids of a table's jobs, and the arcs between them."""

from collections.abc import Sequence
from typing import Any

from problems.files.containers.rows import Row, labels_in
from problems.files.layouts.jobs.columns.fields import ColumnMap
from problems.files.layouts.jobs.columns.named_machines import MACHINE_NAME, STAGE_NAME
from problems.files.request import Request
from problems.files.values import cells
from problems.support.errors import InputError, quoted


def filled_down(labels: Sequence[str]) -> list[str]:
    """A group's name is often written on its first row alone."""
    filled = [""]
    for label in labels:
        filled.append(label or filled[-1])
    return filled[1:]


def id_columns(rows: Sequence[Row], columns: ColumnMap, request: Request) -> list[int]:
    """The id's column, and a second one if the ids differ only together with it."""
    if "id" not in columns.fields:
        return []
    own = columns.fields["id"]
    ids = labels_in(rows, own)
    if len(set(ids)) == len(ids):
        return [own]
    for column, header in enumerate(columns.headers):
        is_label = header.field == "id" or (
            header.field is None and header.text and column < min(columns.numeric)
        )
        if column == own or not is_label:
            continue
        pair = sorted((own, column))
        groups, members = filled_down(labels_in(rows, pair[0])), labels_in(rows, pair[1])
        if not all(groups + members) or len(set(joined_ids(rows, pair))) < len(rows):
            continue
        # Operations of one job are no independent jobs, so this is the user's to say.
        if STAGE_NAME.fullmatch(header.name) or MACHINE_NAME.fullmatch(header.name):
            raise InputError(
                f"ids repeat, with another {quoted(header.text)} each time. If each row is an operation of "
                "a flow shop, give --problem flowshop; if each is a job on one machine, give every row its "
                "own id"
            )
        names = " and ".join(quoted(columns.headers[part].text) for part in pair)
        request.assume(
            f"each row is a job, whose id joins {names}, as in {quoted(joined_ids(rows, pair)[0])}"
        )
        return pair
    return [own]


def joined_ids(rows: Sequence[Row], pair: Sequence[int]) -> list[str]:
    groups = filled_down(labels_in(rows, pair[0]))
    return [f"{group}-{member}" for group, member in zip(groups, labels_in(rows, pair[1]), strict=True)]


def listed_arcs(
    rows: Sequence[Row], columns: ColumnMap, ids: Sequence[Any], pair: Sequence[int], request: Request
) -> list[list[Any]]:
    """The [before, after] pairs in the columns of predecessors and successors."""
    known = set(map(str, ids))
    # With an id of two columns, its second part alone names a job of the same group.
    prefixes = [""] * len(rows)
    if len(pair) > 1:
        prefixes = [f"{group}-" for group in filled_down(labels_in(rows, pair[0]))]
    arcs = []
    for field, column in columns.arcs.items():
        for own, prefix, row in zip(ids, prefixes, rows, strict=True):
            for other in [] if row.cell(column) is cells.ABSENT else cells.labels(row.cell(column), known):
                # pandas writes whole numbers as 1.0 in a column that has blanks.
                whole = str(other).removesuffix(".0")
                named = next((name for name in (str(other), whole, prefix + whole) if name in known), None)
                if named is None and whole in ("0", "-1"):
                    request.assume(f"{whole} among the {field} means none, since no job has that id")
                else:
                    other = other if named is None else named
                    arcs.append([other, own] if field == "predecessors" else [own, other])
    return arcs
