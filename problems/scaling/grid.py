"""The times at which a job may start, where its cost is only known by asking for it."""

import math
from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

import psutil

from problems.problem import Job, Problem, Waiting, Watch
from problems.support.errors import InputError
from problems.support.numbers import Number, common_unit, plain
from problems.support.units import human_bytes, human_count

# An entry takes a word. While a row is made, each of its costs is a Python object too.
_BYTES_AN_ENTRY, _BYTES_WHILE_MADE = 8, 120


class TableTooLarge(InputError):
    """The costs would not fit in memory."""


class Grid(NamedTuple):
    """The jobs' times in whole steps. A job can end from its entry in `firsts` up to the horizon.

    Where a user's step does not divide a time, that is rounded up, since the next job cannot start sooner.
    """

    step: Fraction
    times: tuple[int, ...]
    releases: tuple[int, ...]
    # The machine is idle no longer than this, in all.
    idle: int

    @property
    def firsts(self) -> tuple[int, ...]:
        return tuple(map(sum, zip(self.times, self.releases, strict=True)))

    @property
    def horizon(self) -> int:
        return self.idle + sum(self.times)

    def true_ends(self, position: int, job: Job, ends: range) -> Sequence[Number]:
        """In the user's units, and without the rounding."""
        spare = self.times[position] * self.step - job["p"]
        if self.step.denominator == spare.denominator == 1:
            step, early = int(self.step), int(spare)
            return range(ends.start * step - early, ends.stop * step - early, step)
        times = (end * self.step - spare for end in ends)
        return [time.numerator if time.denominator == 1 else time for time in times]


def grid_of(jobs: Sequence[Job], waiting: Waiting | None) -> Grid:
    if waiting:
        step, until = waiting.step_for(jobs), waiting.until_for(jobs)
    else:
        step, until = common_unit(job.get(field, 0) for job in jobs for field in ("p", "r")), 0

    def steps(time: Number) -> int:
        return -(-time * step.denominator // step.numerator)

    times, releases = (tuple(steps(job.get(field, 0)) for job in jobs) for field in ("p", "r"))
    return Grid(step, times, releases, max(*releases, math.ceil(until / step)))


def require_memory(problem: Problem, lengths: list[int], step: Fraction, watch: Watch | None) -> None:
    needed = _BYTES_AN_ENTRY * sum(lengths) + _BYTES_WHILE_MADE * max(lengths)
    limit = watch.memory_limit if watch else psutil.virtual_memory().available
    if needed > limit:
        raise TableTooLarge(
            f"{problem.plugin or problem.name}: its table has {human_count(sum(lengths))} entries, one for "
            f"each job and each end in steps of {plain(step)}. That needs {human_bytes(needed)}, and the "
            f"memory limit is {human_bytes(limit)}; round the times to fewer digits"
            + ", or count them from a later origin"
            * bool(problem.waiting)
        )
