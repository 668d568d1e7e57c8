"""On a Dask worker: each thread's guarded process, which ends once nobody waits for its work."""

import multiprocessing
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import partial
from importlib import metadata
from typing import Any, NamedTuple

import psutil

from harness.sweep.guarded import GuardedWorker, WorkerError
from harness.sweep.worker import Called
from solvers.host.memory import shared_memory_limit, with_headroom

_POLL_SECONDS = 0.1
# A guarded worker holds about this much in libraries and compiled code before its run allocates anything.
_IDLE_BYTES = 2**28


class Slot(NamedTuple):
    """One Dask thread's part of its machine."""

    worker: GuardedWorker
    memory: int
    is_limited_by_dask: bool


@dataclass
class _Warm:
    worker: GuardedWorker = field(default_factory=GuardedWorker)
    # Users' code has run there for this command.
    used_by: str | None = None


_warm_by_thread: dict[int, _Warm] = {}


@contextmanager
def slot(own_code_of: str | None = None) -> Iterator[Slot]:
    """For use inside a Dask task.

    Work that runs a user's code names its command, since that code may have kept an earlier command's data.
    """
    from distributed import Reschedule, get_worker

    host, thread = get_worker(), threading.get_ident()
    # Under a nanny the Dask worker is a daemon, which may not have children. Ours end with their parent.
    multiprocessing.current_process().daemon = False
    warm = _warm_by_thread.setdefault(thread, _Warm())
    if own_code_of and warm.used_by not in (None, own_code_of):
        warm.worker.close()
        warm = _warm_by_thread[thread] = _Warm()
    warm.used_by = own_code_of or warm.used_by
    try:
        slots, dask_limit = host.state.nthreads, host.memory_manager.memory_limit
        is_abandoned = _abandonment(host)
        is_abandoned()
    except AttributeError as error:
        # Dask has no public way to these, so pyproject.toml bounds its version.
        raise OSError(
            f"qddpas cannot work with distributed {metadata.version('distributed')} ({error}); in a qddpas "
            "clone, run: pip install '.[cluster]'"
        ) from None
    # What the other threads' runs hold now is part of what they all share.
    memory = shared_memory_limit(sum(one.worker.memory for one in list(_warm_by_thread.values())))
    by_dask = _left_for_runs(dask_limit, slots) or memory
    try:
        with _closed_if_abandoned(warm.worker, is_abandoned) as abandoned:
            yield Slot(warm.worker, min(memory, by_dask) // slots, by_dask < memory)
    except WorkerError as error:
        if not abandoned.is_set():
            raise OSError(f"on {host.address}, {error}") from None
    if abandoned.is_set():
        del _warm_by_thread[thread]
        raise Reschedule  # Should the task be wanted again after all, it has no answer yet.


def call_in_slot(function: Callable[[Any, int], Any], item: Any) -> Called:
    with slot() as here:
        return here.worker.call(partial(function, item, here.memory))


def _abandonment(host: Any) -> Callable[[], bool]:
    """Dask cannot stop a running task. It only marks it, once its client lets it go or is gone itself."""
    task = host.state.tasks[host.get_current_task()]
    return lambda: task.state == "cancelled" or host.status.name in ("closing", "closed", "failed")


@contextmanager
def _closed_if_abandoned(
    worker: GuardedWorker, is_abandoned: Callable[[], bool]
) -> Iterator[threading.Event]:
    done, abandoned = threading.Event(), threading.Event()

    def watch() -> None:
        while not done.wait(_POLL_SECONDS):
            if is_abandoned():
                abandoned.set()
                worker.close()
                return

    watcher = threading.Thread(target=watch, daemon=True)
    watcher.start()
    try:
        yield abandoned
    finally:
        done.set()
        watcher.join()


def _left_for_runs(dask_limit: int | None, slots: int) -> int | None:
    """Dask's limit is for the whole worker, and a batch system kills a job that passes it."""
    if not dask_limit:
        return None
    held = psutil.Process().memory_info().rss + slots * _IDLE_BYTES
    return with_headroom(max(dask_limit - held, dask_limit // 4))
