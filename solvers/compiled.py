"""How kernels are compiled, and the arrays that they take."""

import os
from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba import extending
from numpy.typing import NDArray

from problems.models import INFINITE, Model
from solvers.contract import TooLarge

Array = NDArray[Any]
_Function = TypeVar("_Function", bound=Callable[..., Any])

# These are the columns of `job_matrix` on a single machine.
P, SLOPE, FINE, DUE, RELEASE, DEADLINE, PREDECESSORS = range(7)
MAX_MASK_JOBS = 62

# An intrinsic is called without its first parameter, which its own signature cannot say.
intrinsic: Callable[[Any], Any] = extending.intrinsic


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


@intrinsic
def _load_flag(context: Any, flag: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        array = context.make_array(signature.args[0])(context, builder, arguments[0])
        return builder.load_atomic(array.data, "monotonic", 1)

    return numba.uint8(flag), generate


@intrinsic
def _count_ones(context: Any, bits: Any) -> Any:
    return numba.int64(numba.int64), lambda context, builder, signature, arguments: builder.ctpop(
        arguments[0]
    )


@kernel
def stopped(stop: Array) -> bool:
    """Whether `Run.stop` is set. The load is atomic, so the compiler cannot lift it out of a loop."""
    return _load_flag(stop) != 0


@kernel
def popcount(bits: int) -> int:
    return _count_ones(bits)


@kernel
def lowest_bit(bits: int) -> int:
    return popcount((bits & -bits) - 1)


@kernel
def next_subset(bits: int) -> int:
    """The next larger mask with as many bits set (Gosper's rule). `bits` must not be 0."""
    carried = bits + (bits & -bits)
    return carried | ((bits ^ carried) >> (lowest_bit(bits) + 2))


def narrowest_word(largest: int) -> tuple[Any, int]:
    """The narrowest integer type for entries up to `largest`, and the value that is infinity in it."""
    return (np.int32, 2**30 - 1) if largest < 2**30 - 1 else (np.int64, INFINITE)


def job_matrix(model: Model) -> Array:
    """One row a job: the columns named above on a single machine, its times in a flow shop."""
    if model.n > MAX_MASK_JOBS:
        raise TooLarge(f"{model.n} jobs do not fit a 64-bit set; at most n = {MAX_MASK_JOBS} would")
    return np.array(model.rows, dtype=np.int64)
