"""Eight doubles that a kernel handles as one value, where the compiler would not find the vector itself.

LLVM turns each operation into whatever instructions the processor has.
"""

from typing import Any

import numba
from llvmlite import ir
from numba import extending
from numba.core import cgutils

from solvers.host.compiled import intrinsic

LANES = 8
_VECTOR = ir.VectorType(ir.DoubleType(), LANES)


class _LanesType(numba.types.Type):
    def __init__(self) -> None:
        super().__init__("lanes")


_lanes = _LanesType()


@extending.register_model(_LanesType)
class _LanesModel(extending.models.PrimitiveModel):
    def __init__(self, manager: Any, kind: Any) -> None:
        super().__init__(manager, kind, _VECTOR)


def _address(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    kind = signature.args[0]
    array = context.make_array(kind)(context, builder, arguments[0])
    entry = cgutils.get_item_pointer(context, builder, kind, array, arguments[1:3])
    return builder.bitcast(entry, _VECTOR.as_pointer())


@intrinsic
def load(context: Any, table: Any, row: Any, column: Any) -> Any:
    """The entries of a row from this column on. As everywhere in a kernel, no bound is checked."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.load(_address(context, builder, signature, arguments), align=8)

    return _lanes(table, numba.int64, numba.int64), generate


@intrinsic
def store(context: Any, table: Any, row: Any, column: Any, values: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        builder.store(arguments[3], _address(context, builder, signature, arguments), align=8)

    return numba.void(table, numba.int64, numba.int64, _lanes), generate


@intrinsic
def spread(context: Any, value: Any) -> Any:
    """The same number in every lane."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        first = builder.insert_element(_VECTOR(ir.Undefined), arguments[0], ir.IntType(32)(0))
        return builder.shuffle_vector(first, first, ir.VectorType(ir.IntType(32), LANES)(None))

    return _lanes(numba.float64), generate


@intrinsic
def add(context: Any, one: Any, other: Any) -> Any:
    return _lanes(_lanes, _lanes), lambda context, builder, signature, arguments: builder.fadd(*arguments)


def _choosing(comparison: str) -> Any:
    @intrinsic
    def choose(context: Any, one: Any, other: Any, then: Any, otherwise: Any) -> Any:
        def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
            return builder.select(builder.fcmp_ordered(comparison, *arguments[:2]), *arguments[2:])

        return _lanes(_lanes, _lanes, _lanes, _lanes), generate

    return choose


# In each lane, these give `then` where `one` compares so with `other`, and else `otherwise`.
if_less, if_equal = _choosing("<"), _choosing("==")
