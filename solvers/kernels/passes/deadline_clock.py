"""The clock of a largest cost as passes.

Forward, a value is the set's earliest end. Backward, it is minus the latest time at which the set can start.
"""

from functools import lru_cache
from typing import Any

import numpy as np

from problems.recurrences import Subproblem
from problems.recurrences.deadline_clock import DeadlineClock
from solvers.host.compiled import Array, inlined, narrowest_word
from solvers.kernels.job_matrix import DEADLINE, PREDECESSORS, RELEASE, P, job_matrix
from solvers.kernels.labels.single_machine import jobs_in
from solvers.kernels.passes import PASSES
from solvers.kernels.passes.base import Pass, Passes, job_rows


@inlined
def _last_job(clock: Any, total: int, terms: tuple[int, ...], infinite: int) -> int:
    """Run backward, time is negated, so that releases and deadlines change places."""
    word, (release, time, deadline, _, _) = type(clock), terms
    end = word(max(clock, release) + time)
    return end if end <= deadline else infinite


@PASSES.add
class DeadlinePasses(Passes):
    def __init__(self, recurrence: DeadlineClock) -> None:
        self._model, self._jobs = recurrence.model, job_matrix(recurrence.model)
        self.word, self.infinite = narrowest_word(2 * self._model.horizon)
        self._deadlines = lru_cache(maxsize=1)(self._model.deadlines)

    def forward(self, subproblem: Subproblem) -> Pass:
        jobs = self._windows(subproblem)
        return self._pass(jobs, jobs[:, RELEASE], jobs[:, DEADLINE], subproblem.start[0])

    def backward(self, subproblem: Subproblem) -> Pass:
        jobs = self._windows(subproblem)
        mirror = self._pass(jobs, -jobs[:, DEADLINE], -jobs[:, RELEASE], -self._model.horizon)
        return mirror.with_arcs_turned(needs_neighbours=True)

    def _windows(self, subproblem: Subproblem) -> Array:
        jobs = self._jobs.copy()
        jobs[:, DEADLINE] = self._deadlines(subproblem.start[1])
        return jobs_in(jobs, subproblem.jobs)

    def _pass(self, jobs: Array, release: Array, deadline: Array, empty: int) -> Pass:
        rows = job_rows(np.zeros(len(jobs)), release, jobs[:, P], deadline, neighbours=jobs[:, PREDECESSORS])
        return Pass(_last_job, rows, 0, empty, self.word, self.infinite, needs_neighbours=True)
