"""One warm worker process, and the hard limits that hold when a solver ignores its own."""

import multiprocessing
import os
import time
from concurrent.futures import TimeoutError as FutureTimeout
from concurrent.futures import wait
from contextlib import suppress

import psutil
from pebble import ProcessExpired, ProcessPool

from harness.result import Result
from harness.solving import Task
from harness.sweep.worker import run_task, start_worker
from solvers.contract import Outcome
from solvers.memory import human_bytes

# A worker may take this much beyond a run's limits, for imports and compilation, before it is killed.
GRACE_SECONDS = 120.0
GRACE_BYTES = 2**30
_POLL_SECONDS = 0.05


class GuardedWorker:
    """Runs one task at a time. A worker that dies is replaced, and costs the record of its task alone."""

    def __init__(self) -> None:
        # A fork would copy the parent's threads' locks, and its lock on the results.
        context = multiprocessing.get_context("spawn")
        self._pool = ProcessPool(max_workers=1, initializer=start_worker, context=context)
        self._process: psutil.Process | None = None

    def run(self, task: Task) -> Result:
        limits, memory_limit = task.limits, task.memory_limit
        process = self._live_process()
        ceiling = _memory_of(process) + memory_limit + GRACE_BYTES
        began, overgrown = time.monotonic(), False
        future = self._pool.schedule(
            run_task, [task], timeout=limits.time_limit and limits.time_limit + GRACE_SECONDS
        )
        while not wait([future], _POLL_SECONDS).done:
            if not self._pool.active:
                raise RuntimeError("the worker pool has stopped")
            if _memory_of(process) > ceiling:
                overgrown = True
                with suppress(psutil.Error):
                    process.kill()
        try:
            return future.result()
        except FutureTimeout:
            outcome = Outcome(
                "timeout",
                message=f"killed {GRACE_SECONDS:g} s past the time limit of {limits.time_limit:g} s",
            )
        except ProcessExpired as death:
            outcome = Outcome(
                "error", message=f"the worker process was killed or crashed (exit code {death.exitcode})"
            )
            if overgrown:
                outcome = Outcome(
                    "too-large", message=f"killed past the memory limit of {human_bytes(memory_limit)}"
                )
        self._process = None
        return task.record(outcome, time.monotonic() - began)

    def close(self) -> None:
        self._pool.stop()
        # Compiled code does not answer the polite signal with which the pool ends its workers.
        if self._process:
            with suppress(psutil.Error):
                self._process.kill()
        self._pool.join()

    def _live_process(self) -> psutil.Process:
        if self._process is None or not _memory_of(self._process):
            self._process = psutil.Process(self._pool.schedule(os.getpid).result())
        return self._process


def _memory_of(process: psutil.Process) -> int:
    """0 once it has ended."""
    try:
        return int(process.memory_info().rss) if process.is_running() else 0
    except psutil.Error:
        return 0
