"""The one-job recurrence on undominated labels. The files in `labels` say what a label is.

One more column links a label to the one that it extends: 64 times that label's row, plus the job added.
"""

from collections.abc import Callable

import numpy as np

from solvers.host.compiled import Array, kernel, lowest_bit, popcount, stopped


@kernel
def admit(labels: Array, width: int, begin: int, end: int) -> int:
    """Add row `end` to the front in rows [begin, end), unless it is dominated; return the front's new end."""
    kept = begin
    for row in range(begin, end):
        no_worse = no_better = True
        for column in range(width):
            no_worse &= labels[row, column] <= labels[end, column]
            no_better &= labels[row, column] >= labels[end, column]
        if no_worse:
            # Dominance is transitive, so no earlier row has been dropped.
            return end
        if not no_better:
            if kept != row:
                for column in range(labels.shape[1]):
                    labels[kept, column] = labels[row, column]
            kept += 1
    if kept != end:
        for column in range(labels.shape[1]):
            labels[kept, column] = labels[end, column]
    return kept + 1


@kernel
def doubled(rows: Array) -> Array:
    larger = np.empty((2 * len(rows), rows.shape[1]), dtype=np.int64)
    for row in range(len(rows)):
        for column in range(rows.shape[1]):
            larger[row, column] = rows[row, column]
    return larger


def fronts_by(
    extend: Callable[..., bool], predecessors_of: Callable[..., int]
) -> Callable[..., tuple[Array, Array, int]]:
    """The kernel `subset_fronts` for one form of label."""

    @kernel
    def fill(
        jobs: Array, largest: int, offsets: Array, labels: Array, subset: int, stop: Array
    ) -> tuple[int, int]:
        """Go on from `subset` until `labels` is full; return where it stopped, and the extensions made."""
        width, operations = labels.shape[1] - 1, 0
        while subset < len(offsets) - 1 and not stopped(stop):
            begin = end = offsets[subset]
            rest, extensions = subset if popcount(subset) <= largest else 0, 0
            while rest:
                job = lowest_bit(rest)
                rest &= rest - 1
                before = subset ^ (1 << job)
                if predecessors_of(jobs, job) & ~before:
                    continue
                for source in range(offsets[before], offsets[before + 1]):
                    if end == len(labels):
                        return subset, operations
                    extensions += 1
                    if extend(jobs, job, labels, source, end):
                        labels[end, width] = 64 * source + job
                        end = admit(labels, width, begin, end)
            operations += extensions
            subset += 1
            offsets[subset] = end
        return subset, operations

    @kernel
    def subset_fronts(jobs: Array, start: Array, largest: int, stop: Array) -> tuple[Array, Array, int]:
        """Fronts of every set of up to `largest` jobs: set S has the labels from offsets[S] to offsets[S+1].

        After a stop, the sets not reached have no labels.
        """
        sets = 1 << len(jobs)
        offsets = np.zeros(sets + 1, dtype=np.int64)
        labels = np.empty((2 * sets, len(start) + 1), dtype=np.int64)
        for column in range(len(start)):
            labels[0, column] = start[column]
        offsets[1] = 1
        subset, operations = 1, 0
        while True:
            subset, extensions = fill(jobs, largest, offsets, labels, subset, stop)
            operations += extensions
            if subset == sets or stopped(stop):
                offsets[subset:] = offsets[subset]
                return offsets, labels, operations
            labels = doubled(labels)

    return subset_fronts


@kernel
def order_of(labels: Array, row: int, size: int) -> Array:
    order = np.empty(size, dtype=np.int64)
    for place in range(size - 1, -1, -1):
        order[place], row = labels[row, -1] & 63, labels[row, -1] >> 6
    return order


def fronts_bytes(n: int, width: int) -> int:
    """The least that `subset_fronts` takes. Larger fronts are caught as they grow."""
    return 2**n * 8 * (1 + 2 * (width + 1))
