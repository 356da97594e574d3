"""The default LDPC decoder: layered, in 16-bit integers, with the lanes along the lifting size.

One word is decoded at a time, so each stops as soon as its checks hold, and a lone long word is as
fast as a batch. A check follows the approximate min* rule: its least reliable bit gets the
sum-product message, and the others share the one that includes every bit.

Each block column is a ring of z posteriors, followed by a copy of its first 32 so that a vector
may be read across the seam. A layer writes its columns back as it read them, rotated, and
`rotation` remembers by how much: only reads are unaligned. Inside, a negative number means bit 1.
"""

import numpy as np
from numpy.typing import NDArray

from eqnet.coding.base import Flags
from eqnet.coding.ldpc.graph import Graph
from eqnet.coding.ldpc.shorts import (
    LANES,
    Shorts,
    Vec,
    add,
    aligned,
    excess,
    flip,
    if_equal,
    larger,
    load,
    magnitude,
    mul,
    negative_lanes,
    shift_right,
    smaller,
    splat,
    store,
    sub,
    xor,
)
from eqnet.kernels.jit import inline, kernel, stage
from eqnet.support.arrays import Bits, Real

_UNIT = 32  # steps in an LLR of 1
# A check can outvote the channel, and the channel plus NR's 30 checks on one bit fit 16 bits.
_CHANNEL_LIMIT = 24 * _UNIT
_MESSAGE_LIMIT = 32 * _UNIT
_CERTAIN = 2 * _MESSAGE_LIMIT
_KNEE = 106  # ln(1 + exp(-x)) is close to max(3.3 - x, 0)² / 16

Offsets = NDArray[np.int64]
at = np.uint64  # an unsigned index spares numba's test for a negative one


@inline
def _box_plus(a: Vec, b: Vec) -> Vec:
    """The reliability of the XOR of two bits whose reliabilities are a and b."""
    low = smaller(a, b)
    near, far = excess(_KNEE, sub(larger(a, b), low)), excess(_KNEE, add(a, b))
    return sub(low, shift_right(add(mul(sub(near, far), add(near, far)), 256), 9))


@inline
def _wrap(position: int, z: int) -> int:
    return position - z if position >= z else position


@inline
def _turn(shift: int, rotation: int, z: int) -> int:
    """Where bit `shift` lies in a ring that starts at bit `rotation`."""
    return _wrap(shift - rotation + z, z)


@inline
def _quantize(llr: Real, flat: Shorts) -> None:
    limit = np.float32(_CHANNEL_LIMIT)
    for i in range(len(llr)):
        flat[i] = np.int32(np.rint(min(max(llr[i] * np.float32(-_UNIT), -limit), limit)))


@stage
def _checks_hold(graph: Graph, active: Flags, rings: Shorts, rotation: Offsets, pitch: int) -> bool:
    z, starts, column, shift = graph.z, graph.starts, graph.column, graph.shift
    for layer in range(len(active)):
        if not active[layer]:
            continue
        for lane in range(0, z, LANES):
            parity = splat(0)
            for edge in range(at(starts[layer]), at(starts[layer + 1])):
                start = _turn(shift[edge], rotation[column[edge]], z)
                parity = xor(parity, load(rings, column[edge] * pitch + _wrap(start + lane, z)))
            failed = negative_lanes(parity) & (1 << min(z - lane, LANES)) - 1
            if layer == 0 and lane == 0 and graph.open_edge >= 0:
                failed &= ~1
            if failed:
                return False
    return True


@stage
def _iterate(
    graph: Graph,
    active: Flags,
    rings: Shorts,
    rotation: Offsets,
    messages: Shorts,
    inputs: Shorts,
    summary: Shorts,
    span: int,
) -> None:
    """Update every layer once. `span` is z rounded up to whole vectors."""
    z, starts, column, shift = graph.z, graph.starts, graph.column, graph.shift
    repeated, pitch = graph.repeated, span + LANES
    for layer in range(len(active)):
        if not active[layer]:
            continue
        first, last = at(starts[layer]), at(starts[layer + 1])
        is_open, kept = layer == 0 and graph.open_edge >= 0, 0
        if is_open:  # the missing bit is shown to its check as a certain 0
            ring = column[graph.open_edge]
            kept = rings[ring * pitch + _turn(shift[graph.open_edge], rotation[ring], z)]
            messages[graph.open_edge * span] = kept - _CERTAIN

        for lane in range(0, z, LANES):
            least, others, signs = splat(_CERTAIN), splat(_CERTAIN), splat(0)
            for edge in range(first, last):
                start = _turn(shift[edge], rotation[column[edge]], z)
                posterior = load(rings, column[edge] * pitch + _wrap(start + lane, z))
                value = sub(posterior, load(messages, np.int64(edge) * span + lane))
                store(inputs, np.int64(edge - first) * span + lane, value)
                signs, size = xor(signs, value), magnitude(value)
                others = _box_plus(others, larger(least, size))
                least = smaller(least, size)
            store(summary, 4 * lane, least)
            store(summary, 4 * lane + LANES, signs)
            store(summary, 4 * lane + 2 * LANES, smaller(others, _MESSAGE_LIMIT))
            store(summary, 4 * lane + 3 * LANES, smaller(_box_plus(others, least), _MESSAGE_LIMIT))

        for edge in range(first, last):
            ring = column[edge] * pitch
            mine, old = np.int64(edge - first) * span, np.int64(edge) * span
            for lane in range(0, z, LANES):
                value = load(inputs, mine + lane)
                size = if_equal(
                    magnitude(value),
                    load(summary, 4 * lane),
                    load(summary, 4 * lane + 2 * LANES),
                    load(summary, 4 * lane + 3 * LANES),
                )
                message = flip(size, xor(value, load(summary, 4 * lane + LANES)))
                if repeated[edge]:  # build on what the layer's earlier edge has just written
                    start = _turn(shift[edge], rotation[column[edge]], z)
                    posterior = load(rings, ring + _wrap(start + lane, z))
                    value = sub(posterior, load(messages, old + lane))
                    store(inputs, mine + lane, add(value, message))
                else:
                    store(rings, ring + lane, add(value, message))
                store(messages, old + lane, message)
            if repeated[edge]:
                for lane in range(0, z, LANES):
                    store(rings, ring + lane, load(inputs, mine + lane))
            if is_open and np.int64(edge) == graph.open_edge:
                rings[ring] = kept
            store(rings, ring + z, load(rings, ring))
            rotation[column[edge]] = shift[edge]


@inline
def _decide(flat: Shorts, bits: Bits) -> int:
    unknown = 0
    for i in range(len(bits)):
        bits[i] = flat[i] < 0
        unknown += flat[i] == 0
    return unknown


@inline
def _add_extrinsic(posterior: Shorts, llr: Real) -> None:
    limit = np.float32(_CHANNEL_LIMIT / _UNIT)
    for i in range(len(llr)):
        llr[i] += posterior[i] * np.float32(-1 / _UNIT) - min(max(llr[i], -limit), limit)


@kernel
def decode_layered(
    graph: Graph, llr: Real, iterations: int, bits: Bits, solved: Flags, unknown: Offsets
) -> None:
    """Fill each word's leading `bits`, whether its checks hold, and how many bits are ties."""
    z, layers = graph.z, len(graph.own_column)
    span = -(-z // LANES) * LANES
    pitch = span + LANES
    flat, rings = aligned(graph.columns * z + LANES), aligned(graph.columns * pitch)
    messages = aligned(len(graph.column) * span)
    inputs, summary = aligned(graph.widest * span), aligned(4 * span)
    rotation, active = np.zeros(graph.columns, np.int64), np.ones(layers, np.bool_)

    for word in range(len(llr)):
        _quantize(llr[word], flat)
        for column in range(graph.columns):
            for lane in range(0, z, LANES):
                store(rings, column * pitch + lane, load(flat, column * z + lane))
            store(rings, column * pitch + z, load(flat, column * z))
            rotation[column] = 0
        for layer in range(layers):
            own = graph.own_column[layer]
            if own >= 0:  # a layer whose own parity bits were not sent can say nothing
                active[layer] = flat[own * z : (own + 1) * z].any()
            if active[layer]:
                for i in range(graph.starts[layer] * span, graph.starts[layer + 1] * span, LANES):
                    store(messages, i, splat(0))

        for done in range(iterations + 1):
            solved[word] = _checks_hold(graph, active, rings, rotation, pitch)
            if solved[word] or done == iterations:
                for column in range(-(-bits.shape[1] // z)):
                    start = _turn(0, rotation[column], z)
                    for lane in range(0, z, LANES):
                        posterior = load(rings, column * pitch + _wrap(start + lane, z))
                        store(flat, column * z + lane, posterior)
                unknown[word] = _decide(flat, bits[word])
                if unknown[word] == 0 or done == iterations:
                    break
            _iterate(graph, active, rings, rotation, messages, inputs, summary, span)
        if not solved[word]:
            for column in range(graph.columns):
                start = _turn(0, rotation[column], z)
                for lane in range(0, z, LANES):
                    posterior = load(rings, column * pitch + _wrap(start + lane, z))
                    store(flat, column * z + lane, posterior)
            _add_extrinsic(flat, llr[word])
