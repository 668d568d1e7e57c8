"""What the simulator knows and the algorithm does not: which items of a search are marked."""

from problems.recurrences import Recurrence
from solvers.hybrid.marked_sets.base import MarkedSet, MarkedSets
from solvers.run import Run

__all__ = ["MarkedSet", "MarkedSets", "marked_sets_for"]


def marked_sets_for(recurrence: Recurrence, run: Run) -> type[MarkedSets]:
    return run.load(__name__, *recurrence.dimensions.files).MARKED_SETS
