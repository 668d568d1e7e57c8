"""A matrix that stands with a table of jobs. It may hold set-up times, and no reading would use both."""

from collections.abc import Sequence
from itertools import islice, pairwise

from problems.files.containers.rows import Row, is_counting, labels_in
from problems.files.layouts.jobs.columns.fields import read_headers
from problems.files.layouts.jobs.columns.named_machines import is_numbered_header
from problems.files.layouts.jobs.table_bounds import TableBounds, find_header, transposed
from problems.files.layouts.tables.header_search import HEADER_ROWS
from problems.files.layouts.tables.headers import Header
from problems.files.layouts.tables.squares import Corner, corner_in, is_square_of_roads, names_at
from problems.files.request import Request
from problems.files.values import cells
from problems.support.errors import InputError, listed

LEFT_OUT = "is left out. If it holds set-up times, the answer ignores them, and is not that of your problem"
# Beside a table of distances, these words head the legs of a route.
_VAGUE = {"time", "length"}


class MatrixWithJobs(InputError):
    pass


def matrix_with_jobs(where: str) -> InputError:
    return MatrixWithJobs(
        f"the matrix {where} stands with a table of jobs, as if it held set-up times. Those make another "
        "problem, which qddpas does not solve; delete the matrix to schedule the jobs without it"
    )


def named_matrix(rows: Sequence[Row], corner: Corner) -> str:
    across, down = names_at(rows, corner)
    return f"of {listed(filter(set(down).__contains__, across), 4)} on {rows[corner.row].place}"


def jobs_around(rows: Sequence[Row], corner: Corner, request: Request) -> Row | None:
    """The header of a table of jobs above, below or beside a square table."""
    across, down = names_at(rows, corner)
    names, header = set(across) & set(down), rows[corner.row]
    unnamed = Row(header.place, [None if cells.label(cell) in names else cell for cell in header.cells])
    above, body = rows[: corner.row], rows[corner.row + 1 : corner.row + 1 + len(names)]
    below = rows[corner.row + 1 + len(names) :]
    for part in ([*above, unnamed, *body[:3]], below, transposed(above), transposed(below)):
        known, index = find_header(part, request)
        if known > 1 and any(row.has_values for row in part[index + 1 : index + 3]):
            headers = [header for header in read_headers(part[index].texts, request) if header.field]
            if any(header.field != "id" and header.name not in _VAGUE for header in headers):
                return part[index]
    return None


def refuse_matrix(table: TableBounds, headers: Sequence[Header], request: Request) -> None:
    # Machines with names take every column of numbers.
    takes_all = request.problem == "flowshop" and all(header.field != "machine" for header in headers)
    where = _named(table) or _unnamed(table) or (not takes_all and _beside(table, headers))
    if where:
        raise matrix_with_jobs(where)


def _named(table: TableBounds) -> str | None:
    rows = [*table.above, table.header, *table.body]
    later = (top for top in range(HEADER_ROWS, len(rows) - 1) if _may_begin_table(*rows[top - 1 : top + 1]))
    for top in (*range(min(HEADER_ROWS, len(rows) - 1)), *islice(later, HEADER_ROWS)):
        # Names that run 1, 2, 3 from an empty corner need no further sign.
        is_numbered = is_numbered_header(rows[top]) and not rows[top].texts[0] and len(rows[top].filled) > 2
        if rows[top] is not table.header and (
            corner := corner_in(rows, top, Request("", "tsp" if is_numbered else None))
        ):
            return named_matrix(rows, corner)
    return None


def _may_begin_table(above: Row, row: Row) -> bool:
    return cells.is_blank(row.cells[0]) or len(above.cells) != len(row.cells) or row.number > above.number + 1


def _unnamed(table: TableBounds) -> str | None:
    """A square with a row for each job, above the header or below the jobs."""
    width = max(len(row.cells) for row in (table.header, *table.above, *table.body[-2:]))
    if len(table.body) > 2 * width + 4:
        return None
    body, ids = table.body, labels_in(table.body, 0)
    squares = [(table.above[-len(body) :], False)] if len(table.above) >= len(body) > 0 else []
    # A title, and a row of set-ups from the start, may stand between.
    for n in range(len(body) // 2, max(2, (len(body) - 4) // 2), -1):
        between = pairwise(body[n - 1 : 1 - n])
        is_set_off = any(_may_begin_table(above, row) or not row.has_values for above, row in between)
        has_no_ids = all(map(cells.is_numeric, ids[-n:])) and (
            not any(map(cells.is_numeric, ids[:n])) or (is_counting(ids[:n]) and len(set(ids)) < len(ids))
        )
        if is_set_off or has_no_ids:
            squares.append((body[-n:], is_set_off and has_no_ids))
    for rows, is_apart in squares:
        left = max(column for column, text in enumerate(rows[0].texts) if text) + 1 - len(rows)
        if (left == 0 and is_apart) or (left >= 0 and is_square_of_roads([row.cells[left:] for row in rows])):
            return f"from {rows[0].place} to {rows[-1].place}"
    return None


def _beside(table: TableBounds, headers: Sequence[Header]) -> str | None:
    """Spare columns that are named after the jobs, or that make a square."""
    if len(table.body) > 2 * max(len(row.cells) for row in (table.header, *table.body[:1])):
        return None
    jobs = [row for row in table.body if row.has_values]
    used = {column for column, header in enumerate(headers) if header.field}
    ids = set(labels_in(jobs, next((c for c in sorted(used) if headers[c].field == "id"), 0)))
    named = [header.text for header in headers if not header.field and header.text and header.text in ids]
    if len(named) >= max(2, len(jobs) - 1):
        return f"of {listed(named, 4)} on {table.header.place}"
    n = len(jobs)
    for left in range(len(jobs[0].cells) - n + 1 if jobs else 0):
        if used.isdisjoint(range(left, left + n)) and is_square_of_roads([row.cells[left:] for row in jobs]):
            return f"in columns {left + 1} to {left + n}"
    return None
