"""The tuned (Add-DPAS) kernel. `additive.fill_plain` is the version that tests hold it to.

The table is [high bits][7 low bits]. Removing a high job is a vector operation along a row. Removing a low
job is one across a transposed tile of rows, which are independent because their high parts have equal size.
Every operation is cast back to the table's type, or numba would widen it to 64 bits.
"""

import numpy as np

from solvers.host.compiled import Array, kernel, lowest_bit, stopped
from solvers.kernels.job_costs import gather_costs
from solvers.kernels.job_matrix import DEADLINE, DUE, PENALTY, PREDECESSORS, TABLE, WEIGHT, P

LOW_BITS = 7
ROW = 1 << LOW_BITS
TILE = 32


@kernel
def high_times(highs: Array, jobs: Array) -> Array:
    times = np.zeros(len(highs), dtype=np.int64)
    for index in range(len(highs)):
        rest = highs[index]
        while rest:
            times[index] += jobs[LOW_BITS + lowest_bit(rest), P]
            rest &= rest - 1
    return times


@kernel
def fill_rows(table: Array, highs: Array, jobs: Array, infinite: int, stop: Array) -> None:
    word = table.dtype.type
    typed_infinite, zero = word(infinite), word(0)
    low_end, low_needs = np.zeros(ROW, dtype=table.dtype), np.zeros(ROW, dtype=np.int64)
    for low in range(1, ROW):
        low_end[low] = low_end[low & (low - 1)] + jobs[lowest_bit(low), P]
        low_needs[low] = low_needs[low & (low - 1)] | jobs[lowest_bit(low), PREDECESSORS]
    has_arcs = False
    for job in range(len(jobs)):
        has_arcs |= jobs[job, PREDECESSORS] != 0
    rows, tile = np.zeros((TILE, ROW), dtype=table.dtype), np.zeros((ROW, TILE), dtype=table.dtype)
    high_end, high_predecessors = np.zeros(TILE, dtype=table.dtype), np.zeros(TILE, dtype=np.int64)
    high_jobs, best = np.zeros(TILE, dtype=np.int64), np.zeros(TILE, dtype=table.dtype)

    is_tabulated, low_span = jobs[0, TABLE] != 0, (low_end.min(), low_end.max())
    gathered, by_lane = np.zeros(ROW, dtype=np.int64), np.zeros(TILE, dtype=np.int64)
    # A high job's tabulated costs along a row serve every later row that has the same total time.
    by_low, gathered_at = np.zeros((len(jobs), ROW), dtype=table.dtype), np.full(len(jobs), 1 << 62)
    for first in range(0, len(highs), TILE):
        if stopped(stop):
            return
        lanes = min(TILE, len(highs) - first)
        for lane in range(lanes):
            high = highs[first + lane]
            end, predecessors, rest = 0, 0, high
            while rest:
                end += jobs[LOW_BITS + lowest_bit(rest), P]
                predecessors |= jobs[LOW_BITS + lowest_bit(rest), PREDECESSORS]
                rest &= rest - 1
            high_end[lane], high_predecessors[lane], high_jobs[lane] = end, predecessors, high << LOW_BITS
            for low in range(ROW):
                rows[lane, low] = typed_infinite
            if high == 0:
                rows[lane, 0] = 0
            rest = high
            while rest:
                job = LOW_BITS + lowest_bit(rest)
                before = np.uint64(high ^ (rest & -rest))
                rest &= rest - 1
                weight, penalty = word(jobs[job, WEIGHT]), word(jobs[job, PENALTY])
                due, deadline = word(jobs[job, DUE] - end), word(jobs[job, DEADLINE] - end)
                if is_tabulated:
                    if gathered_at[job] != end:
                        gather_costs(gathered, jobs[job, TABLE], -due, deadline - due, low_end, low_span)
                        for low in range(ROW):
                            by_low[job, low] = min(gathered[low], infinite)
                        gathered_at[job] = end
                    for low in range(ROW):
                        rows[lane, low] = min(rows[lane, low], word(table[before, low] + by_low[job, low]))
                    continue
                for low in range(ROW):
                    late = word(low_end[low] - due)
                    cost = word(word(weight * late) + penalty) if late > zero else zero
                    cost = typed_infinite if low_end[low] > deadline else cost
                    rows[lane, low] = min(rows[lane, low], word(table[before, low] + cost))

        high_span = (high_end.min(), high_end.max())
        for low in range(ROW):
            for lane in range(TILE):
                best[lane] = rows[lane, low]
            rest = low
            while rest:
                job = lowest_bit(rest)
                before = np.uint64(low ^ (rest & -rest))
                rest &= rest - 1
                weight, penalty = word(jobs[job, WEIGHT]), word(jobs[job, PENALTY])
                due, deadline = word(jobs[job, DUE] - low_end[low]), word(jobs[job, DEADLINE] - low_end[low])
                if is_tabulated:
                    gather_costs(by_lane, jobs[job, TABLE], -due, deadline - due, high_end, high_span)
                    for lane in range(TILE):
                        cost = word(min(by_lane[lane], infinite))
                        best[lane] = min(best[lane], word(tile[before, lane] + cost))
                    continue
                for lane in range(TILE):
                    late = word(high_end[lane] - due)
                    cost = word(word(weight * late) + penalty) if late > zero else zero
                    cost = typed_infinite if high_end[lane] > deadline else cost
                    best[lane] = min(best[lane], word(tile[before, lane] + cost))
            # An order respects the arcs exactly if each of its prefixes holds all its own predecessors.
            if has_arcs:
                for lane in range(TILE):
                    missing = (high_predecessors[lane] | low_needs[low]) & ~(high_jobs[lane] | low)
                    best[lane] = typed_infinite if missing else best[lane]
            for lane in range(TILE):
                tile[low, lane] = best[lane]

        for lane in range(lanes):
            row = np.uint64(highs[first + lane])
            for low in range(ROW):
                table[row, low] = tile[low, lane]
