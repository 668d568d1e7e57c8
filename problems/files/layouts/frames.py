"""A DataFrame, as one instance. Its rows are jobs, like the objects of a JSON list, or else cities."""

from typing import Any

from problems.files.containers.frame import frame_rows
from problems.files.layouts.jobs.columns.fields import read_headers
from problems.files.layouts.json.jobs import jobs_from_json
from problems.files.layouts.tours.city_table import announces_cities, read_cities
from problems.files.request import Request
from problems.instance import Instance


def read_frame(frame: Any, request: Request) -> Instance:
    frame, has_index = _with_fields_as_columns(frame, request)
    rows = frame_rows(frame, has_index)
    if request.problem == "tsp" or announces_cities(rows, request):
        return read_cities(rows, request, request.stem)
    keys = ["id", *rows[0].cells[1:]] if has_index else rows[0].cells
    jobs = [dict(zip(keys, row.cells, strict=True)) for row in rows[1:]]
    return jobs_from_json({"jobs": jobs}, None, request, request.stem)


def _with_fields_as_columns(frame: Any, request: Request) -> tuple[Any, bool]:
    """The frame, and whether its index names the rows. Bare numbers there are only pandas's own count."""

    def fields(names: Any) -> set[str | None]:
        return {header.field for header in read_headers([str(name or "") for name in names], request)}

    index = frame.index
    if index.nlevels > 1 or fields(index.names) - {None, "id"}:
        return frame.reset_index(allow_duplicates=True), False
    return frame, "id" not in fields(frame.columns) and (
        index.name is not None or index.dtype.kind not in "iu"
    )
