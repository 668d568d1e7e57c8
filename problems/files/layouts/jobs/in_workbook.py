"""Tables of jobs in a workbook: one instance for each table of each sheet."""

from problems.files.containers.content import Workbook
from problems.files.layouts.jobs.job_table import read_tables
from problems.files.layouts.jobs.setups import LEFT_OUT, jobs_around
from problems.files.layouts.jobs.table_bounds import NoHeader
from problems.files.layouts.layout import Layout
from problems.files.layouts.tables.squares import find_corner, is_square_of_roads
from problems.files.layouts.tables.unused_columns import warn_of_sheet
from problems.files.request import Request
from problems.files.values.cells import refuse_unsaved_formula
from problems.instance import Instance
from problems.support.errors import InputError, quoted
from problems.support.numbers import as_tuple


def _read(book: Workbook, request: Request) -> list[Instance]:
    request.heeded.add("sheet")
    instances, passed_over, has_several = [], {}, len(book.sheets) > 1
    for title, rows in book.sheets.items():
        corner = find_corner(rows, Request(""))
        try:
            # A square table on a sheet of its own is no instance beside the jobs.
            if not request.problem and corner and not jobs_around(rows, corner, request):
                raise NoHeader
            instances += read_tables(rows, request, title if has_several else request.stem)
        except NoHeader as error:
            passed_over[title] = error
            request.assume(f"the sheet {quoted(title)} holds no job table, and is left out")
        except InputError as error:
            choice = "; --sheet reads one sheet alone" * has_several
            raise type(error)(f"sheet {quoted(title)}, {error}{choice}") from None
    if instances:
        for title in passed_over:
            rows = book.sheets[title]
            if find_corner(rows, Request("")) or is_square_of_roads([row.cells for row in rows]):
                request.ignore(f"the matrix on the sheet {quoted(title)} {LEFT_OUT}")
            else:
                machines = len(as_tuple(instances[0].jobs[0]["p"]))
                warn_of_sheet(title, rows, instances[0].problem, request, machines)
        return instances
    for cell in (cell for rows in book.sheets.values() for cell in rows[0].cells):
        refuse_unsaved_formula(cell)
    raise max(passed_over.values(), key=lambda error: len(error.columns))


LAYOUT = Layout(Workbook, ("xlsx",), lambda book, request: True, _read, is_guess=True)
