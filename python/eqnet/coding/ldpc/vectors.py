"""Vectors of 32 int16 or int8 lanes for numba kernels, the siblings of `eqnet.kernels.simd`.

A vector has the type of the array that it was loaded from. Beside a vector, any argument may be a
plain number, which fills every lane. Sums wrap unless they say otherwise. Nothing checks bounds.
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
Bytes = NDArray[np.int8]
Vec = Any  # for annotations: a vector exists only inside compiled code

_CACHE_LINE = 64
_INDICES = ir.VectorType(ir.IntType(32), LANES)


class _VectorType(types.Type):
    def __init__(self, lane: Any) -> None:
        self.lane = lane
        super().__init__(name=f"Vector({lane})")


@register_model(_VectorType)
class _VectorModel(models.PrimitiveModel):
    def __init__(self, manager: Any, kind: Any) -> None:
        super().__init__(manager, kind, ir.VectorType(ir.IntType(kind.lane.bitwidth), LANES))


_VECTOR_OF = {lane[::1]: _VectorType(lane) for lane in (types.int16, types.int8)}


@inline
def aligned(count: int, dtype: Any) -> NDArray:
    """`count` zeros that start on a cache line."""
    spare = np.zeros(count + _CACHE_LINE, dtype)
    start = (-np.int64(spare.ctypes.data) % _CACHE_LINE) // spare.itemsize
    return spare[start : start + count]


def _as_vector(context: Any, builder: Any, value: Any, kind: Any, vector: _VectorType) -> Any:
    align_stack(builder)
    if kind == vector:
        return value
    number = context.cast(builder, value, kind, vector.lane)
    empty = context.get_value_type(vector)(ir.Undefined)
    first = builder.insert_element(empty, number, ir.IntType(32)(0))
    return builder.shuffle_vector(first, first, _INDICES(None))


def _lanewise(emit: Callable[..., Any], result: Any = None) -> Any:
    def typed(*kinds: Any) -> Any:
        (vector,) = {kind for kind in kinds if isinstance(kind, _VectorType)}

        def codegen(context: Any, builder: Any, signature: Any, values: Any) -> Any:
            pairs = zip(values, signature.args, strict=True)
            return emit(builder, *(_as_vector(context, builder, *pair, vector) for pair in pairs))

        return (result or vector)(*kinds), codegen

    typers = {
        1: lambda _, a: typed(a),
        2: lambda _, a, b: typed(a, b),
        4: lambda _, a, b, c, d: typed(a, b, c, d),
    }
    return intrinsic(typers[emit.__code__.co_argcount - 1])


def _address(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    start = context.make_array(signature.args[0])(context, builder, values[0]).data
    offset = context.cast(builder, values[1], signature.args[1], types.intp)
    vector = context.get_value_type(_VECTOR_OF[signature.args[0]])
    return builder.bitcast(builder.gep(start, [offset]), vector.as_pointer())


@intrinsic
def load(_: Any, array: Any, index: Any) -> Any:
    """load(array, index): the 32 numbers from position `index` on."""

    def codegen(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.load(_address(context, builder, signature, values), align=1)

    return (_VECTOR_OF[array](array, index), codegen) if array in _VECTOR_OF else None


@intrinsic
def store(_: Any, array: Any, index: Any, value: Any) -> Any:
    """store(array, index, value): write 32 numbers from position `index` on."""

    def codegen(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        vector = _as_vector(context, builder, values[2], value, _VECTOR_OF[array])
        builder.store(vector, _address(context, builder, signature, values), align=1)
        return context.get_dummy_value()

    return (types.none(array, index, value), codegen) if array in _VECTOR_OF else None


@intrinsic
def splat(_: Any, array: Any, value: Any) -> Any:
    """splat(array, value): a vector like those of `array`, with one number in every lane."""

    def codegen(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return _as_vector(context, builder, values[1], value, _VECTOR_OF[array])

    return (_VECTOR_OF[array](array, value), codegen) if array in _VECTOR_OF else None


@intrinsic
def lowest_bytes(_: Any, first: Any, second: Any) -> Any:
    """lowest_bytes(first, second): the lowest 8 bits of each lane of two vectors of 16 floats."""

    def codegen(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        words = builder.shuffle_vector(*values, _INDICES(list(range(LANES))))
        return builder.trunc(builder.bitcast(words, _INDICES), ir.VectorType(ir.IntType(8), LANES))

    return _VECTOR_OF[types.int8[::1]](first, second), codegen


def _llvm(name: str) -> Any:
    def emit(builder: Any, x: Any, y: Any) -> Any:
        kind, suffix = ir.FunctionType(x.type, [x.type] * 2), f"v{LANES}{x.type.element}"
        function = cgutils.get_or_insert_function(builder.module, kind, f"llvm.{name}.{suffix}")
        return builder.call(function, [x, y])

    return _lanewise(emit)


def _is_negative(builder: Any, x: Any) -> Any:
    return builder.icmp_signed("<", x, x.type(None))


def _emit_flip(builder: Any, x: Any, sign: Any) -> Any:
    return builder.select(_is_negative(builder, sign), builder.sub(x.type(None), x), x)


def _emit_negative_lanes(builder: Any, x: Any) -> Any:
    flags = builder.bitcast(_is_negative(builder, x), ir.IntType(LANES))
    return builder.zext(flags, ir.IntType(64))


def _emit_total(builder: Any, x: Any) -> Any:
    kind = ir.FunctionType(_INDICES.element, [_INDICES])
    name = f"llvm.vector.reduce.add.v{LANES}i32"
    function = cgutils.get_or_insert_function(builder.module, kind, name)
    return builder.call(function, [builder.sext(x, _INDICES)])


def _zip(start: int) -> Any:
    order = [start + lane // 2 + lane % 2 * LANES for lane in range(LANES)]
    return _lanewise(lambda b, x, y: b.shuffle_vector(x, y, _INDICES(order)))


add = _lanewise(lambda b, x, y: b.add(x, y))
sub = _lanewise(lambda b, x, y: b.sub(x, y))
mul = _lanewise(lambda b, x, y: b.mul(x, y))
xor = _lanewise(lambda b, x, y: b.xor(x, y))
either = _lanewise(lambda b, x, y: b.or_(x, y))
shift_right = _lanewise(lambda b, x, y: b.ashr(x, y))
saturated_add, saturated_sub = _llvm("sadd.sat"), _llvm("ssub.sat")
magnitude = _lanewise(lambda b, x: _emit_flip(b, x, x))
# These three take magnitudes, and so read their lanes as unsigned. excess is max(x - y, 0).
smaller, larger, excess = _llvm("umin"), _llvm("umax"), _llvm("usub.sat")
# flip(x, sign): -x where sign is negative.
flip = _lanewise(_emit_flip)
# if_equal(x, y, then, otherwise)
if_equal = _lanewise(lambda b, x, y, then, other: b.select(b.icmp_signed("==", x, y), then, other))
# A number whose bit i says that lane i is negative.
negative_lanes = _lanewise(_emit_negative_lanes, types.int64)
# The sum of all lanes, which does not wrap.
total = _lanewise(_emit_total, types.int32)
# The first halves of two vectors, lane by lane in turn, and the second halves.
zip_low, zip_high = _zip(0), _zip(LANES // 2)
