"""Compiles a kernel, and keeps numba's cache of it fresh. A cache that fails costs only a compilation."""

import hashlib
import logging
import sys
from collections.abc import Callable
from functools import cache
from typing import Any, TypeVar, cast

import numba
from numba import extending

_Function = TypeVar("_Function", bound=Callable[..., Any])


def kernel(function: _Function, **options: Any) -> _Function:
    """Compile without the interpreter lock, so that threads and the limits' watchdog run beside it.

    A kernel that is defined inside a function may call that function's arguments, which must be kernels.
    It is then compiled and cached once for each choice of them.
    """
    given = [cell.cell_contents for cell in function.__closure__ or ()]
    if given:
        names = repr([(callee.py_func.__module__, callee.py_func.__qualname__) for callee in given])
        function.__qualname__ += "_" + hashlib.sha256(names.encode()).hexdigest()[:12]
    compiled: Any = numba.njit(nogil=True, error_model="numpy", **options)(function)
    # numba stamps a cache with the kernel's own file, so add the files of the kernels that it can call.
    callees = [value for value in (*function.__globals__.values(), *given) if extending.is_jitted(value)]
    compiled.source_files = {__file__, function.__code__.co_filename}.union(
        *(getattr(callee, "source_files", ()) for callee in callees)
    )
    try:
        from solvers.host.checked_cache import ForgivingCache

        compiled._cache = ForgivingCache(function, compiled.source_files, _warn_once)
    except (OSError, RuntimeError):  # It has no source file, or no folder for its cache can be written.
        pass
    except (ImportError, AttributeError, TypeError):
        _warn_once(f"qddpas does not know the cache of numba {numba.__version__}")
    return cast(_Function, compiled)


def inlined(function: _Function) -> _Function:
    """A kernel that costs its callers no more than their own lines would, for a step inside a hot loop."""
    return kernel(function, forceinline=True)


def borrowing(function: _Function) -> _Function:
    """A kernel that neither makes nor returns an array, and so need not count references to any.

    The counts are atomic, and in a loop they can cost more than the work.
    """
    # The option is private. Without it, the kernel is only slower.
    is_known = hasattr(getattr(sys.modules.get("numba.core.cpu"), "CPUTargetOptions", None), "_nrt")
    return kernel(function, **{"_nrt": False} if is_known else {})


@cache
def _warn_once(reason: str) -> None:
    logging.getLogger("qddpas").warning(
        "compiled code cannot be cached (%s), so it will be compiled again next time; "
        "NUMBA_CACHE_DIR names another folder for it",
        reason,
    )
