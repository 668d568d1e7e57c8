"""A partial schedule as a row of numbers, its label, with one file for each form of model.

A file gives these kernels:

- `extend(jobs, job, labels, source, target)` writes the label that a job makes of one row into another, and
  is False if the job may not end then.
- `predecessors_of(jobs, job)` is the set of a job's predecessors.
- `times_among(width)` tells how many of a label's first numbers are times. The others add up over parts.
- `jobs_in(jobs, subset)` gives the rows of a subset, as an instance of their own.
- `subset_fronts` is `fronts.fronts_by` for this form.
"""

from typing import Any

from problems.models import Model
from solvers.dispatch import serving


def labels_of(model: Model) -> Any:
    return serving(__name__, model.form)
