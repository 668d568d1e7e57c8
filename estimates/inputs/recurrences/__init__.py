"""What the estimates must know of each recurrence, with one file a recurrence."""

from collections.abc import Callable
from typing import NamedTuple

from problems.recurrences import Dimensions
from problems.support.finder import Finder
from solvers.circuits.costing import Sizes
from solvers.contract import serving
from solvers.hybrid.options import PlanOptions


class Figures(NamedTuple):
    """The times come from `python -m benchmarks.tables.operations`, as docs/benchmarks.md explains."""

    # This is one operation of `dpas`, on one core.
    operation_seconds: float
    # This is the same for the tables of first, middle and last blocks.
    table_operation_seconds: tuple[float, float, float]
    # A printed recurrence gives the base-10 logarithms of its reference curves.
    curves: Callable[[str, Sizes, PlanOptions], dict[str, float]] = lambda *given: {}


FIGURES: Finder[Figures] = Finder(__name__)


def figures_for(sizes: Dimensions) -> Figures:
    return serving(FIGURES, *sizes.files)
