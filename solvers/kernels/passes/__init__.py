"""DPAS with one word a set, run from either end, with one file for each recurrence that allows it."""

from problems.recurrences import Recurrence
from problems.support.finder import Finder
from solvers.kernels.passes.base import Pass, Passes
from solvers.run import Run

__all__ = ["PASSES", "Pass", "Passes", "passes_for"]


PASSES: Finder[type[Passes]] = Finder(
    __name__, "this problem's recurrence keeps more than one number for each set"
)


def passes_for(recurrence: Recurrence, run: Run) -> Passes:
    return run.load(PASSES, recurrence.dimensions.recurrence)(recurrence)
