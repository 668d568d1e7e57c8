"""What the estimates must know of each recurrence, with one file a recurrence.

A file gives `OPERATION_SECONDS`, the time of one `dpas` operation on one core, as the median of three runs of
`python -m benchmarks.tables.speed`. It also gives `curves`, the base-10 logarithms of its reference curves.
"""

from typing import Any

from solvers.dispatch import serving


def figures_for(recurrence: str) -> Any:
    return serving(__name__, recurrence)
