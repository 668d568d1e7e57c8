"""A sweep on a Dask cluster. Each Dask thread keeps a guarded worker, so the limits hold there too."""

import uuid
from collections.abc import Generator, Sequence
from contextlib import closing
from dataclasses import replace
from functools import partial

from harness.solve.result import Result
from harness.solve.task import Task
from harness.sweep.dask.client import connected
from harness.sweep.dask.slot import slot
from solvers.contract import Outcome


def run_on_cluster(tasks: Sequence[Task], address: str) -> Generator[Result, None, None]:
    """Results as they finish."""
    run = partial(_run_on_dask_worker, uuid.uuid4().hex)
    try:
        with connected(address) as cluster, closing(cluster.finished(run, tasks, _killed)) as results:
            for task, result in results:
                with cluster.blamed():
                    _require_same_id(task, result)
                yield result
    except ConnectionError as error:
        raise ConnectionError(f"{error}. Stored records are safe; repeat the command to go on") from None


def _run_on_dask_worker(command: str, task: Task) -> Result:
    with slot(command if task.plugins else None) as here:
        # One Dask thread stands for one core, unless the suite sets `threads`.
        result = here.worker.run(task.within(1, here.memory))
    if result.status == "too-large" and here.is_limited_by_dask and not task.limits.memory_limit:
        return replace(result, message=f"{result.message}. Dask's --memory-limit sets this worker's memory")
    return result


def _killed(task: Task) -> Result:
    return task.record(Outcome("error", message="Dask workers were killed repeatedly during this run"))


def _require_same_id(task: Task, result: Result) -> None:
    if result.id != task.id:
        raise ValueError(f"a worker gave run {task.id} the id {result.id}, so its qddpas is not ours")
