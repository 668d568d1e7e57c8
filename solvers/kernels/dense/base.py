"""Dense rows, one for each set, stored layer by layer in the order of the sets' ranks."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import Any, ClassVar

import numpy as np

from problems.recurrences import Recurrence
from solvers.host.compiled import Array, kernel, lowest_bit, narrowest_word
from solvers.kernels.dense.walk import Walk
from solvers.kernels.job_matrix import PREDECESSORS, job_matrix
from solvers.kernels.subsets import rank_of
from solvers.run import Run


@kernel
def must_precede(jobs: Array, job: int, subset: int) -> bool:
    """Whether another job of the set waits for this one, which then cannot be last."""
    waiting = 0
    while subset:
        waiting |= jobs[lowest_bit(subset), PREDECESSORS]
        subset &= subset - 1
    return waiting >> job & 1 != 0


class DenseRows(ABC):
    """The rows of every set of up to `largest` jobs. `operations` counts the states really pushed."""

    # This is `walk.layer_walk` of the recurrence's step.
    walk: ClassVar[Callable[..., int]]
    # The step gets this number beside the jobs.
    _setting = 0
    # Otherwise the entries are costs.
    holds_times: ClassVar[bool] = False

    def __init__(
        self, recurrence: Recurrence, start: tuple[int, ...], largest: int, run: Run, report: bool = False
    ) -> None:
        self._sizes, self._jobs = recurrence.dimensions, job_matrix(recurrence.model)
        word, self.infinite = self.word_for(recurrence)
        empty = self._empty_set(start, word)
        self.layers, self.operations = [empty[None]], 0
        walk = Walk(type(self).walk, self._jobs, self._setting, self.infinite, self._sizes.movable)
        for layer, operations in walk.layers(empty, largest, run):
            self.layers.append(layer)
            self.operations += operations
            if report:
                run.progress(self.operations / self._sizes.dpas_operations)

    def row(self, subset: int) -> Array:
        return self.layers[subset.bit_count()][rank_of(subset)]

    @classmethod
    def entry_bytes(cls, recurrence: Recurrence) -> int:
        return np.dtype(cls.word_for(recurrence)[0]).itemsize

    @classmethod
    def word_for(cls, recurrence: Recurrence) -> tuple[Any, int]:
        model = recurrence.model
        return narrowest_word(2 * model.horizon if cls.holds_times else model.magnitude)

    @abstractmethod
    def _empty_set(self, start: tuple[int, ...], word: Any) -> Array:
        """The row of the set with no jobs."""
