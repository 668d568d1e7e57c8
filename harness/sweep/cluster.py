"""A sweep on a Dask cluster. Each Dask thread keeps a guarded worker, so the limits hold there too."""

import logging
import multiprocessing
import threading
from collections.abc import Generator, Sequence
from itertools import islice
from typing import Any

from harness.result import Result
from harness.solving import Task
from harness.sweep.guarded import GuardedWorker
from problems.errors import InputError, quoted
from solvers.contract import Outcome
from solvers.memory import default_memory_limit

_CONNECT_SECONDS = 10
# The scheduler holds this many runs at once. The rest wait here, so that a long suite does not swamp it.
_WINDOW = 2000
_thread = threading.local()


def _run_on_dask_worker(task: Task) -> Result:
    from distributed import get_worker

    host = get_worker()
    if not hasattr(_thread, "worker"):
        # Under a nanny the Dask worker is a daemon, which may not have children. Ours end with their parent.
        multiprocessing.current_process().daemon = False
        _thread.worker = GuardedWorker()
    slots = host.state.nthreads
    memory = min(default_memory_limit(), host.memory_manager.memory_limit or default_memory_limit()) // slots
    # One Dask thread stands for one core, unless the suite sets `threads`.
    return _thread.worker.run(task.within(1, memory))


def run_on_cluster(tasks: Sequence[Task], address: str) -> Generator[Result, None, None]:
    """Results as they finish. Dask runs a lost worker's tasks again elsewhere."""
    try:
        from distributed import Client, KilledWorker, as_completed
    except ImportError:
        raise InputError("--scheduler needs Dask; in a qddpas clone, run: pip install '.[cluster]'") from None
    try:
        client = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"no Dask scheduler answers at {quoted(address)}: {error}") from None
    with client:
        if not client.nthreads():
            logging.getLogger("qddpas").warning("the scheduler has no workers yet; waiting for one")
        waiting, running = iter(tasks), as_completed(loop=client.loop)
        task_of: dict[Any, Task] = {}

        def submit(count: int) -> None:
            for task in islice(waiting, count):
                future = client.submit(_run_on_dask_worker, task, pure=False)
                task_of[future.key] = task
                running.add(future)

        submit(_WINDOW)
        for future in running:
            task = task_of.pop(future.key)
            try:
                result = future.result()
            except KilledWorker:
                result = task.record(
                    Outcome("error", message="Dask workers were killed repeatedly during this run")
                )
            except Exception as error:
                raise ConnectionError(
                    f"the cluster failed ({type(error).__name__}: {error}). "
                    "Stored records are safe; repeat the command to go on"
                ) from None
            yield result
            future.release()
            submit(1)
