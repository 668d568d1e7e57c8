"""What the estimates must know of each recurrence, with one file a recurrence.

A file gives `OPERATION_SECONDS`, the time of one `dpas` operation on one core, and `TABLE_OPERATION_SECONDS`,
the same for the tables of first, middle and last blocks. They come from `python -m
benchmarks.tables.operations`, as docs/benchmarks.md explains. A printed recurrence also gives `curves`, the
base-10 logarithms of its reference curves.
"""

from typing import Any

from problems.recurrences import Dimensions
from solvers.dispatch import serving


def figures_for(sizes: Dimensions) -> Any:
    return serving(__name__, *sizes.files)
