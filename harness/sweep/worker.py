"""What happens inside a worker process."""

import ctypes
import gc
import multiprocessing
import os
import signal
import sys
import threading
from contextlib import suppress
from multiprocessing.connection import wait

from harness.result import Result
from harness.solving import Task
from solvers.contract import Outcome

_PR_SET_PDEATHSIG = 1


def start_worker() -> None:
    """Leave Ctrl-C to the parent, and end with it, however it ends."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if sys.platform == "linux":  # This works even while a library holds the interpreter lock.
        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)
    threading.Thread(target=_exit_with_parent, daemon=True).start()


def _exit_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        wait([parent.sentinel])
        os._exit(1)


def run_task(task: Task) -> Result:
    """A fault in a solver costs one record, not the sweep."""
    try:
        result = task.run()
    except Exception as error:
        result = task.record(Outcome("error", message=f"{type(error).__name__}: {error}"))
    if (result.peak_bytes or 0) > 2**20 or result.peak_bytes is None:
        _release_memory()
    return result


def _release_memory() -> None:
    """Pages that the allocator kept would hide part of the next run's peak."""
    gc.collect()
    with suppress(OSError, AttributeError):
        ctypes.CDLL(None).malloc_trim(0)
