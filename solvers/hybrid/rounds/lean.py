"""The lean variant's top search: one uniform draw, and then a fixed list of rounds."""

from dataclasses import dataclass
from functools import cached_property

from solvers.hybrid.rounds.list_calibration import cheapest_list
from solvers.hybrid.rounds.tuned import INNER_SUCCESS, FixedList


@dataclass(frozen=True)
class FixedAmplification(FixedList):
    """As in `Amplification`, the optimum is as rare as one item among N/p²."""

    amplifies_inner_errors = True

    @cached_property
    def each(self) -> tuple[int, ...]:
        iterations = cheapest_list(self.domain / INNER_SUCCESS**2, self.kind, self.log_failure)
        return iterations if self.first_draws else (0, *iterations)

    @property
    def first_draws(self) -> int:
        """An existence search ends at its first schedule, so its uniform draw is a round like the others."""
        return int(self.kind == "minimum")
