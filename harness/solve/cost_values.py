"""Hashes of the values of a user's own cost, which can change while its code stays the same."""

import hashlib

from problems.instance import Instance
from problems.problem import Restated
from problems.scaling.grid import grid_of

TABLE, SAMPLE = "table:", "sample:"
# Stored records hold these hashes, so what enters them must never change.
_SAMPLED_COSTS = 2**14


def table_hash(restated: Restated) -> str:
    """Two tables with the same hash give every order the same objective."""
    digest = hashlib.sha256(f"{restated.cost_unit} {restated.cost_offset}".encode())
    for row in restated.model.costs:
        digest.update(row)
    return TABLE + digest.hexdigest()[:16]


def sample_hash(instance: Instance) -> str:
    """For a run that needs no table. The ends are spread evenly, and on a small instance they are all."""
    grid, digest = grid_of(instance.jobs, instance.definition.waiting), hashlib.sha256()
    cost, horizon = instance.definition.job_cost, grid.horizon
    steps = max(1, _SAMPLED_COSTS // instance.n - 1)
    for job, first in zip(instance.jobs, grid.firsts, strict=True):
        ends = sorted({first + (horizon - first) * step // steps for step in range(steps + 1)})
        digest.update("".join(f"{cost(job, end * grid.step)} " for end in ends).encode())
    return SAMPLE + digest.hexdigest()[:16]
