"""The (subset, front) pairs of the decision recurrence, counted from the two parts' Pareto fronts."""

from functools import cache, cached_property, lru_cache
from random import Random
from typing import Any

import numpy as np

from problems.models import INFINITE
from problems.recurrences import Split, Subproblem
from problems.recurrences.decision import Decision
from solvers.contract import TooLarge
from solvers.host.compiled import Array
from solvers.hybrid.marked_sets import MARKED_SETS, boxes
from solvers.hybrid.marked_sets.base import MarkedSet, MarkedSets, yes_counts
from solvers.hybrid.rounds.base import Kind
from solvers.kernels.fronts import fronts_bytes
from solvers.kernels.job_matrix import job_matrix
from solvers.kernels.labels.flow_shop import subset_fronts
from solvers.kernels.subsets import gather, rows_in, spread, subsets_of_size
from solvers.run import Run

_MOST_BOUNDARIES = 10**280


class DecisionMarkedSet(MarkedSet):
    """A value is "yes" or "no", so every threshold that a search uses marks the same items."""

    def __init__(
        self, early: boxes.Fronts, late: boxes.Fronts, firsts: Array, subproblem: Subproblem, run: Run
    ) -> None:
        self._boxes = (early, late, firsts, boxes.running_volumes(early, late, firsts, run.stop))
        self._subproblem, self._run = subproblem, run
        run.check()

    def any_marked(self, threshold: int) -> bool:
        return threshold > 0 and bool(self._boxes[-1][-1] > 0)

    def marked(self, threshold: int) -> int:
        return self._volume if self.any_marked(threshold) else 0

    def is_marked(self, split: Split, threshold: int) -> bool:
        early, late, *_ = self._boxes
        first, front = gather(split.first, self._subproblem.jobs), np.array(split.boundary, dtype=np.int64)
        return threshold > 0 and boxes.coverage(early, late, first, front) > 0

    def draw_marked(self, threshold: int, rng: Random) -> Split:
        first, front = boxes.draw_front(*self._boxes, rng.getrandbits(32))
        return Split(spread(first, self._subproblem.jobs), tuple(front.tolist()))

    def value_counts(self) -> tuple[Array, Array]:
        return yes_counts(self)

    @cached_property
    def _volume(self) -> int:
        coordinates = len(self._subproblem.goal)
        if coordinates < 2:  # Each subset then has one box, so no boxes overlap.
            return int(self._boxes[-1][-1])
        if coordinates == 2:
            return int(boxes.exact_area(*self._boxes))
        seed = Random(repr((self._run.seed, *self._subproblem))).getrandbits(32)
        return max(1, round(boxes.estimated_volume(*self._boxes, seed, self._run.stop)))


@MARKED_SETS.add
class DecisionMarkedSets(MarkedSets):
    def __init__(self, recurrence: Decision, run: Run) -> None:
        sizes = recurrence.dimensions
        if sizes.boundaries > _MOST_BOUNDARIES:
            raise TooLarge(f"{sizes.machines} machines give more than 1e280 fronts, the simulator's limit")
        self.estimated = sizes.machines > 3
        self._jobs, self._run = job_matrix(recurrence.model), run
        self._mirrored = self._jobs[:, ::-1].copy()
        self._whole = recurrence.whole(0)
        self._top = cache(self._fronts)
        self._inner = lru_cache(maxsize=128)(self._fronts)
        self._firsts = cache(subsets_of_size)

    @staticmethod
    def bytes_for(recurrence: Any, n: int) -> int:
        return 3 * fronts_bytes(n, recurrence.model.machines)

    def of(self, subproblem: Subproblem, first: int, kind: Kind) -> DecisionMarkedSet:
        jobs, start, goal = subproblem
        size = jobs.bit_count()
        fronts = self._top if jobs == self._whole.jobs else self._inner
        early = fronts(jobs, False, (0, *start), first)
        # Latest starts only shift with the goal, so those of the top search serve every step of the scan.
        shift = goal[-1] if goal else 0
        offsets, labels = fronts(jobs, True, (*(shift - end for end in goal[::-1]), -INFINITE), size - first)
        late = (offsets, labels[: offsets[-1]] - shift)
        return DecisionMarkedSet(early, late, self._firsts(size, first), subproblem, self._run)

    def _fronts(self, jobs: int, mirrored: bool, start: tuple[int, ...], largest: int) -> boxes.Fronts:
        """Run backward, a flow shop is a flow shop with its machines reversed and its times negated."""
        chosen = rows_in(self._mirrored if mirrored else self._jobs, jobs)
        offsets, labels, _ = subset_fronts(chosen, np.array(start), largest, self._run.stop)
        self._run.check()
        return offsets, labels
