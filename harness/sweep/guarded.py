"""One warm worker process, and the hard limits that hold when a solver ignores its own."""

import pickle
import threading
import time
from collections.abc import Callable
from typing import Any

from harness.solve.result import Result
from harness.solve.task import Task
from harness.sweep.child import Child, Ended, Overdue, Overgrown
from harness.sweep.worker import UNGUARDED_EXIT, Call, Called
from problems.support.errors import InputError
from problems.support.units import human_bytes
from solvers.contract import Outcome

# A worker may take this much beyond a run's limits, for imports and compilation, before it is killed.
GRACE_SECONDS = 120.0
GRACE_BYTES = 2**30
# Imports can take minutes when many nodes read them from one network disk.
START_SECONDS = 600.0
_MOST_STARTS = 3
_PYTHON_ERROR_EXIT = 1


class WorkerError(OSError):
    """No worker process can be started."""

    def __str__(self) -> str:
        return f"a worker process cannot start: {self.args[0]}"


class GuardedWorker:
    """Runs one task at a time. A worker that dies is replaced, and costs only the record of a task begun."""

    def __init__(self) -> None:
        self._child: Child | None = None
        self._closed = False
        self._changing = threading.Lock()

    @property
    def memory(self) -> int:
        """The bytes that its process holds."""
        child = self._child
        return child.memory if child else 0

    def run(self, task: Task) -> Result:
        time_limit, memory_limit = task.limits.time_limit, task.memory_limit
        child, idle_bytes = self._hand_over(pickle.dumps(task))
        began = time.monotonic()
        try:
            answer = child.receive(
                time_limit and time_limit + GRACE_SECONDS, idle_bytes + memory_limit + GRACE_BYTES
            )
            if task.plugins and answer.status in ("timeout", "too-large"):
                self._discard()  # A user's code may still be running there, and would slow the next run.
            return task.record(answer) if isinstance(answer, Outcome) else answer
        except Overdue:
            outcome = Outcome(
                "timeout", message=f"killed {GRACE_SECONDS:g} s past the time limit of {time_limit:g} s"
            )
        except Overgrown:
            outcome = Outcome(
                "too-large", message=f"killed past the memory limit of {human_bytes(memory_limit)}"
            )
        except Ended:
            outcome = _crashed(child)
        except BaseException:  # Its answer must not be taken for that of the next task.
            self._discard()
            raise
        self._discard()
        return task.record(outcome, time.monotonic() - began)

    def call(self, function: Callable[[], Any]) -> Called:
        """Any function that can be pickled. It must hold itself to its limits."""
        child, _ = self._hand_over(pickle.dumps(Call(function)))
        try:
            answer = child.receive(None)
        except Ended:
            answer = _crashed(child)
            self._discard()
        except BaseException:
            self._discard()
            raise
        return Called(error=ChildProcessError(answer.message)) if isinstance(answer, Outcome) else answer

    def close(self) -> None:
        """Another thread may call this during a run."""
        with self._changing:
            self._closed = True
        self._discard()

    def _hand_over(self, task: bytes) -> tuple[Child, int]:
        """The process that has taken the task, and the memory that it held before."""
        starts = 0
        while True:
            child, is_new = self._current_child()
            starts += is_new
            try:
                if is_new:
                    child.receive(START_SECONDS)
                idle_bytes = child.memory
                child.send(task)
                child.receive(START_SECONDS)
                return child, idle_bytes
            except (Ended, Overdue) as failure:
                exit_code = child.kill()
                self._discard()
                if is_new:
                    _require_another_start(failure, exit_code, starts)

    def _current_child(self) -> tuple[Child, bool]:
        with self._changing:
            if self._closed:
                raise WorkerError("the sweep has ended")
            if self._child:
                return self._child, False
            try:
                self._child = Child()
            except OSError as error:
                raise WorkerError(error.strerror or str(error)) from None
            return self._child, True

    def _discard(self) -> None:
        with self._changing:
            child, self._child = self._child, None
        if child:
            child.kill()


def _crashed(child: Child) -> Outcome:
    return Outcome("error", message=f"the worker process was killed or crashed (exit code {child.kill()})")


def _require_another_start(failure: Exception, exit_code: int | None, starts: int) -> None:
    """Only a process that was killed may do better next time."""
    if exit_code == UNGUARDED_EXIT:
        raise InputError(
            "each worker imports this script, which then calls qddpas.bench again; "
            'put that call under `if __name__ == "__main__":`'
        ) from None
    if isinstance(failure, Overdue):
        raise WorkerError(f"it gave no answer within {START_SECONDS:g} s") from None
    if exit_code == _PYTHON_ERROR_EXIT:
        raise WorkerError("it stopped with the Python error that it printed") from None
    if starts >= _MOST_STARTS:
        raise WorkerError(
            f"{starts} in a row were killed or crashed (exit code {exit_code}); the machine may lack memory"
        ) from None
