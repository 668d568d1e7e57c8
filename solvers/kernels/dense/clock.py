"""A clock's forward pass from every start at once. A row is indexed by the offset, and then by the clock."""

from collections.abc import Callable
from functools import cache

from solvers.host.compiled import Array, inlined
from solvers.kernels.dense.walk import layer_walk
from solvers.kernels.passes.base import NEIGHBOURS, terms_of


@cache
def walk_by(step: Callable[..., int]) -> Callable[..., int]:
    """The jobs are those of the pass, whose amounts stand where the first machine's times would.

    A job may not come last in a set that holds one of its neighbours.
    """

    @inlined
    def push(
        source: Array,
        target: Array,
        jobs: Array,
        job: int,
        subset: int,
        total: int,
        clocks: int,
        infinite: int,
    ) -> int:
        if jobs[job, NEIGHBOURS] & subset:
            return len(target)
        word = target.dtype.type
        terms = terms_of(jobs, job, word(0))
        for offset in range(len(target) // clocks):
            before, after = source[offset * clocks :], target[offset * clocks :]
            for clock in range(clocks):
                after[clock] = min(
                    after[clock], step(before[clock], word(offset + total), terms, word(infinite))
                )
        return len(target)

    return layer_walk(push)
