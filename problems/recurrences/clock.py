"""What the clock recurrences share. They are our own constructions, and not the paper's.

The state after a set of jobs is one whole number, its clock, and a smaller one is never worse. So a
subproblem's value is the least clock after its jobs, and its parts compose with no boundary state. The start
begins with the clock, and a goal, if there is one, is the greatest clock that counts.
"""

from abc import abstractmethod
from random import Random

from problems.models import INFINITE
from problems.recurrences.base import Dimensions, Recurrence, Solve, Split, Subproblem


class Clock(Recurrence):
    scans_objective = True
    is_printed = False
    family = "clock"

    @staticmethod
    def start_shape(sizes: Dimensions) -> tuple[int, ...]:
        return (sizes.span,)

    @abstractmethod
    def start_after(self, subproblem: Subproblem, first: int, clock: int) -> tuple[int, ...]:
        """The start of the second part, once the jobs `first` have brought the clock to this."""

    def some_boundary(self, subproblem: Subproblem, first: int, rng: Random) -> tuple[int, ...]:
        return ()

    def combine(self, subproblem: Subproblem, split: Split, solve: Solve) -> int:
        if self.breaks_an_arc(subproblem, split):
            return INFINITE
        clock = solve(subproblem._replace(jobs=split.first))
        if clock >= INFINITE:
            return INFINITE
        start = self.start_after(subproblem, split.first, clock)
        return solve(Subproblem(subproblem.jobs ^ split.first, start, subproblem.goal))
