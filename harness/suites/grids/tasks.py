"""The runs of a grid, and what becomes of two that are the same run under other limits."""

import itertools
import math
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from typing import Any, NamedTuple

from harness.solve.task import Limits, Task
from harness.suites.grids.keys import LIMITS, Grid, Subject, values_of
from problems.plugins.functions import UserFunction
from problems.recurrences import recurrence_named
from problems.support.errors import InputError, quoted, require_integer, require_known_keys
from solvers.host.memory import default_memory_limit
from solvers.registry import solver_named

DEFAULT_TIME_LIMIT = 600.0


class SolverEntry(NamedTuple):
    name: str
    options: dict[str, Any]
    limits: Limits
    max_n: float


def solvers_of(grid: Grid) -> list[SolverEntry]:
    if "solvers" not in grid:
        raise InputError("'solvers' is missing")
    return [_solver(entry, grid) for entry in values_of(grid, "solvers", [])]


def _solver(entry: Any, grid: Grid) -> SolverEntry:
    given = dict(entry) if isinstance(entry, dict) else {"name": entry}
    if "name" not in given:
        raise InputError(f"the solver {quoted(entry)} has no 'name'")
    solver = solver_named(given.pop("name"))
    limits = {"time_limit": DEFAULT_TIME_LIMIT, **{key: grid[key] for key in LIMITS if key in grid}}
    limits |= {key: given.pop(key) for key in LIMITS if key in given}
    max_n = require_integer("max_n", given.pop("max_n"), 1) if "max_n" in given else math.inf
    defaults = solver.checked_options({})
    require_known_keys(given, (*defaults, *solver.optional, "max_n", *LIMITS), f"key of {solver.name}")
    return SolverEntry(solver.name, solver.checked_options(given), Limits.checked(**limits), max_n)


def tasks_of(subjects: Iterable[Subject], solvers: list[SolverEntry]) -> Iterator[Task]:
    for instance, source, seeds in subjects:
        for (solver, options, limits, max_n), seed in itertools.product(solvers, seeds):
            if (
                "epsilon" in options
                and not recurrence_named(instance.definition.recurrence).has_approximation
            ):
                raise InputError(f"epsilon is for flow shops, but {instance.name} is {instance.problem}")
            if instance.n <= max_n:
                solver_named(solver).require_fit(options, instance.n)
                _require_files(instance.definition.plugin, solver_named(solver).plugin)
                yield Task(instance, solver, options, seed, limits, source)


def _require_files(*plugins: UserFunction | None) -> None:
    for plugin in plugins:
        if plugin and not plugin.is_in_a_file:
            raise plugin.fault(
                f"workers cannot run the {plugin.role}, since it stands in no file; move it into one, and "
                "name that under plugins"
            )


def enter(task: Task, tasks: dict[str, Task], warn: Callable[[str], None]) -> None:
    """Other threads make another run. Other limits do not, so the one run gets the larger."""
    if task.id in tasks and tasks[task.id].limits.threads != task.limits.threads:
        task = replace(task, threads_in_id=True)
    earlier = tasks.setdefault(task.id, task)
    if earlier.limits == task.limits:
        return
    for key in ("time_limit", "memory_limit"):
        given = [getattr(one.limits, key) for one in (earlier, task)]
        if given[0] != given[1]:
            # A suite always has a time limit, so only that of memory may be unset.
            larger = max(given, key=lambda limit: limit or default_memory_limit())
            earlier = tasks[task.id] = replace(earlier, limits=replace(earlier.limits, **{key: larger}))
            warn(
                f"some runs of {task.solver} are listed twice, with another {key}; each runs once, "
                "with the larger"
            )
