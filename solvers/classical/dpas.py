"""(Add-DPAS), (Comp-DPAS) and (Dec-DPAS) on dense arrays, from the one real start, with no pruning."""

from typing import Any

import numpy as np

from problems.instance import Instance
from problems.models import members
from problems.recurrences import Additive, Composed, Decision, recurrence_of
from solvers.compiled import job_matrix
from solvers.contract import Outcome, proved
from solvers.kernels import additive
from solvers.kernels.dense import DenseRows, dense_word
from solvers.run import Run


def solve(instance: Instance, run: Run) -> Outcome:
    recurrence: Any = recurrence_of(instance)
    sizes = recurrence.dimensions
    word = np.dtype(dense_word(recurrence)[0]).itemsize
    run.require_memory(sizes.n, lambda n: 2**n * sizes.row * word)
    states = 2**sizes.n * sizes.row
    if isinstance(recurrence, Additive):
        return proved(*_additive(recurrence, run), sizes.dpas_operations, states)
    rows = DenseRows(recurrence, recurrence.whole(0).start, sizes.n, run, report=True)
    walk_back = _composed_order if isinstance(recurrence, Composed) else _decision_order
    return proved(*walk_back(recurrence, rows), rows.operations, states)


def _additive(recurrence: Additive, run: Run) -> tuple[list[int] | None, int]:
    jobs = job_matrix(recurrence.model)
    word, infinite = additive.word_for(recurrence.model)
    table = np.empty(1 << len(jobs), dtype=word)
    additive.fill(table, jobs, len(jobs), infinite, run, report=True)
    return additive.walk_back(table, jobs, infinite) if table[-1] < infinite else None, int(table[-1])


def _composed_order(recurrence: Composed, rows: DenseRows) -> tuple[list[int] | None, int]:
    """Take off, one at a time, a last job that keeps within the cost and the time that are left."""
    model, subset = recurrence.model.filled, recurrence.whole(0).jobs
    feasible = np.flatnonzero(rows.row(subset) < rows.never)
    if not len(feasible):
        return None, 0
    optimum = budget = int(feasible[0])
    latest, order = int(rows.row(subset)[budget]), []

    def last_step() -> tuple[int, int, int]:
        for job in members(subset):
            if any(model.predecessors[other] >> job & 1 for other in members(subset)):
                continue
            starts = rows.row(subset ^ (1 << job))[: budget + 1]
            for spent in np.flatnonzero(np.diff(starts, prepend=rows.never)).tolist():
                end = max(int(starts[spent]), model.release[job]) + model.p[job]
                if end <= latest and spent + model.job_cost(job, end) <= budget:
                    return job, spent, int(starts[spent])
        raise AssertionError("an entry has no predecessor")

    while subset:
        job, budget, latest = last_step()
        order.append(job)
        subset ^= 1 << job
    return order[::-1], optimum


def _decision_order(recurrence: Decision, rows: DenseRows) -> tuple[list[int], int]:
    """Take off, one at a time, a last job that leaves the others a front which they can meet."""
    model, subset = recurrence.model, recurrence.whole(0).jobs
    optimum = int(rows.row(subset).min())
    bound, order = [optimum] * model.machines, []

    def before(job: int) -> list[int]:
        starts, end = [], optimum
        for latest, time in zip(bound[::-1], model.p[job][::-1], strict=True):
            end = min(end, latest) - time
            starts.append(end)
        return starts[::-1]

    def fits(jobs: int, ends: list[int]) -> bool:
        return sum(model.p[job][0] for job in members(jobs)) <= ends[0] and rows.fits(jobs, ends[1:])

    while subset:
        job = next(job for job in members(subset) if fits(subset ^ (1 << job), before(job)))
        order.append(job)
        subset, bound = subset ^ (1 << job), before(job)
    return order[::-1], optimum
