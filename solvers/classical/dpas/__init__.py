"""The one-job recurrences on dense arrays, from the one real start, with no pruning."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from problems.instance import Instance
from problems.recurrences import Dimensions
from problems.support.finder import Finder
from solvers.contract import Outcome
from solvers.run import Run
from solvers.variant import chosen_recurrence

RECURRENCES: Finder[Callable[[Any, Run], Outcome]] = Finder(__name__)


def solve(instance: Instance, run: Run) -> Outcome:
    recurrence, stated = chosen_recurrence(instance, run.options)
    outcome = run.load(RECURRENCES, *recurrence.dimensions.files)(recurrence, run)
    return replace(outcome, options=stated | outcome.options)


def require_states(sizes: Dimensions, entry_bytes: int, run: Run) -> int:
    """The number of states in the table, if they fit in memory."""
    run.require_memory(sizes.n, lambda n: 2**n * sizes.row * entry_bytes)
    return 2**sizes.n * sizes.row
