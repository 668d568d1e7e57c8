"""(Add-DPAS) as passes. A value is a cost, and the total is the time at which the set ends."""

from typing import Any

import numpy as np

from problems.recurrences import Subproblem
from problems.recurrences.additive import Additive
from solvers.host.compiled import Array, inlined
from solvers.kernels.additive import mirrored, starting_at, word_for
from solvers.kernels.job_costs import table_cost
from solvers.kernels.job_matrix import DEADLINE, DUE, PENALTY, PREDECESSORS, TABLE, WEIGHT, P, job_matrix
from solvers.kernels.labels.single_machine import jobs_in
from solvers.kernels.passes import PASSES
from solvers.kernels.passes.base import Pass, Passes, job_rows


@inlined
def _by_weight(cost: Any, end: int, terms: tuple[int, ...], infinite: int) -> int:
    word, (weight, penalty, due, deadline, _) = type(cost), terms
    late = word(end - due)
    added = word(word(weight * late) + penalty) if late > word(0) else word(0)
    return word(cost + (infinite if end > deadline else added))


@inlined
def _by_table(cost: Any, end: int, terms: tuple[int, ...], infinite: int) -> int:
    word, (_, _, first, last, table) = type(cost), terms
    return word(cost + word(table_cost(table, end - first, last - first, infinite)))


@PASSES.add
class AdditivePasses(Passes):
    def __init__(self, recurrence: Additive) -> None:
        self._jobs = job_matrix(recurrence.model)
        self.word, self.infinite = word_for(recurrence.model)

    def forward(self, subproblem: Subproblem) -> Pass:
        return self._pass(self._jobs_of(subproblem))

    def backward(self, subproblem: Subproblem) -> Pass:
        return self._pass(mirrored(self._jobs_of(subproblem)))

    def _jobs_of(self, subproblem: Subproblem) -> Array:
        return starting_at(jobs_in(self._jobs, subproblem.jobs), subproblem.start[0])

    def _pass(self, jobs: Array) -> Pass:
        terms = np.transpose(jobs[:, [WEIGHT, PENALTY, DUE, DEADLINE, TABLE]])
        rows, has_table = job_rows(jobs[:, P], *terms, neighbours=jobs[:, PREDECESSORS]), bool(jobs[0, TABLE])
        return Pass(
            _by_table if has_table else _by_weight, rows, 0, 0, self.word, self.infinite, True, has_table
        )
