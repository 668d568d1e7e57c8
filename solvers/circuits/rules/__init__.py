"""Each recurrence as a circuit, with one file a recurrence."""

from solvers.circuits.rules.base import Rule
from solvers.circuits.sizes import JobConstants, Sizes
from solvers.dispatch import serving


def rule_for(sizes: Sizes, jobs: JobConstants | None = None) -> Rule:
    """Without the jobs, its circuits can be counted but not built."""
    return serving(__name__, sizes.dimensions.recurrence).RULE(sizes, jobs or JobConstants())
