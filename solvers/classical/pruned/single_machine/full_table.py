"""Where pruning achieves little, plain DPAS is quicker: a state of its table costs far less than a label.

So the search gives way once it has done a few times the table's work. Work is counted, not timed, so that
a seed gives the same record on any machine.
"""

import numpy as np

from problems.models import INFINITE, SingleMachine
from problems.recurrences.idle import Idle
from solvers.classical.incumbent import Incumbent
from solvers.kernels import additive
from solvers.kernels.dense.idle import IdleRows, idle_order
from solvers.kernels.job_matrix import MAX_MASK_JOBS, job_matrix
from solvers.run import Run

# These are rough costs of the search's counts, in operations of DPAS.
_OPERATION_COST, _LABEL_COST = 10, 1800
_PATIENCE = 3
# This is about a tenth of a second. A search that ends sooner is left alone, and needs no table.
_LEAST_WORK = 2 * 10**8


def is_due(model: SingleMachine, best: Incumbent, run: Run) -> bool:
    work = _OPERATION_COST * best.operations + _LABEL_COST * best.states
    if model.n > MAX_MASK_JOBS or work <= max(_LEAST_WORK, _PATIENCE * _operations(model)):
        return False
    return _states(model) * np.dtype(additive.word_for(model)[0]).itemsize <= run.memory_limit // 2


def finish(model: SingleMachine, best: Incumbent, run: Run) -> None:
    """Prove the optimum."""
    order = (_by_idle_times if model.idle_times > 1 else _by_sets)(model, run)
    best.operations += _operations(model)
    best.states += _states(model)
    if order:
        best.offer(order)
    best.raise_bound(INFINITE)


def _states(model: SingleMachine) -> int:
    return int(2**model.n * model.idle_times)


def _operations(model: SingleMachine) -> int:
    return model.n * _states(model) // 2


def _by_sets(model: SingleMachine, run: Run) -> list[int] | None:
    word, infinite = additive.word_for(model)
    jobs, table = job_matrix(model), np.empty(2**model.n, dtype=word)
    additive.fill(table, jobs, model.n, infinite, run)
    return additive.walk_back(table, jobs, infinite) if table[-1] < infinite else None


def _by_idle_times(model: SingleMachine, run: Run) -> list[int] | None:
    rows = IdleRows(Idle(model), (0,), model.n, run)
    if rows.row(2**model.n - 1)[-1] >= rows.infinite:
        return None
    return idle_order(job_matrix(model), 0, model.idle_times - 1, rows.layers, rows.infinite)
