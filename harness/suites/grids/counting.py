"""How many runs a grid has, without making any instance."""

import math
from bisect import bisect_right
from typing import Any

from harness.suites.grids.keys import Grid, problems_of, values_of


def runs_in(grid: Grid) -> int:
    """A file counts as one instance, and as none for a solver with a `max_n`, since it is not read yet."""

    def choices(*keys: str) -> int:
        return math.prod(len(values_of(grid, key, [None])) for key in keys)

    sizes, files = values_of(grid, "sizes", []), len(values_of(grid, "files", []))
    problems = (
        sum(choices("machines") if one.has_machines else 1 for one in problems_of(grid)) if sizes else 0
    )
    of_each_size = problems * choices("families", "p_max", "w_max", "instance_seeds")
    limits = [
        entry.get("max_n") if isinstance(entry, dict) else None for entry in values_of(grid, "solvers", [])
    ]
    return choices("seeds") * sum(
        of_each_size * _up_to(most, sizes) + files * (most is None) for most in limits
    )


def _up_to(most: Any, sizes: Any) -> int:
    if not isinstance(most, int):
        return len(sizes)
    if isinstance(sizes, range):
        return bisect_right(sizes, most)
    return sum(isinstance(n, int) and n <= most for n in sizes)
