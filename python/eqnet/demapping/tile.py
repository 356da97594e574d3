"""Move tiles of 16 symbols between streams and vector registers.

A kernel takes `width`, a tuple with an entry for each bit of a symbol. A tuple's length is part of
its type, so each width is compiled apart, with its loops unrolled and its LLRs kept in registers.
"""

from typing import Any

import numpy as np
from llvmlite import ir
from numba import carray, types
from numba.core import cgutils
from numba.extending import intrinsic

from eqnet.kernels.jit import inline
from eqnet.kernels.simd import LANES, Vec, get, splat, vabs, vmax, vmin
from eqnet.support.arrays import Real

Width = tuple[int, ...]

# At unit mean energy. Together these keep every score finite.
LEAST_VARIANCE = 1e-10
FARTHEST = 1e12

_PAIR = (0, 0)


@intrinsic
def _stack_space(_: Any, width: Any) -> Any:
    def codegen(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        space = cgutils.alloca_once(builder, ir.ArrayType(_vector(LANES), len(width)))
        return builder.bitcast(space, ir.FloatType().as_pointer())

    return types.CPointer(types.float32)(width), codegen


def _vector(length: int) -> Any:
    return ir.VectorType(ir.FloatType(), length)


def _rows(context: Any, builder: Any, kind: Any, array: Any) -> Any:
    data = context.make_array(kind)(context, builder, array).data
    return builder.bitcast(data, _vector(LANES).as_pointer())


def _shuffle(builder: Any, a: Any, b: Any, order: Any) -> Any:
    mask = ir.VectorType(ir.IntType(32), len(order))([int(each) for each in order])
    return builder.shuffle_vector(a, b, mask)


def _pick(builder: Any, vectors: list[Any], order: Any) -> Any:
    """A vector of these elements of `vectors` laid end to end."""
    source, lane = np.divmod(order, LANES)
    first, *others = np.unique(source)
    result, place = vectors[first], np.where(source == first, lane, 0)
    for other in others or [first]:
        place = np.where(source == other, LANES + lane, place)
        result, place = _shuffle(builder, result, vectors[other], place), np.arange(LANES)
    return result


def _weave(builder: Any, vectors: list[Any], strands: int) -> list[Any]:
    """Interleave `strands` sequences of equal length, which lie end to end in `vectors`."""
    if strands % 2 == 0 and strands > 2:  # in halves: far fewer shuffles than at once
        return _weave(builder, _weave(builder, vectors, 2), strands // 2)
    order = np.arange(len(vectors) * LANES).reshape(strands, -1).T.reshape(-1, LANES)
    return [_pick(builder, vectors, each) for each in order]


def _mover(arrange: Any) -> Any:
    """move(source, first, target, start, width) copies len(width) vectors through `arrange`."""

    def codegen(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        def places(argument: int) -> list[Any]:
            rows = _rows(context, builder, signature.args[argument], values[argument])
            first = builder.gep(rows, [values[argument + 1]])
            return [builder.gep(first, [ir.IntType(64)(i)]) for i in range(len(signature.args[4]))]

        vectors = arrange(builder, [builder.load(place, align=4) for place in places(0)])
        for vector, place in zip(vectors, places(2), strict=True):
            builder.store(vector, place, align=4)
        return context.get_dummy_value()

    def move(_: Any, source: Any, first: Any, target: Any, start: Any, width: Any) -> Any:
        return types.none(source, types.int64, target, types.int64, width), codegen

    return intrinsic(move)


_interleave = _mover(lambda builder, rows: _weave(builder, rows, len(rows)))
_split = _mover(
    lambda builder, rows: [_pick(builder, rows, np.arange(LANES) * 2 + part) for part in (0, 1)]
)


@inline
def registers(width: Width) -> Real:
    """A vector for each entry of `width`, for `get` and `put`."""
    return carray(_stack_space(width), (len(width) * LANES,))


@inline
def load_tile(y: Real, noise_var: Real, tile: int, scale: float) -> tuple[Vec, Vec, Vec]:
    """The real parts, imaginary parts and noise variances of a tile, at unit mean energy."""
    parts = registers(_PAIR)
    _split(y, 2 * tile, parts, 0, _PAIR)
    variance = splat(noise_var[0]) if len(noise_var) == 1 else get(noise_var, tile)
    return get(parts, 0) * scale, get(parts, 1) * scale, variance * scale * scale


@inline
def load_tamed(y: Real, noise_var: Real, tile: int, scale: float) -> tuple[Vec, Vec, Vec, Vec]:
    """As `load_tile`, within the limits and with 1 / variance, and which lanes are finite."""
    real, imag, variance = load_tile(y, noise_var, tile, scale)
    known = (vabs(real) < np.inf) & (vabs(imag) < np.inf) & (variance < np.inf)
    shrink = vmin(FARTHEST / vmax(vabs(real), vabs(imag)), 1.0)
    return real * shrink, imag * shrink, 1.0 / vmax(variance, LEAST_VARIANCE), known


@inline
def store_tile(llrs: Real, out: Real, tile: int, width: Width) -> None:
    """Write a vector for each bit as the LLRs of 16 symbols, one symbol after another."""
    _interleave(llrs, 0, out, tile * len(width), width)
