"""An order of the jobs, made greedily."""

import numpy as np

from problems.models import INFINITE
from solvers.classical.pruned.single_machine.timeline import FORWARD, Timeline, holds, place
from solvers.host.compiled import Array, kernel, popcount
from solvers.kernels.job_matrix import PENALTY, WEIGHT, P


@kernel
def dispatched(line: Timeline, turns: Array) -> Array:
    """A walk that keeps the arcs, and takes a job at an end that is forbidden only if it has no other choice.

    It takes the jobs by their `turns`, or if there are none by a rule, which suits costs that never fall.
    """
    jobs, predecessors, n = line.jobs, line.predecessors, len(line.jobs)
    walk = np.empty(n, np.int64)
    unmet = np.zeros(n, np.int64)
    for job in range(n):
        for word in range(predecessors.shape[1]):
            unmet[job] += popcount(predecessors[job, word])
    clock = 0
    for position in range(n):
        chosen, least = -1, (0.0, 0.0)
        for job in range(n):
            if unmet[job] != 0:
                continue
            after, cost = place(jobs, line.mirror, job, clock)
            length = jobs[job, P] + 1e-9
            if cost == INFINITE and not line.waits:
                key = (np.inf, 0.0)
            elif len(turns):
                key = (0.0, turns[job])
            elif line.mirror != FORWARD:
                key = (cost / length, -float(job))
            elif line.drops_late:
                key = (1.0 if cost else 0.0, float(after))
            else:
                key = (float(after - jobs[job, P]), -(jobs[job, WEIGHT] + jobs[job, PENALTY]) / length)
            if chosen < 0 or key < least:
                chosen, least = job, key
        walk[position] = chosen
        clock = place(jobs, line.mirror, chosen, clock)[0]
        for job in range(n):
            if unmet[job] > 0:
                unmet[job] -= holds(predecessors, job, chosen)
        unmet[chosen] = -1
    return walk
