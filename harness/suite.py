"""Suites: TOML files that multiply problems, families, sizes, seeds and solvers into runs."""

import inspect
import itertools
import math
import os
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from generators.registry import DEFAULT_P_MAX, DEFAULT_W_MAX, families_of, generate
from harness.solving import MAX_SEED, Limits, Task
from problems.errors import InputError, quoted, require_integer, require_known_keys, unknown
from problems.files.reading import read
from problems.files.settings import read_settings
from problems.instance import Instance
from problems.plugins.functions import UserFunction
from problems.plugins.loading import plugins_loaded
from problems.recurrences import recurrence_named
from problems.registry import SCHEDULING_PROBLEMS, problem_named
from solvers.hybrid.options import PlanOptions
from solvers.registry import solver_named

MAX_RUNS = 1_000_000
DEFAULT_TIME_LIMIT = 600.0
BUILT_IN = Path(__file__).parent / "suites"

_LIMITS = ("threads", "time_limit", "memory_limit")
_GENERATED = ("problems", "families", "sizes", "machines", "p_max", "w_max", "parameters", "instance_seeds")
_FROM_FILES = ("files", "seeds")
_GRID_KEYS = (*_GENERATED, *_FROM_FILES, "solvers", *_LIMITS)
_FILE_KEYS = tuple(inspect.signature(read).parameters)


@dataclass(frozen=True)
class Suite:
    name: str
    description: str
    tasks: list[Task]


def built_in_suites() -> dict[str, Path]:
    return {path.stem: path for path in sorted(BUILT_IN.glob("*.toml"))}


def load_suite(name_or_path: str | os.PathLike[str]) -> Suite:
    """Every run of a suite, each once. All of it is checked here, so that no sweep fails late on a typo."""
    known = built_in_suites()
    path = known.get(str(name_or_path), Path(name_or_path))
    if not path.suffix and not os.path.isfile(path):
        raise unknown("suite", str(name_or_path), known)
    try:
        settings = read_settings(path)
        require_known_keys(settings, ("name", "description", "plugins", "grid", *_GRID_KEYS))
        with plugins_loaded(_plugin_files(settings, path.parent)):
            tasks = _every_task(settings, path.parent)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    return Suite(str(settings.get("name", path.stem)), str(settings.get("description", "")), tasks)


def _plugin_files(settings: Mapping[str, Any], folder: Path) -> list[Path]:
    names = [] if settings.get("plugins") == [] else _listed(settings, "plugins", [])
    if not all(isinstance(name, str) for name in names):
        raise InputError(f"plugins must list the names of files, not {quoted(names)}")
    return [folder / name for name in names]


def _every_task(settings: Mapping[str, Any], folder: Path) -> list[Task]:
    shared = {key: value for key, value in settings.items() if key in _GRID_KEYS}
    grids = [_with_shared(grid, shared) for grid in _listed(settings, "grid", [{}])]
    _require_few(sum(map(_least_runs, grids)))
    tasks: dict[str, Task] = {}
    for number, grid in enumerate(grids, 1):
        try:
            for task in _tasks(grid, folder):
                tasks.setdefault(task.id, task)
                _require_few(len(tasks))
        except InputError as error:
            raise InputError(f"grid {number}: {error}" if "grid" in settings else str(error)) from None
    return list(tasks.values())


def _require_few(runs: int) -> None:
    if runs > MAX_RUNS:
        raise InputError(f"the suite has {runs:,} runs or more; the limit is {MAX_RUNS:,}")


def _with_shared(grid: Any, shared: Mapping[str, Any]) -> dict[str, Any]:
    if not isinstance(grid, dict):
        raise InputError(f"a grid must be a [[grid]] table, not {quoted(grid)}")
    require_known_keys(grid, _GRID_KEYS)
    return {**shared, **grid}


def _listed(table: Mapping[str, Any], key: str, default: list[Any]) -> Any:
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


def _least_runs(grid: Mapping[str, Any]) -> int:
    def choices(*keys: str) -> int:
        return math.prod(len(_listed(grid, key, [None])) for key in keys)

    generated = choices("problems", "families", "sizes", "p_max", "w_max", "instance_seeds") * (
        "sizes" in grid
    )
    return choices("solvers", "seeds") * (generated + len(_listed(grid, "files", [])))


def _tasks(grid: Mapping[str, Any], folder: Path) -> Iterator[Task]:
    if "solvers" not in grid:
        raise InputError("'solvers' is missing")
    if "files" not in grid and not grid.keys() >= {"problems", "sizes"}:
        raise InputError("give 'problems' and 'sizes', or 'files'")
    solvers = [_solver(entry, grid) for entry in _listed(grid, "solvers", [])]
    seeds = [require_integer("a seed", seed, 0, MAX_SEED) for seed in _listed(grid, "seeds", [0])]
    for instance, source, run_seeds in itertools.chain(
        _generated(grid, seeds), _from_files(grid, folder, seeds)
    ):
        for (solver, options, limits, max_n), seed in itertools.product(solvers, run_seeds):
            if (
                "epsilon" in options
                and not recurrence_named(instance.definition.recurrence).has_approximation
            ):
                raise InputError(f"epsilon is for flow shops, but {instance.name} is {instance.problem}")
            if instance.n <= max_n:
                PlanOptions.among(options).require_fit(instance.n)
                _require_files(instance.definition.plugin, solver_named(solver).plugin)
                yield Task(instance, solver, options, seed, limits, source)


def _require_files(*plugins: UserFunction | None) -> None:
    for plugin in plugins:
        if plugin and not plugin.is_in_a_file:
            raise plugin.fault(
                f"workers cannot run the {plugin.role}, since it stands in no file; move it into one, and "
                "name that under plugins"
            )


def _solver(entry: Any, grid: Mapping[str, Any]) -> tuple[str, dict[str, Any], Limits, float]:
    given = dict(entry) if isinstance(entry, dict) else {"name": entry}
    if "name" not in given:
        raise InputError(f"the solver {quoted(entry)} has no 'name'")
    solver = solver_named(given.pop("name"))
    limits = {"time_limit": DEFAULT_TIME_LIMIT, **{key: grid[key] for key in _LIMITS if key in grid}}
    limits |= {key: given.pop(key) for key in _LIMITS if key in given}
    max_n = require_integer("max_n", given.pop("max_n"), 1) if "max_n" in given else math.inf
    defaults = solver.checked_options({})
    require_known_keys(given, (*defaults, *solver.optional, "max_n", *_LIMITS), f"key of {solver.name}")
    return solver.name, solver.checked_options(given), Limits.checked(**limits), max_n


_Source = tuple[Instance, dict[str, Any], list[int]]


def _generated(grid: Mapping[str, Any], seeds: list[int]) -> Iterator[_Source]:
    """A seed makes the instance and drives the run, unless `instance_seeds` makes the instances."""
    if "sizes" not in grid:
        return
    parameters = grid.get("parameters", {})
    if not isinstance(parameters, dict):
        raise InputError(f"parameters must be a table, not {quoted(parameters)}")
    names = list(SCHEDULING_PROBLEMS) if grid.get("problems") == "all" else _listed(grid, "problems", [None])
    problems = [problem_named(name) for name in names]
    known = {key for one in problems for family in families_of(one).values() for key in family.parameters}
    require_known_keys(parameters, sorted(known), "parameter")
    for n, problem, family, p_max, w_max, seed in itertools.product(
        _listed(grid, "sizes", []),
        problems,
        map(str, _listed(grid, "families", ["random"])),
        _listed(grid, "p_max", [DEFAULT_P_MAX]),
        _listed(grid, "w_max", [DEFAULT_W_MAX]),
        _listed(grid, "instance_seeds", seeds),
    ):
        chosen = families_of(problem).get(family)
        own = {key: value for key, value in parameters.items() if chosen and key in chosen.parameters}
        if chosen and chosen.plugin:
            source = {"family": family, "seed": seed}
            yield (
                generate(problem.name, n, family, seed),
                source,
                seeds if "instance_seeds" in grid else [seed],
            )
            continue
        for machines in _listed(grid, "machines", [None]) if problem.has_machines else [None]:
            instance = generate(
                problem.name, n, family, seed, machines=machines, p_max=p_max, w_max=w_max, **own
            )
            source = {"family": family, "seed": seed, "p_max": p_max, "w_max": w_max}
            yield (
                instance,
                source | ({"parameters": own} if own else {}),
                seeds if "instance_seeds" in grid else [seed],
            )


def _from_files(grid: Mapping[str, Any], folder: Path, seeds: list[int]) -> Iterator[_Source]:
    for entry in _listed(grid, "files", []):
        options = dict(entry) if isinstance(entry, dict) else {"path": entry}
        require_known_keys(options, _FILE_KEYS, "key of a file")
        name = options.pop("path", None)
        if not isinstance(name, str):
            raise InputError(f"a file needs a 'path' as text, not {quoted(entry)}")
        for instance in read(folder / name, **options):
            yield instance, {"file": Path(name).name}, seeds
