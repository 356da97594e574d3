"""A vector of 32 int16 lanes for numba kernels, the integer sibling of `eqnet.kernels.simd`.

Any argument may be a plain number, which fills every lane. Sums wrap. Nothing checks bounds.
"""

from collections.abc import Callable
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, models, register_model
from numpy.typing import NDArray

from eqnet.kernels.jit import inline
from eqnet.kernels.simd import align_stack

LANES = 32
Shorts = NDArray[np.int16]
Vec = Any  # for annotations: a vector exists only inside compiled code

_SHORTS = ir.VectorType(ir.IntType(16), LANES)
_ZERO = _SHORTS(None)


class _ShortsType(types.Type):
    def __init__(self) -> None:
        super().__init__(name="Shorts")


@register_model(_ShortsType)
class _ShortsModel(models.PrimitiveModel):
    def __init__(self, manager: Any, kind: Any) -> None:
        super().__init__(manager, kind, _SHORTS)


_vec = _ShortsType()


@inline
def aligned(count: int) -> Shorts:
    """`count` zeros that start on a cache line."""
    spare = np.zeros(count + LANES, np.int16)
    start = (-np.int64(spare.ctypes.data) % 64) // 2
    return spare[start : start + count]


def _as_vector(context: Any, builder: Any, value: Any, kind: Any) -> Any:
    align_stack(builder)
    if kind == _vec:
        return value
    number = context.cast(builder, value, kind, types.int16)
    first = builder.insert_element(_SHORTS(ir.Undefined), number, ir.IntType(32)(0))
    return builder.shuffle_vector(first, first, ir.VectorType(ir.IntType(32), LANES)(None))


def _lanewise(emit: Callable[..., Any], result: Any = _vec) -> Any:
    def codegen(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        pairs = zip(values, signature.args, strict=True)
        return emit(builder, *(_as_vector(context, builder, *pair) for pair in pairs))

    typers = {
        1: lambda _, a: (result(a), codegen),
        2: lambda _, a, b: (result(a, b), codegen),
        4: lambda _, a, b, c, d: (result(a, b, c, d), codegen),
    }
    return intrinsic(typers[emit.__code__.co_argcount - 1])


def _address(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    start = context.make_array(signature.args[0])(context, builder, values[0]).data
    offset = context.cast(builder, values[1], signature.args[1], types.intp)
    return builder.bitcast(builder.gep(start, [offset]), _SHORTS.as_pointer())


@intrinsic
def load(_: Any, array: Any, index: Any) -> Any:
    """load(array, index): the 32 numbers from position `index` of an int16 array."""

    def codegen(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.load(_address(context, builder, signature, values), align=2)

    return (_vec(array, index), codegen) if array == types.int16[::1] else None


@intrinsic
def store(_: Any, array: Any, index: Any, value: Any) -> Any:
    """store(array, index, vector): write 32 numbers from position `index` on."""

    def codegen(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        builder.store(values[2], _address(context, builder, signature, values), align=2)
        return context.get_dummy_value()

    return (types.none(array, index, _vec), codegen) if array == types.int16[::1] else None


def _emit_excess(builder: Any, x: Any, y: Any) -> Any:
    kind = ir.FunctionType(_SHORTS, [_SHORTS, _SHORTS])
    function = cgutils.get_or_insert_function(builder.module, kind, f"llvm.usub.sat.v{LANES}i16")
    return builder.call(function, [x, y])


def _emit_flip(builder: Any, x: Any, sign: Any) -> Any:
    return builder.select(builder.icmp_signed("<", sign, _ZERO), builder.sub(_ZERO, x), x)


def _emit_negative_lanes(builder: Any, x: Any) -> Any:
    flags = builder.bitcast(builder.icmp_signed("<", x, _ZERO), ir.IntType(LANES))
    return builder.zext(flags, ir.IntType(64))


splat = _lanewise(lambda b, x: x)
add = _lanewise(lambda b, x, y: b.add(x, y))
sub = _lanewise(lambda b, x, y: b.sub(x, y))
mul = _lanewise(lambda b, x, y: b.mul(x, y))
xor = _lanewise(lambda b, x, y: b.xor(x, y))
shift_right = _lanewise(lambda b, x, y: b.ashr(x, y))
smaller = _lanewise(lambda b, x, y: b.select(b.icmp_signed("<", x, y), x, y))
larger = _lanewise(lambda b, x, y: b.select(b.icmp_signed(">", x, y), x, y))
magnitude = _lanewise(lambda b, x: _emit_flip(b, x, x))
# max(x - y, 0), with both read as unsigned.
excess = _lanewise(_emit_excess)
# flip(x, sign): -x where sign is negative.
flip = _lanewise(_emit_flip)
# if_equal(x, y, then, otherwise)
if_equal = _lanewise(lambda b, x, y, then, other: b.select(b.icmp_signed("==", x, y), then, other))
# A number whose bit i says that lane i is negative.
negative_lanes = _lanewise(_emit_negative_lanes, types.int64)
