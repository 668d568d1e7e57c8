"""The simulator's side of inner searches that err: how often they bring a marked split below a threshold."""

import statistics
from random import Random

from problems.models import INFINITE
from problems.recurrences import Recurrence, Split, Subproblem
from solvers.hybrid.marked_sets import MarkedSet, MarkedSets
from solvers.hybrid.marked_sets.held_values import held_chances, list_of
from solvers.hybrid.plan import Search
from solvers.run import Run


class InnerSuccess:
    """Each split's chance is exact. Where too many are marked, their mean is taken over some drawn ones."""

    def __init__(self, recurrence: Recurrence, marked_sets: MarkedSets, run: Run) -> None:
        self._recurrence, self._marked_sets, self._run = recurrence, marked_sets, run
        self._has_sampled = False

    @property
    def method(self) -> str:
        if self._has_sampled:
            return f"estimated from {self._marked_sets.most_splits} drawn splits where more are marked"
        return "exact"

    def mean(self, top: Search, whole: Subproblem, marked_set: MarkedSet, threshold: int) -> float:
        rng, most = Random(repr((self._run.seed, threshold, *whole))), self._marked_sets.most_splits
        if marked_set.marked(threshold) > most or self._marked_sets.estimated:
            splits, self._has_sampled = [marked_set.draw_marked(threshold, rng) for _ in range(most)], True
        else:
            splits = marked_set.every_marked(threshold, rng)
        chances = self._marked_sets.inner_chances(top, splits, threshold)
        return statistics.fmean(chances or [self.of_split(top, whole, split, threshold) for split in splits])

    def of_split(
        self, top: Search, whole: Subproblem, split: Split, threshold: int, found: tuple[int, ...] = ()
    ) -> float:
        """The chance for one split, given the values that its earlier parts' searches have `found`."""
        self._run.check()
        given, asked = iter(found), []

        def solve(part: Subproblem) -> int:
            asked.append(part)
            return next(given, INFINITE)

        value = self._recurrence.combine(whole, split, solve)
        if len(asked) <= len(found):
            return float(value < threshold)
        search = top.inner[len(found)]
        values, counts = self._marked_sets.of(asked[len(found)], search.first, search.kind).value_counts()
        total = 0.0
        for held, chance in zip(
            values, held_chances(counts, float(search.domain), list_of(search)), strict=True
        ):
            below = self.of_split(top, whole, split, threshold, (*found, int(held)))
            if not below:
                break  # Values come in rising order, and a worse one never helps.
            total += chance * below
        return total
