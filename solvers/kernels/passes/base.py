"""A pass: a set's value is the least, over its jobs, of that job's step from the value of the set without it.

A step is a kernel `step(value, total, terms, infinite)`. `total` is the pass's offset plus the amounts of the
set's jobs, `terms` are five numbers of the job, and `infinite` stands for "no schedule". It must cast each
result back to the type of `value`, or numba would widen the vector loops to 64 bits.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np

from problems.models import members
from problems.recurrences import Recurrence, Subproblem
from solvers.host.compiled import Array, inlined
from solvers.kernels.job_matrix import MAX_MASK_JOBS

# These are the columns of a pass's jobs. The step's terms begin at the last.
# A job's neighbours are its predecessors or its successors, by the direction of the pass.
AMOUNT, NEIGHBOURS, TERMS = range(3)
TERM_COUNT = 5


def job_rows(amounts: Any, *terms: Any, neighbours: Any = 0) -> Array:
    """Each argument is a column, or one number for all jobs. Missing terms are 0."""
    rows = np.zeros((len(amounts), TERMS + TERM_COUNT), dtype=np.int64)
    for column, values in enumerate((amounts, neighbours, *terms)):
        rows[:, column] = values
    return rows


@inlined
def terms_of(jobs: Array, job: int, like: Any) -> tuple[int, int, int, int, int]:
    """A job's terms, in the type of the number `like`."""
    word = type(like)
    return (
        word(jobs[job, TERMS]),
        word(jobs[job, TERMS + 1]),
        word(jobs[job, TERMS + 2]),
        word(jobs[job, TERMS + 3]),
        word(jobs[job, TERMS + 4]),
    )


class Pass(NamedTuple):
    step: Callable[..., int]
    jobs: Array
    offset: int
    # This is the value of the empty set.
    empty: int
    word: Any
    infinite: int
    # A job may not come last in a set that holds one of its neighbours or, where this is set, that lacks one.
    needs_neighbours: bool = False
    # The terms fit the word, unless one is an address.
    has_wide_terms: bool = False

    @property
    def n(self) -> int:
        return len(self.jobs)

    def total(self, subset: int) -> int:
        amounts = self.jobs[:, AMOUNT].tolist()
        return self.offset + sum(amounts[job] for job in members(subset))

    def over(self, chosen: Sequence[int], done: int = 0, empty: int | None = None) -> "Pass":
        """The pass over these jobs, numbered afresh, once the set `done` has the value `empty`."""
        jobs = self.jobs[list(chosen)]
        known = done | sum(1 << job for job in chosen)
        for row in np.flatnonzero(jobs[:, NEIGHBOURS]):
            neighbours = int(jobs[row, NEIGHBOURS])
            # No set holds the job past the last, so that one stands for those that are out of reach.
            lacking = bool(self.needs_neighbours and neighbours & ~known) << MAX_MASK_JOBS
            jobs[row, NEIGHBOURS] = lacking | sum(
                (neighbours >> job & 1) << at for at, job in enumerate(chosen)
            )
        return self._replace(jobs=jobs, offset=self.total(done), empty=self.empty if empty is None else empty)

    def with_arcs_turned(self, needs_neighbours: bool = False) -> "Pass":
        """Each job is blocked by those that it blocked.

        So a pass that needs its predecessors becomes one that holds a set only to the arcs within it or, with
        `needs_neighbours`, one that needs its successors.
        """
        jobs, neighbours = self.jobs.copy(), self.jobs[:, NEIGHBOURS].tolist()
        jobs[:, NEIGHBOURS] = 0
        for job, mask in enumerate(neighbours):
            for other in members(mask):
                jobs[other, NEIGHBOURS] |= 1 << job
        return self._replace(jobs=jobs, needs_neighbours=needs_neighbours)

    def order(self, value_of: Callable[[int], int]) -> list[int]:
        """The order behind the value of all jobs, given every set's."""
        subset, order = (1 << self.n) - 1, []
        terms = [tuple(row) for row in self.jobs[:, TERMS:].tolist()]
        neighbours = self.jobs[:, NEIGHBOURS].tolist()
        while subset:
            value, total = value_of(subset), self.total(subset)
            job = next(
                job
                for job in members(subset)
                if not neighbours[job] & (subset ^ -self.needs_neighbours)
                and self.step(int(value_of(subset ^ 1 << job)), total, terms[job], self.infinite) == value
            )
            order.append(job)
            subset ^= 1 << job
        return order[::-1]


class Passes(ABC):
    """The two passes of one instance's subproblems.

    A set's forward value and the backward value of the other jobs add up to the worth of that cut. Where the
    objective is scanned, a cut has a schedule if that is at most 0. Otherwise it is the cut's least cost.
    """

    word: Any
    infinite: int

    @abstractmethod
    def __init__(self, recurrence: Recurrence) -> None: ...

    @abstractmethod
    def forward(self, subproblem: Subproblem) -> Pass:
        """Over the subproblem's jobs, numbered from 0."""

    @abstractmethod
    def backward(self, subproblem: Subproblem) -> Pass: ...

    @property
    def word_bytes(self) -> int:
        return np.dtype(self.word).itemsize
