"""Every order of jobs whose partial schedules are labels, as in `kernels.labels`."""

from collections.abc import Callable
from functools import cache

import numpy as np

from problems.models import INFINITE, Model
from solvers.classical.brute_force import FORMS, Branch
from solvers.host.compiled import Array, kernel, lowest_bit, stopped
from solvers.kernels.job_matrix import job_matrix
from solvers.kernels.labels import labels_of
from solvers.run import Run


@cache
def search_by(extend: Callable[..., bool], predecessors_of: Callable[..., int]) -> Callable[..., Branch]:
    @kernel
    def best_from(jobs: Array, width: int, first: int, stop: Array) -> Branch:
        """Of the orders that begin with `first`: the least cost, its order, and prefixes and orders seen."""
        n = len(jobs)
        labels = np.zeros((n + 1, width), dtype=np.int64)
        order, best_order = np.zeros(n, dtype=np.int64), np.zeros(n, dtype=np.int64)
        left, untried = np.zeros(n + 1, dtype=np.int64), np.zeros(n + 1, dtype=np.int64)
        left[0], untried[0] = (1 << n) - 1, 1 << first
        best, depth, prefixes, orders = INFINITE, 0, 0, 0
        while depth >= 0 and not stopped(stop):
            if untried[depth] == 0:
                depth -= 1
                continue
            order[depth] = job = lowest_bit(untried[depth])
            untried[depth] &= untried[depth] - 1
            prefixes += 1
            if predecessors_of(jobs, job) & left[depth] or not extend(jobs, job, labels, depth, depth + 1):
                continue
            depth += 1
            left[depth] = untried[depth] = left[depth - 1] ^ (1 << job)
            orders += depth == n
            if depth == n and labels[n, -1] < best:
                best, best_order = labels[n, -1], order.copy()
        return best, best_order, prefixes, orders

    return best_from


@FORMS.add
def branches(model: Model, run: Run) -> list[Branch]:
    jobs, form = job_matrix(model), labels_of(model)
    best_from = search_by(form.extend, form.predecessors_of)
    return run.map(lambda first: best_from(jobs, model.label_width, first, run.stop), range(model.n))
