"""The size of DPAS's table, whatever the recurrence."""

from problems.recurrences import Dimensions
from solvers.run import Run


def require_states(sizes: Dimensions, entry_bytes: int, run: Run) -> int:
    """The number of states, if they fit in memory."""
    run.require_memory(sizes.n, lambda n: 2**n * sizes.row * entry_bytes)
    return 2**sizes.n * sizes.row
