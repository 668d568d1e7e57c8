"""Every round trip from the first city."""

import numpy as np

from problems.models import INFINITE
from problems.models.tour import Tour
from solvers.classical.brute_force import FORMS, Branch
from solvers.host.compiled import Array, kernel, lowest_bit, stopped
from solvers.kernels.job_matrix import job_matrix
from solvers.run import Run


@kernel
def _best_from(roads: Array, second: int, stop: Array) -> tuple[int, Array, int, int]:
    n = len(roads)
    order, best_order, lengths = np.zeros(n, np.int64), np.zeros(n, np.int64), np.zeros(n, np.int64)
    left, untried = np.zeros(n, np.int64), np.zeros(n, np.int64)
    left[0], untried[0] = (1 << n) - 2, 1 << second
    best, depth, prefixes, tours = INFINITE, 0, 0, 0
    while depth >= 0 and not stopped(stop):
        if untried[depth] == 0:
            depth -= 1
            continue
        city = lowest_bit(untried[depth])
        untried[depth] &= untried[depth] - 1
        prefixes += 1
        length = lengths[depth] + roads[order[depth], city]
        if length >= INFINITE:
            continue
        depth += 1
        order[depth], lengths[depth] = city, length
        left[depth] = untried[depth] = left[depth - 1] ^ (1 << city)
        tours += depth == n - 1
        if depth == n - 1 and length + roads[city, 0] < best:
            best, best_order = length + roads[city, 0], order.copy()
    return best, best_order, prefixes, tours


@FORMS.add
def branches(model: Tour, run: Run) -> list[Branch]:
    roads = job_matrix(model)
    found = run.map(lambda second: _best_from(roads, second, run.stop), range(1, model.n))
    return found or [(model.cost([0]), np.zeros(1, np.int64), 1, 1)]
