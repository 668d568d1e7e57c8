"""What happens inside a worker process."""

import ctypes
import gc
import multiprocessing
import os
import pickle
import signal
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from multiprocessing.connection import Connection, wait
from typing import Any, NamedTuple

from harness.solve.result import Result
from harness.solve.task import Task
from harness.store.changed_costs import with_sampled_cost
from problems.plugins.source import PluginError
from solvers.contract import Outcome, Refusal
from solvers.host.memory import process_memory_limit

NAME = "qddpas-worker"
# A worker ends with this status when the script that started it has no `__main__` guard.
UNGUARDED_EXIT = 86
_PR_SET_PDEATHSIG = 1


class Called(NamedTuple):
    value: Any = None
    error: Exception | None = None

    def result(self) -> Any:
        if self.error:
            raise self.error
        return self.value


class Call(NamedTuple):
    """Work that is no run of a sweep, and so has no record for its faults."""

    function: Callable[[], Any]

    def answer(self) -> Called:
        try:
            return Called(self.function())
        except Exception as error:
            return Called(error=error)
        finally:
            _release_memory()


def serve(pipe: Connection) -> None:
    """Say when this process is ready and when it has taken a task, so that a death can be placed."""
    _tie_to_parent()
    # It is a daemon only so that its parent's exit ends it. A solver may start processes of its own.
    multiprocessing.current_process().daemon = False
    with suppress(EOFError, ConnectionError):
        pipe.send("ready")
        while True:
            request = pipe.recv_bytes()
            pipe.send("taken")
            pipe.send(_answer(request))


def exit_if_importing_script() -> None:
    """A new worker imports its parent's script, where a sweep with no guard would wait for its own lock."""
    # Python names a spawned process before that import, and tells it of its parent afterwards.
    if multiprocessing.current_process().name == NAME and multiprocessing.parent_process() is None:
        os._exit(UNGUARDED_EXIT)


def _tie_to_parent() -> None:
    """Leave Ctrl-C to the parent, and end with it, however it ends."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if sys.platform == "linux":  # This works even while a library holds the interpreter lock.
        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)
    threading.Thread(target=_exit_with_parent, daemon=True).start()


def _exit_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        wait([parent.sentinel])
        os._exit(1)


def _answer(request: bytes) -> Result | Outcome | Called:
    """A task that cannot be unpickled here has only an outcome, of which the parent makes the record."""
    try:
        task = pickle.loads(request)
    except Exception as error:
        return Outcome("error", message=f"the worker cannot load this run: {type(error).__name__}: {error}")
    return task.answer() if isinstance(task, Call) else run_task(task)


def run_task(task: Task) -> Result:
    """A fault in a solver costs one record, not the sweep."""
    try:
        result = with_sampled_cost(_within_process(task).run(), task.instance)
    except PluginError as error:
        result = task.record(Outcome("error", message=str(error)))
    except Exception as error:
        result = task.record(Outcome("error", message=f"{type(error).__name__}: {error}"))
    if (result.peak_bytes or 0) > 2**20 or result.peak_bytes is None:
        _release_memory()
    return result


def _within_process(task: Task) -> Task:
    """`ulimit` binds each process alone, and only this one knows how much its libraries leave of it."""
    if task.limits.memory_limit or process_memory_limit() is None:
        return task
    with suppress(Refusal):  # The run records that.
        task.chosen_solver.load()
    return task.within(task.threads, min(filter(None, (task.memory_limit, process_memory_limit()))))


def _release_memory() -> None:
    """Pages that the allocator kept would hide part of the next run's peak."""
    gc.collect()
    if sys.platform == "linux":
        with suppress(AttributeError):  # Only glibc has it.
            ctypes.CDLL(None).malloc_trim(0)
