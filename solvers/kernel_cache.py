"""Compiles a kernel, and keeps numba's cache of it fresh."""

import os
from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeVar, cast

import numba
from numba import extending

_Function = TypeVar("_Function", bound=Callable[..., Any])


def kernel(function: _Function) -> _Function:
    """Compile without the interpreter lock, so that threads and the limits' watchdog run beside it."""
    try:
        compiled = numba.njit(cache=True, nogil=True, error_model="numpy")(function)
    except RuntimeError:  # Neither the install folder nor the user's cache can be written.
        return cast(_Function, numba.njit(nogil=True, error_model="numpy")(function))
    _watch_callees(compiled, function)
    return cast(_Function, compiled)


def _watch_callees(compiled: Any, function: Callable[..., Any]) -> None:
    """numba stamps a cache with the kernel's own file; add the files of the kernels that it can call."""
    callees = [value for value in function.__globals__.values() if extending.is_jitted(value)]
    compiled.source_files = {function.__code__.co_filename}.union(
        *(getattr(callee, "source_files", ()) for callee in callees)
    )
    with suppress(AttributeError, OSError):
        stamps = (os.stat(path) for path in sorted(compiled.source_files))
        compiled._cache._cache_file._source_stamp = tuple((stamp.st_mtime, stamp.st_size) for stamp in stamps)
