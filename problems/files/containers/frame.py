"""The rows of a pandas DataFrame, as plain Python values."""

import sys
from collections import Counter
from typing import Any

from problems.files.containers.rows import Row, require_few_rows
from problems.files.values.cells import folded
from problems.support.errors import InputError, quoted
from problems.support.numbers import as_printed


def frame_rows(frame: Any, has_index: bool) -> list[Row]:
    """The header comes first. With `has_index`, so does the index in each row, under no name."""
    if frame.columns.nlevels > 1:
        raise InputError("its columns have several levels of names; give each column one name")
    require_few_rows(len(frame))
    names = Counter(map(folded, map(str, frame.columns)))
    if repeated := [name for name, count in names.items() if count > 1]:
        raise InputError(f"two columns are called {quoted(repeated[0])}; rename one")
    columns = [frame.index] * has_index + [column for _, column in frame.items()]
    return [
        Row("header 0", [""] * has_index + list(map(str, frame.columns))),
        *(Row(f"row {number}", row) for number, row in enumerate(zip(*map(_cells, columns), strict=True), 1)),
    ]


def _cells(column: Any) -> list[Any]:
    """pandas widens each float as it hands it out, so the column's own width is put back."""
    dtype = column.dtype.categories.dtype if hasattr(column.dtype, "categories") else column.dtype
    dtype = getattr(dtype, "subtype", getattr(dtype, "numpy_dtype", dtype))
    return [
        _plain(dtype.type(cell) if dtype.kind == "f" and type(cell) is float else cell) for cell in column
    ]


def _plain(cell: Any) -> Any:
    pandas, numpy = sys.modules["pandas"], sys.modules["numpy"]
    if isinstance(cell, list | tuple | numpy.ndarray):
        return list(map(_plain, cell))
    if pandas.isna(cell):
        return None
    if isinstance(cell, numpy.datetime64 | numpy.timedelta64):
        cell = (pandas.Timestamp if cell.dtype.kind == "M" else pandas.Timedelta)(cell)
    cell = as_printed(cell)
    cell = cell.item() if isinstance(cell, numpy.generic) else cell
    # One blank turns a column of whole numbers, such as ids, into floats.
    return int(cell) if isinstance(cell, float) and cell.is_integer() else cell
