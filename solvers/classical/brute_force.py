"""Every permutation, depth first, so that a prefix is scored once."""

import numpy as np

from problems.instance import Instance
from problems.models import INFINITE
from solvers.compiled import PREDECESSORS, Array, job_matrix, kernel, lowest_bit, stopped
from solvers.contract import Outcome, TooLarge, proved
from solvers.kernels.fronts import extend
from solvers.run import Run

# 14! permutations take the better part of an hour.
LARGEST_N = 13


@kernel
def _best_from(jobs: Array, is_flow: bool, first: int, stop: Array) -> tuple[int, Array, int, int]:
    """Among the orders that begin with `first`: the least cost, its order, and prefixes and orders seen."""
    n = len(jobs)
    labels = np.zeros((n + 1, jobs.shape[1] if is_flow else 2), dtype=np.int64)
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
        waits = not is_flow and jobs[job, PREDECESSORS] & left[depth] != 0
        if waits or not extend(jobs, is_flow, job, labels, depth, depth + 1):
            continue
        depth += 1
        left[depth] = untried[depth] = left[depth - 1] ^ (1 << job)
        orders += depth == n
        if depth == n and labels[n, -1] < best:
            best, best_order = labels[n, -1], order.copy()
    return best, best_order, prefixes, orders


def solve(instance: Instance, run: Run) -> Outcome:
    if instance.n > LARGEST_N:
        raise TooLarge(f"n = {instance.n} has too many permutations; n = {LARGEST_N} would fit")
    jobs, is_flow = job_matrix(instance.model), instance.model.machines_in_series
    found = run.map(lambda first: _best_from(jobs, is_flow, first, run.stop), range(instance.n))
    cost, order, *_ = min(found, key=lambda branch: branch[0])
    prefixes, orders = sum(branch[2] for branch in found), sum(branch[3] for branch in found)
    return proved(order.tolist() if cost < INFINITE else None, cost, prefixes, orders)
