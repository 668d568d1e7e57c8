"""Suites: TOML files that multiply problems, families, sizes, seeds and solvers into runs."""

import itertools
import logging
import math
import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path

from harness.solve.task import MAX_SEED, Task
from harness.suites.grids.counting import runs_in
from harness.suites.grids.files import from_files, tell_apart
from harness.suites.grids.generated import generated
from harness.suites.grids.keys import GRID_KEYS, SHAPING, Grid, Subject, problems_of, values_of, with_shared
from harness.suites.grids.tasks import enter, solvers_of, tasks_of
from problems.files.settings import read_settings
from problems.plugins.loading import plugins_loaded
from problems.support.errors import InputError, quoted, require_integer, require_known_keys, unknown

MAX_RUNS = 1_000_000
BUILT_IN = Path(__file__).parent


@dataclass(frozen=True)
class Suite:
    name: str
    description: str
    tasks: list[Task]
    files: list[Subject] = field(default_factory=list)
    # A report shows each file's instance under this name, by its digest.
    names: dict[str, str] = field(default_factory=dict)


def built_in_suites() -> dict[str, Path]:
    return {path.stem: path for path in sorted(BUILT_IN.glob("*.toml"))}


def load_suite(name_or_path: str | os.PathLike[str]) -> Suite:
    """Every run of a suite, each once. All of it is checked here, so that no sweep fails late on a typo."""
    known = built_in_suites()
    path = known.get(str(name_or_path), Path(name_or_path))
    if not path.suffix and not os.path.isfile(path):
        raise unknown("suite", str(name_or_path), known)

    @cache
    def warn(text: str) -> None:
        logging.getLogger("qddpas").warning("%s: %s", path, text)

    try:
        settings = read_settings(path)
        require_known_keys(settings, ("name", "description", "plugins", "grid", *GRID_KEYS))
        with plugins_loaded(_plugin_files(settings, path.parent)):
            tasks, files = _every_task(settings, path.parent, warn)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    return Suite(
        str(settings.get("name", path.stem)),
        str(settings.get("description", "")),
        tasks,
        files,
        tell_apart(files, warn),
    )


def _plugin_files(settings: Grid, folder: Path) -> list[Path]:
    names = [] if settings.get("plugins") == [] else values_of(settings, "plugins", [])
    if not all(isinstance(name, str) for name in names):
        raise InputError(f"plugins must list the names of files, not {quoted(names)}")
    return [folder / name for name in names]


def _every_task(
    settings: Grid, folder: Path, warn: Callable[[str], None]
) -> tuple[list[Task], list[Subject]]:
    shared = {key: value for key, value in settings.items() if key in GRID_KEYS}
    own = values_of(settings, "grid", [{}])
    grids = [with_shared(grid, shared) for grid in own]
    tasks: dict[str, Task] = {}
    filed: list[Subject] = []
    runs = 0
    for number, grid in enumerate(grids, 1):
        with _in_grid(number, settings):
            runs += runs_in(grid)
    _require_few(runs)
    for number, grid in enumerate(grids, 1):
        with _in_grid(number, settings):
            solvers = solvers_of(grid)
            if "files" not in grid and not grid.keys() >= {"problems", "sizes"}:
                raise InputError("give 'problems' and 'sizes', or 'files'")
            seeds = [require_integer("a seed", seed, 0, MAX_SEED) for seed in values_of(grid, "seeds", [0])]
            files = list(from_files(grid, folder, seeds, warn))
            filed += files
            _require_few(len(files) * len(seeds) * sum(solver.max_n == math.inf for solver in solvers))
            for task in tasks_of(itertools.chain(generated(grid, seeds, warn), files), solvers):
                enter(task, tasks, warn)
                _require_few(len(tasks))
    _warn_of_unused_keys(shared, own, warn)
    if not tasks:
        warn("the suite has no runs, since every instance is larger than each solver's max_n")
    return list(tasks.values()), filed


@contextmanager
def _in_grid(number: int, settings: Grid) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(f"grid {number}: {error}" if "grid" in settings else str(error)) from None


def _warn_of_unused_keys(shared: Grid, own: list[Grid], warn: Callable[[str], None]) -> None:
    """A key at the top level is in use if any grid takes it."""

    def takes(grid: Grid, key: str) -> bool:
        return "sizes" in grid and (key != "machines" or any(one.has_machines for one in problems_of(grid)))

    for key in SHAPING:
        heirs = [takes({**shared, **grid}, key) for grid in own if key not in grid]
        setters = [takes({**shared, **grid}, key) for grid in own if key in grid]
        if (key in shared and heirs and not any(heirs)) or not all(setters):
            what = "flow shops" if key == "machines" else "instances"
            warn(f"{key!r} is not used, since it shapes only the {what} that 'problems' and 'sizes' generate")


def _require_few(runs: int) -> None:
    if runs > MAX_RUNS:
        raise InputError(f"the suite has {runs:,} runs or more; the limit is {MAX_RUNS:,}")
