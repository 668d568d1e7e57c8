"""What the simulator knows and the algorithm does not: which items of a search are marked."""

from problems.recurrences import Recurrence
from problems.support.finder import Finder
from solvers.hybrid.marked_sets.base import MarkedSet, MarkedSets
from solvers.run import Run

__all__ = ["MARKED_SETS", "MarkedSet", "MarkedSets", "marked_sets_for"]


MARKED_SETS: Finder[type[MarkedSets]] = Finder(__name__)


def marked_sets_for(recurrence: Recurrence, run: Run) -> type[MarkedSets]:
    return run.load(MARKED_SETS, *recurrence.dimensions.files)
