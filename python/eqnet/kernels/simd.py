"""A vector of 16 float32 lanes for numba kernels.

A kernel written with `Vec` reads like scalar code and treats 16 samples at once. It does not rely
on the loop vectoriser: LLVM lowers each operation to the widest registers that the processor has.
Arithmetic and comparisons work between vectors and with plain numbers. Nothing checks bounds.
"""

import operator
from collections.abc import Callable
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, lower_builtin, models, register_model, type_callable

from eqnet.kernels.jit import inline
from eqnet.support.arrays import Real

LANES = 16
Vec = Any  # for annotations: a vector exists only inside compiled code

_FLOATS = ir.VectorType(ir.FloatType(), LANES)
_INTS = ir.VectorType(ir.IntType(32), LANES)
_FLAGS = ir.VectorType(ir.IntType(1), LANES)


class _LanesType(types.Type):
    def __init__(self, name: str) -> None:
        super().__init__(name=name)


@register_model(_LanesType)
class _LanesModel(models.PrimitiveModel):
    def __init__(self, manager: Any, lanes: Any) -> None:
        super().__init__(manager, lanes, _FLOATS if lanes.name == "Vec" else _FLAGS)


_vec, _mask = _LanesType("Vec"), _LanesType("Mask")


@inline
def rows(count: int) -> Real:
    """Zeroed scratch for `count` vectors, aligned so that none straddles a cache line."""
    spare = np.zeros((count + 1) * LANES, np.float32)
    start = (-np.int64(spare.ctypes.data) % 64) // 4
    return spare[start : start + count * LANES]


def align_stack(builder: Any) -> None:
    """Without this a spilled register may straddle two pages, which halves a kernel's speed."""
    builder.function.attributes.alignstack = 64
    builder.function.attributes.add("nounwind")  # llvmlite drops an alignment that stands alone


def _as_vector(context: Any, builder: Any, value: Any, kind: Any) -> Any:
    align_stack(builder)
    if isinstance(kind, _LanesType):
        return value
    number = context.cast(builder, value, kind, types.float32)
    first = builder.insert_element(_FLOATS(ir.Undefined), number, ir.IntType(32)(0))
    return builder.shuffle_vector(first, first, _INTS(None))


def _codegen(emit: Callable[..., Any]) -> Any:
    def codegen(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        pairs = zip(values, signature.args, strict=True)
        return emit(builder, *(_as_vector(context, builder, *pair) for pair in pairs))

    return codegen


def _lanewise(result: Any, emit: Callable[..., Any]) -> Any:
    """Make a compiled function of one to three vectors or numbers from the IR of `emit`."""
    codegen = _codegen(emit)
    typers = {
        1: lambda _, a: (result(a), codegen),
        2: lambda _, a, b: (result(a, b), codegen),
        3: lambda _, a, b, c: (result(a, b, c), codegen),
    }
    return intrinsic(typers[emit.__code__.co_argcount - 1])


def _llvm(builder: Any, name: str, *values: Any) -> Any:
    kind = ir.FunctionType(_FLOATS, [_FLOATS] * len(values))
    name = f"llvm.{name}.v{LANES}f32"
    return builder.call(cgutils.get_or_insert_function(builder.module, kind, name), values)


def _memory_access(stride: int) -> tuple[Any, Any]:
    def pointer(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        data = context.make_array(signature.args[0])(context, builder, values[0]).data
        index = context.cast(builder, values[1], signature.args[1], types.intp)
        first = builder.gep(data, [builder.mul(index, index.type(stride))], inbounds=True)
        return builder.bitcast(first, _FLOATS.as_pointer())

    def emit_read(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.load(pointer(context, builder, signature, values), align=4)

    def emit_write(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        vector = _as_vector(context, builder, values[2], signature.args[2])
        # The fence emits nothing. Without it, LLVM turns put(a, i, vmin(get(a, i), x)) into a
        # masked store, which is very slow on AMD's AVX2 processors.
        vector = _llvm(builder, "arithmetic.fence", vector)
        builder.store(vector, pointer(context, builder, signature, values), align=4)
        return context.get_dummy_value()

    def read(_: Any, array: Any, index: Any) -> Any:
        return (_vec(array, index), emit_read) if _is_floats(array) else None

    def write(_: Any, array: Any, index: Any, value: Any) -> Any:
        return (types.none(array, index, value), emit_write) if _is_floats(array) else None

    return intrinsic(read), intrinsic(write)


def _is_floats(array: Any) -> bool:
    return isinstance(array, types.Array) and array.dtype == types.float32 and array.layout == "C"


# load(array, i) and store(array, i, value) reach the 16 numbers from flat position i on.
load, store = _memory_access(1)
# get(array, i) and put(array, i, value) reach vector number i, as in scratch made by `rows`.
get, put = _memory_access(LANES)


@intrinsic
def count(_: Any, mask: Any) -> Any:
    """count(mask): how many lanes of a comparison are true."""

    def codegen(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        flags = builder.bitcast(values[0], ir.IntType(LANES))
        return builder.ctpop(builder.zext(flags, ir.IntType(64)))

    return types.int64(mask), codegen


def _ints(builder: Any, value: Any) -> Any:
    return builder.bitcast(value, _INTS)


def _emit_power_of_two(builder: Any, biased: Any) -> Any:
    return builder.bitcast(builder.shl(_ints(builder, biased), _INTS([23] * LANES)), _FLOATS)


_SQRT_HALF_BITS = 0x3F3504F3


def _exponent_bits(builder: Any, value: Any) -> Any:
    shifted = builder.sub(_ints(builder, value), _INTS([_SQRT_HALF_BITS] * LANES))
    return builder.ashr(shifted, _INTS([23] * LANES))


def _emit_mantissa(builder: Any, value: Any) -> Any:
    exponent = builder.shl(_exponent_bits(builder, value), _INTS([23] * LANES))
    return builder.bitcast(builder.sub(_ints(builder, value), exponent), _FLOATS)


splat = _lanewise(_vec, lambda b, x: x)
where = _lanewise(_vec, lambda b, mask, x, y: b.select(mask, x, y))
# vmin and vmax return their second argument where either is NaN.
vmin = _lanewise(_vec, lambda b, x, y: b.select(b.fcmp_ordered("<", x, y), x, y))
vmax = _lanewise(_vec, lambda b, x, y: b.select(b.fcmp_ordered(">", x, y), x, y))
vabs = _lanewise(_vec, lambda b, x: _llvm(b, "fabs", x))
vsqrt = _lanewise(_vec, lambda b, x: _llvm(b, "sqrt", x))
vfloor = _lanewise(_vec, lambda b, x: _llvm(b, "floor", x))
vcopysign = _lanewise(_vec, lambda b, x, y: _llvm(b, "copysign", x, y))
_power_of_two = _lanewise(_vec, _emit_power_of_two)
_exponent = _lanewise(_vec, lambda b, x: b.sitofp(_exponent_bits(b, x), _FLOATS))
_mantissa = _lanewise(_vec, _emit_mantissa)


def _on_words(emit: Callable[..., Any]) -> Any:
    """Make a compiled function of lanes read as 32-bit words. A number is taken as an integer."""

    def codegen(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        words = []
        for value, kind in zip(values, signature.args, strict=True):
            if kind == _vec:
                words.append(_ints(builder, value))
            else:
                word = context.cast(builder, value, kind, types.uint32)
                first = builder.insert_element(_INTS(ir.Undefined), word, ir.IntType(32)(0))
                words.append(builder.shuffle_vector(first, first, _INTS(None)))
        return builder.bitcast(emit(builder, *words), _FLOATS)

    return intrinsic(lambda _, a, b: (_vec(a, b), codegen))


bit_and = _on_words(lambda b, x, y: b.and_(x, y))
bit_or = _on_words(lambda b, x, y: b.or_(x, y))
bit_xor = _on_words(lambda b, x, y: b.xor(x, y))
shift_left = _on_words(lambda b, x, y: b.shl(x, y))
shift_right = _on_words(lambda b, x, y: b.lshr(x, y))
# From a whole number to the word that holds it, and back.
to_word = _lanewise(_vec, lambda b, x: b.bitcast(b.fptosi(x, _INTS), _FLOATS))
from_word = _lanewise(_vec, lambda b, x: b.sitofp(_ints(b, x), _FLOATS))


@intrinsic
def pick(_: Any, array: Any, start: Any, words: Any) -> Any:
    """pick(array, start, words): in each lane, that lane of vector number start + its word."""

    def codegen(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        data = context.make_array(signature.args[0])(context, builder, values[0]).data
        first = context.cast(builder, values[1], signature.args[1], types.intp)
        data = builder.gep(data, [builder.mul(first, first.type(LANES))])
        places = builder.mul(_ints(builder, values[2]), _INTS([LANES] * LANES))
        result = _FLOATS(ir.Undefined)
        for lane in map(ir.IntType(32), range(LANES)):
            place = builder.zext(builder.extract_element(places, lane), first.type)
            number = builder.load(builder.gep(builder.gep(data, [lane]), [place]))
            result = builder.insert_element(result, number, lane)
        return result

    return (_vec(array, start, words), codegen) if _is_floats(array) else None


def _binary(operation: Any, result: Any, emit: Callable[..., Any], lanes: Any = _vec) -> None:
    def typer(a: Any, b: Any) -> Any:
        fits = all(x == lanes or isinstance(x, types.Integer | types.Float) for x in (a, b))
        return result if fits and lanes in (a, b) else None

    type_callable(operation)(lambda _: typer)
    for pair in ((lanes, lanes), (lanes, types.Number), (types.Number, lanes)):
        lower_builtin(operation, *pair)(_codegen(emit))


def _unary(operation: Any, lanes: Any, emit: Callable[..., Any]) -> None:
    type_callable(operation)(lambda _: lambda a: lanes if a == lanes else None)
    lower_builtin(operation, lanes)(_codegen(emit))


def _arithmetic(name: str, instruction: str) -> None:
    def emit(builder: Any, x: Any, y: Any) -> Any:
        # Products may fuse with sums, but nothing is reordered: vexp2 depends on that.
        return getattr(builder, instruction)(x, y, flags=("contract",))

    _binary(getattr(operator, name), _vec, emit)
    _binary(getattr(operator, "i" + name), _vec, emit)


def _comparison(operation: Any, sign: str) -> None:
    _binary(operation, _mask, lambda b, x, y: b.fcmp_ordered(sign, x, y))


_arithmetic("add", "fadd")
_arithmetic("sub", "fsub")
_arithmetic("mul", "fmul")
_arithmetic("truediv", "fdiv")
_comparison(operator.lt, "<")
_comparison(operator.le, "<=")
_comparison(operator.gt, ">")
_comparison(operator.ge, ">=")
_comparison(operator.eq, "==")
_binary(operator.and_, _mask, lambda b, x, y: b.and_(x, y), _mask)
_binary(operator.or_, _mask, lambda b, x, y: b.or_(x, y), _mask)
_unary(operator.neg, _vec, lambda b, x: b.fneg(x))
_unary(operator.invert, _mask, lambda b, x: b.not_(x))

LN2 = float(np.log(2))
# Adding this rounds to a whole number and leaves its float32 exponent in the lowest bits.
_ROUNDER = 1.5 * 2**23 + 127


@inline
def vexp2(x: Vec) -> Vec:
    """2**x for x up to 127, to 4e-6. It stops at 2**-60, so that no product goes subnormal."""
    x = vmax(x, -60.0)
    biased = x + _ROUNDER
    f = x - (biased - _ROUNDER)
    series = 1.0 + f * (0.69312420 + f * (0.24022349 + f * (0.05590643 + f * 0.00967101)))
    return series * _power_of_two(biased)


@inline
def vexp(x: Vec) -> Vec:
    """e**x for x up to 88. It stops at about 1e-18."""
    return vexp2(x * (1 / LN2))


@inline
def vlog(x: Vec) -> Vec:
    """ln x for positive normal x, to about 1e-6."""
    mantissa = _mantissa(x)
    s = (mantissa - 1.0) / (mantissa + 1.0)
    square = s * s
    return _exponent(x) * LN2 + s * (2.0 + square * (0.66655622 + square * 0.41201995))


@inline
def vtanh(x: Vec) -> Vec:
    """tanh x, to about 2e-6."""
    decay = vexp2(vabs(x) * (-2 / LN2))
    return vcopysign((1.0 - decay) / (1.0 + decay), x)


@inline
def vclip(x: Vec, limit: float) -> Vec:
    """x held within ±limit. NaN becomes -limit."""
    return vmin(vmax(x, -limit), limit)


def _transpose(builder: Any, quads: list[Any]) -> list[Any]:
    """Transpose 4 × 4 numbers within each run of four lanes, which x86 and Arm do cheaply."""

    def mix(a: Any, b: Any, picks: tuple[int, ...]) -> Any:
        lanes = [first + pick for first in range(0, LANES, 4) for pick in picks]
        return builder.shuffle_vector(a, b, _INTS(lanes))

    zips = [(0, LANES, 1, LANES + 1), (2, LANES + 2, 3, LANES + 3)]
    halves = [(0, 1, LANES, LANES + 1), (2, 3, LANES + 2, LANES + 3)]
    a, b, c, d = quads
    return [mix(mix(a, b, z), mix(c, d, z), half) for z in zips for half in halves]


def _four_columns(to_tile: bool) -> Any:
    """Make move(table, first, column, tile), for 4 columns of the 16 rows from `first` on."""

    def codegen(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        align_stack(builder)
        kinds, four = signature.args, ir.VectorType(ir.FloatType(), 4)
        table, tile = (context.make_array(kinds[i])(context, builder, values[i]) for i in (0, 3))
        first, column = (context.cast(builder, values[i], kinds[i], types.intp) for i in (1, 2))
        width, whole = builder.extract_value(table.shape, 1), first.type

        def row(lane: int) -> Any:
            at = builder.add(builder.mul(builder.add(first, whole(lane)), width), column)
            return builder.bitcast(builder.gep(table.data, [at]), four.as_pointer())

        def vector(index: int) -> Any:
            at = builder.mul(builder.add(column, whole(index)), whole(LANES))
            return builder.bitcast(builder.gep(tile.data, [at]), _FLOATS.as_pointer())

        def lanes(a: Any, b: Any, start: int, length: int) -> Any:
            picks = ir.VectorType(ir.IntType(32), length)(list(range(start, start + length)))
            return builder.shuffle_vector(a, b, picks)

        if to_tile:
            parts = [builder.load(row(lane), align=4) for lane in range(LANES)]
            pairs = [lanes(parts[i], parts[i + 4], 0, 8) for i in (0, 1, 2, 3, 8, 9, 10, 11)]
            quads = [lanes(pairs[i], pairs[i + 4], 0, LANES) for i in range(4)]
            for index, each in enumerate(_transpose(builder, quads)):
                builder.store(each, vector(index), align=4)
        else:
            quads = _transpose(builder, [builder.load(vector(i), align=4) for i in range(4)])
            for lane in range(LANES):
                quad = quads[lane % 4]
                builder.store(lanes(quad, quad, lane - lane % 4, 4), row(lane), align=4)
        return context.get_dummy_value()

    def move(_: Any, table: Any, first: Any, column: Any, tile: Any) -> Any:
        fits = _is_floats(table) and _is_floats(tile)
        return (types.none(table, first, column, tile), codegen) if fits else None

    return intrinsic(move)


_gather_four, _scatter_four = _four_columns(True), _four_columns(False)


@inline
def gather(source: Real, first: int, tile: Real) -> None:
    """Spread up to 16 rows of a 2-D array, from `first` on, over the lanes: a vector a column."""
    columns = source.shape[1]
    used = min(LANES, len(source) - first)
    if used == LANES and columns >= 4:
        for column in range(0, columns, 4):  # the last four may overlap the four before
            _gather_four(source, first, min(column, columns - 4), tile)
        return
    for column in range(columns):
        put(tile, column, 0.0)
        for lane in range(used):
            tile[np.uintp(column * LANES + lane)] = source[np.uintp(first + lane), column]


@inline
def scatter(tile: Real, target: Real, first: int) -> None:
    """The reverse of `gather`."""
    columns = target.shape[1]
    used = min(LANES, len(target) - first)
    if used == LANES and columns >= 4:
        for column in range(0, columns, 4):
            _scatter_four(target, first, min(column, columns - 4), tile)
        return
    for column in range(columns):
        for lane in range(used):
            target[np.uintp(first + lane), column] = tile[np.uintp(column * LANES + lane)]
