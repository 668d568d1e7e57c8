"""Calls code that never looks at a run's limits, and stops it once one is passed."""

import ctypes
import threading
from collections.abc import Callable
from concurrent.futures import Future, wait
from typing import TypeVar

from solvers.run import Run

_Value = TypeVar("_Value")
_POLL_SECONDS, _STOPPING_SECONDS = 0.005, 0.25


class _Stop(BaseException):
    """It is no Exception, so that the user's own handlers let it pass."""


def within_limits(work: Callable[[], _Value], run: Run) -> _Value:
    """The work has a thread of its own, since a call into a library cannot be broken off.

    Such a call is left behind, and its thread ends once it is back in Python.
    """
    answer: Future[_Value] = Future()

    def call() -> None:
        try:
            answer.set_result(work())
        except BaseException as error:
            if not answer.done():
                answer.set_exception(error)

    thread = threading.Thread(target=call, daemon=True)
    thread.start()
    try:
        while not wait([answer], _POLL_SECONDS).done:
            run.check()
    finally:
        if not answer.done():
            with run.paused():
                ctypes.pythonapi.PyThreadState_SetAsyncExc(
                    ctypes.c_ulong(thread.ident or 0), ctypes.py_object(_Stop)
                )
                thread.join(_STOPPING_SECONDS)
    # A pause takes a last sample, which code that kept the interpreter's lock has denied the watchdog.
    with run.paused():
        run.stop[0] |= run.peak_bytes > run.memory_limit or run.seconds_left == 0
    run.check()
    return answer.result()
