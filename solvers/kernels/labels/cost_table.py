"""A table of costs changes nothing in a single machine's labels."""

from solvers.kernels.labels.single_machine import extend, jobs_in, predecessors_of, subset_fronts, times_among

__all__ = ["extend", "jobs_in", "subset_fronts", "times_among", "predecessors_of"]
