"""Edge finding: a job that cannot end by the deadline of some more urgent jobs must follow them all."""

from collections.abc import Sequence

import numpy as np

from solvers.run import Run

_CELLS_AT_ONCE = 1 << 16


def later_releases(p: Sequence[int], release: Sequence[int], deadline: Sequence[int], run: Run) -> list[int]:
    """Dates before which no job starts in a schedule that fits. A limit only leaves them weaker."""
    order = np.argsort(release)
    times, dates, dues = (np.array(values, dtype=np.int64)[order] for values in (p, release, deadline))
    limits, raised = np.unique(dues)[:, None], dates
    rows = max(1, _CELLS_AT_ONCE // len(p))
    for first in range(0, len(limits), rows):
        if run.stop[0]:
            break
        limit = limits[first : first + rows]
        is_urgent = dues <= limit
        # The urgent jobs that are released with each job or after it cannot all end before this.
        ends = dates + np.cumsum((times * is_urgent)[:, ::-1], axis=1)[:, ::-1]
        must_follow = ~is_urgent & (np.maximum.accumulate(ends, axis=1) + times > limit)
        urgent_end = np.where(is_urgent, ends, dates[0]).max(axis=1, keepdims=True)
        raised = np.maximum(raised, np.where(must_follow, urgent_end, dates).max(axis=0))
    return raised[np.argsort(order)].tolist()


def earlier_deadlines(
    p: Sequence[int], release: Sequence[int], deadline: Sequence[int], run: Run
) -> list[int]:
    """The same rule, with time running backward."""
    backward = later_releases(p, [-time for time in deadline], [-time for time in release], run)
    return [-time for time in backward]
