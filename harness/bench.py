"""Run what a results folder still lacks of a suite."""

import logging
import os
from collections.abc import Callable
from contextlib import closing
from dataclasses import replace
from pathlib import Path

from harness.solve.result import FAILED
from harness.solve.task import Task
from harness.store.records import Record, Store, locked_store, writing
from harness.store.stale_runs import note_current
from harness.suites.suite import Suite, load_suite
from harness.sweep.dask.cluster import run_on_cluster
from harness.sweep.local import run_locally
from harness.sweep.worker import exit_if_importing_script
from problems.support.errors import InputError, counted, listed, require_integer
from solvers.advice import has_file
from solvers.registry import SOLVERS

MAX_WORKERS = 1024
logger = logging.getLogger("qddpas")

# It is called with the runs done and the runs in all.
Progress = Callable[[int, int], None]


def sweep(
    suite: Suite, store: Store, workers: int, scheduler: str | None, retry: bool, progress: Progress | None
) -> list[Record]:
    """The suite's records, once the store holds them all."""

    def is_done(task: Task) -> bool:
        record = store.records.get(task.id)
        if record is None or not retry:
            return record is not None
        if record["status"] != "unsupported":
            return record["status"] not in FAILED
        # A missing extra may have been installed since, and 0.2.0's `pruned` refused users' own costs.
        is_served_now = task.solver == "pruned" and has_file(task.solver, task.instance)
        return not (SOLVERS[task.solver].requires or is_served_now)

    def with_another_cost(suite: Suite) -> set[str]:
        with writing(store.path.parent):
            return note_current(suite, store.records, store.path.parent)

    changed = with_another_cost(suite)
    suite = replace(suite, tasks=[_revised(task, changed) for task in suite.tasks])
    pending = [task for task in suite.tasks if not is_done(task)]
    if repeated := [task for task in pending if task.revision and task.id not in store.records]:
        logger.warning(
            "the cost of %s has other values than when %s stored, as after a change to a data file; "
            "those runs are made afresh, and reports leave the old ones out",
            listed(dict.fromkeys(task.instance.problem for task in repeated)),
            "1 run was" if len(repeated) == 1 else f"{len(repeated):,} runs were",
        )
    done, report = len(suite.tasks) - len(pending), progress or (lambda done, total: None)
    report(done, len(suite.tasks))
    if pending:
        with closing(
            run_on_cluster(pending, scheduler) if scheduler else run_locally(pending, workers)
        ) as results:
            for count, result in enumerate(results, 1):
                with writing(store.path.parent):
                    store.append(result)
                report(done + count, len(suite.tasks))
    if any(task.instance.definition.plugin for task in pending) and (
        unlike := with_another_cost(suite) & {task.id for task in suite.tasks}
    ):
        logger.warning(
            "in %s a worker saw other values of the cost of %s than this command sees, so reports leave "
            "those out. A data file may have changed or differ there, or a variable was set after the "
            "file that defines the cost was loaded",
            counted(len(unlike), "run"),
            listed(sorted({store.records[key]["problem"] for key in unlike})),
        )
    return [store.records[task.id] for task in suite.tasks]


def _revised(task: Task, changed: set[str]) -> Task:
    """The old record keeps its id, so that it counts again if the change is undone."""
    while task.id in changed:
        task = replace(task, revision=task.revision + 1)
    return task


def checked_workers(workers: int, scheduler: str | None) -> int:
    if scheduler and workers != 1:
        raise InputError("give --workers or --scheduler, not both")
    return require_integer("workers", workers, 1, MAX_WORKERS)


def bench(
    suite: str | os.PathLike[str],
    out: str | os.PathLike[str],
    *,
    workers: int = 1,
    scheduler: str | None = None,
    retry: bool = False,
    progress: Progress | None = None,
) -> Path:
    """Run a suite, and store a record of each run. Runs that are stored already are skipped.

    Workers are spawned processes, so a script must call this under `if __name__ == "__main__":`.

    A suite is a TOML file, in which each combination of a problem, a size, a seed and a solver is one run::

        problems = ["wt", "wc-release"]
        sizes = { from = 6, to = 10, step = 2 }
        seeds = [1, 2]
        solvers = ["dpas", { name = "hybrid", failure = 1e-3, max_n = 8 }]

    It may also have `families`, `machines`, `p_max`, `w_max` and a table of `parameters`, as `generate`
    takes them; `files` to read; `instance_seeds`, to make the instances apart from the runs' seeds;
    `time_limit`, `memory_limit` and `threads`, as `solve` takes them; `plugins` to run; a `name` and a
    `description`. For several `[[grid]]` tables, the keys at the top are defaults.

    Args:
        suite: The path of that file, or a built-in suite: "quick", "circuits" or "reference".
        out: The folder of results.
        workers: The runs at once on this machine.
        scheduler: The address of a Dask cluster to run on instead.
        retry: Repeat the runs that timed out, crashed, were too large or have gained support.
        progress: It is called with the runs done and the runs in all.

    Returns:
        The path of runs.jsonl in that folder, for `load_results`, `figures` and `report`.
    """
    exit_if_importing_script()
    workers, loaded = checked_workers(workers, scheduler), load_suite(suite)
    with locked_store(Path(out)) as store:
        sweep(loaded, store, workers, scheduler, retry, progress)
    return store.path
