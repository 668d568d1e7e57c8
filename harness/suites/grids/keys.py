"""The keys of a grid, and the values that they list."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from harness.solve.task import MAX_SEED
from problems.instance import Instance
from problems.problem import Problem
from problems.registry import SCHEDULING_PROBLEMS, problem_named
from problems.support.errors import InputError, quoted, require_integer, require_known_keys

Grid = Mapping[str, Any]

LIMITS = ("threads", "time_limit", "memory_limit")
# These say what to generate, beside `problems` and `sizes`.
SHAPING = ("families", "machines", "p_max", "w_max", "parameters", "instance_seeds")
GRID_KEYS = ("problems", "sizes", *SHAPING, "files", "seeds", "solvers", *LIMITS)


class Subject(NamedTuple):
    """An instance, what its records say of its source, and the seeds that it runs with."""

    instance: Instance
    source: dict[str, Any]
    seeds: list[int]


def with_shared(grid: Any, shared: Grid) -> dict[str, Any]:
    if not isinstance(grid, dict):
        raise InputError(f"a grid must be a [[grid]] table, not {quoted(grid)}")
    require_known_keys(grid, GRID_KEYS)
    return {**shared, **grid}


def values_of(table: Grid, key: str, default: list[Any]) -> Any:
    """A list, one value, or whole numbers as {from, to, step}."""
    value = table.get(key, default)
    if isinstance(value, dict) and key in ("sizes", "seeds", "instance_seeds"):
        require_known_keys(value, ("from", "to", "step"), f"key of {key}")
        first = require_integer(f"{key}.from", value.get("from"), 0, MAX_SEED - 1)
        last = require_integer(f"{key}.to", value.get("to"), first, MAX_SEED - 1)
        return range(first, last + 1, require_integer(f"{key}.step", value.get("step", 1), 1))
    if key in table and value == []:
        raise InputError(f"{key} is empty")
    return value if isinstance(value, list) else [value]


def problems_of(grid: Grid) -> list[Problem]:
    names = SCHEDULING_PROBLEMS if grid.get("problems") == "all" else values_of(grid, "problems", [])
    return list(map(problem_named, names))
