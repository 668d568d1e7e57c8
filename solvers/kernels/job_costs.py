"""What one job costs when it ends at a given time: by weight and penalty, or from its table.

A job's row holds its table's address, and not the table, since kernels copy rows all the time. The model owns
the tables, so it must outlive every matrix that was made from it.
"""

from typing import Any

import numba
from llvmlite import ir

from problems.models import INFINITE
from solvers.host.compiled import Array, intrinsic, kernel
from solvers.kernels.job_matrix import DEADLINE, DUE, PENALTY, TABLE, WEIGHT


@intrinsic
def word_at(context: Any, address: Any, index: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        words = builder.inttoptr(arguments[0], ir.IntType(64).as_pointer())
        return builder.load(builder.gep(words, [arguments[1]]))

    return numba.int64(numba.int64, numba.int64), generate


@kernel
def table_cost(table: int, index: int, last: int, infinite: int) -> int:
    """The entry at `index` of a table that ends at `last`. No job ends at a time that lies outside it."""
    return min(word_at(table, index), infinite) if numba.uint64(index) <= numba.uint64(last) else infinite


@kernel
def gather_costs(
    found: Array, table: int, index: int, last: int, later: Array, span: tuple[int, int]
) -> None:
    """A table's entries at `index` plus each of `later`, which lie within `span`.

    Gathering first leaves the arithmetic to a vector loop. It is not given the jobs, since threads would
    contend for the count of references to that array.
    """
    if span[0] == span[1]:
        cost = table_cost(table, index + span[0], last, INFINITE)
        for place in range(len(found)):
            found[place] = cost
    elif index + span[0] >= 0 and index + span[1] <= last:
        for place in range(len(found)):
            found[place] = word_at(table + 8 * index, later[place])
    else:
        for place in range(len(found)):
            found[place] = table_cost(table, index + later[place], last, INFINITE)


@kernel
def last_job_cost(jobs: Array, job: int, end: int, infinite: int) -> int:
    if end > jobs[job, DEADLINE]:
        return infinite
    late = end - jobs[job, DUE]
    if jobs[job, TABLE]:
        return table_cost(jobs[job, TABLE], late, jobs[job, DEADLINE] - jobs[job, DUE], infinite)
    return jobs[job, WEIGHT] * late + jobs[job, PENALTY] if late > 0 else 0
