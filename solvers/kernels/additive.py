"""(Add-DPAS) on one dense array, forward or backward: the plain version, and the driver of the tuned one."""

from typing import Any

import numpy as np

from problems.models import SingleMachine
from solvers.host.compiled import Array, kernel, lowest_bit, narrowest_word, popcount
from solvers.kernels.additive_tuned import LOW_BITS, ROW, TILE, fill_rows, high_times
from solvers.kernels.job_costs import last_job_cost
from solvers.kernels.job_matrix import DEADLINE, DUE, PREDECESSORS, TABLE, P
from solvers.kernels.subsets import slices, subsets_of_size
from solvers.run import Run

# Below this, a table is too small to fill the tuned kernel's tiles.
TUNED_FROM = 15


def word_for(model: SingleMachine) -> tuple[Any, int]:
    """The narrowest integer type that holds the costs, and the value that stands for infinity in it."""
    return narrowest_word(model.magnitude)


@kernel
def starting_at(jobs: Array, start: int) -> Array:
    """Jobs whose table holds the least cost of each set as a prefix, from time `start`."""
    shifted = jobs.copy()
    for job in range(len(jobs)):
        shifted[job, DUE] -= start
        shifted[job, DEADLINE] -= start
    return shifted


@kernel
def mirrored(jobs: Array) -> Array:
    """Jobs whose table holds the least cost of each set as a suffix.

    The first job j of a suffix S ends at Σp − p(S) + p_j, so time runs backward and the arcs turn round.
    """
    total = 0
    for job in range(len(jobs)):
        total += jobs[job, P]
    turned = jobs.copy()
    for job in range(len(jobs)):
        turned[job, P] = -jobs[job, P]
        turned[job, DUE] -= total + jobs[job, P]
        turned[job, DEADLINE] -= total + jobs[job, P]
        turned[job, PREDECESSORS] = 0
        for other in range(len(jobs)):
            turned[job, PREDECESSORS] |= (jobs[other, PREDECESSORS] >> job & 1) << other
    return turned


@kernel
def fill_plain(table: Array, jobs: Array, largest: int, infinite: int) -> None:
    table[0] = end = 0
    for subset in range(1, len(table)):
        end += jobs[lowest_bit(subset), P]
        for job in range(lowest_bit(subset)):
            end -= jobs[job, P]
        best, rest = infinite, subset if popcount(subset) <= largest else 0
        while rest:
            job = lowest_bit(rest)
            rest &= rest - 1
            if not jobs[job, PREDECESSORS] & ~subset:
                best = min(best, table[subset ^ (1 << job)] + last_job_cost(jobs, job, end, infinite))
        table[subset] = best


def fill(table: Array, jobs: Array, largest: int, infinite: int, run: Run, report: bool = False) -> None:
    """Fill in every set of up to `largest` jobs."""
    if len(jobs) < TUNED_FROM:
        fill_plain(table, jobs, largest, infinite)
        return
    high_bits = len(jobs) - LOW_BITS
    rows, done = table.reshape(-1, ROW), 0
    for size in range(min(largest, high_bits) + 1):
        layer = subsets_of_size(high_bits, size)
        if jobs[0, TABLE]:
            # Rows with equal times share their costs. The low 16 bits group them, and sort in linear time.
            layer = layer[high_times(layer, jobs).astype(np.int16).argsort(kind="stable")]
        pieces = [layer[begin:end] for begin, end in slices(len(layer), 64 * TILE)]
        run.map(lambda piece: fill_rows(rows, piece, jobs, infinite, run.stop), pieces)
        done += len(layer)
        if report:
            run.progress(done / len(rows))


def walk_back(table: Array, jobs: Array, infinite: int) -> list[int]:
    """The order behind the last entry of a full table."""
    subset, end, order = len(table) - 1, int(jobs[:, P].sum()), []
    while subset:
        job = next(
            job
            for job in range(len(jobs))
            if subset >> job & 1
            and int(table[subset ^ (1 << job)]) + last_job_cost(jobs, job, end, infinite) == table[subset]
        )
        order.append(job)
        subset, end = subset ^ (1 << job), end - int(jobs[job, P])
    return order[::-1]
