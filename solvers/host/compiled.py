"""What every kernel uses: bit tricks, the stop flag, and the width of words."""

from collections.abc import Callable
from typing import Any, cast

import numba
import numpy as np
from numba import extending
from numpy.typing import NDArray

from problems.models import INFINITE
from solvers.host.kernel_cache import borrowing as borrowing
from solvers.host.kernel_cache import inlined as inlined
from solvers.host.kernel_cache import kernel as kernel

Array = NDArray[Any]
# Casts for kernels. A signed constant is compiled for once, and an unsigned index needs no test of its sign.
signed: Callable[[Any], int] = cast(Any, np.int64)
unsigned: Callable[[Any], int] = cast(Any, np.uint64)

# An intrinsic is called without its first parameter, which its own signature cannot say.
intrinsic: Callable[[Any], Any] = extending.intrinsic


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
