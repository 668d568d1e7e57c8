"""A partial schedule as a row of numbers, its label, with one file for each form of model."""

from collections.abc import Callable
from typing import NamedTuple

from problems.models import Model
from problems.support.finder import Finder
from solvers.contract import serving
from solvers.host.compiled import Array


class Form(NamedTuple):
    """Each is a kernel that takes the matrix of jobs first, but for `times_among`."""

    # It writes the label that a job makes of one row into another, and is False if the job may not end then.
    extend: Callable[[Array, int, Array, int, int], bool]
    predecessors_of: Callable[[Array, int], int]
    # Of so many numbers in a label, this many at the front are times. The others add up over parts.
    times_among: Callable[[int], int]
    # It gives the rows of a subset, as an instance of their own.
    jobs_in: Callable[[Array, int], Array]
    # This is `fronts.fronts_by` for the form.
    subset_fronts: Callable[..., tuple[Array, Array, int]]


FORMS: Finder[Form] = Finder(__name__)


def labels_of(model: Model) -> Form:
    return serving(FORMS, model.form)
