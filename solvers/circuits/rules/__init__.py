"""Each recurrence as a circuit, with one file a recurrence."""

from problems.support.finder import Finder
from solvers.circuits.rules.base import Rule
from solvers.circuits.sizes import JobConstants, Sizes
from solvers.contract import serving

RULES: Finder[type[Rule]] = Finder(__name__)


def rule_for(sizes: Sizes, jobs: JobConstants | None = None) -> Rule:
    """Without the jobs, its circuits can be counted but not built."""
    return serving(RULES, sizes.dimensions.recurrence)(sizes, jobs or JobConstants())
