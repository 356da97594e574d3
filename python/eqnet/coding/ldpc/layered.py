"""The default LDPC decoder: layered, in 16-bit integers, with the lanes along the lifting size.

One word is decoded at a time, so each stops as soon as its checks hold, and a lone long word is as
fast as a batch. A check follows the approximate min* rule: its least reliable bit gets the
sum-product message, and the others share the one that includes every bit.

The schedule is that of Hocevar, "A reduced complexity decoder architecture via layered decoding of
LDPC codes", SiPS 2004. The rule is that of Jones, Vallés, Smith and Villasenor, "Approximate-min*
constraint node updating for LDPC code decoding", MILCOM 2003. A word whose beliefs have stopped
moving is given up, so a hopeless one costs a few iterations and not all of them.
"""

import numpy as np

from eqnet.coding.base import Flags, Indices
from eqnet.coding.ldpc.graph import Graph
from eqnet.coding.ldpc.rings import (
    CHECK,
    MERGE,
    PLAN_ROWS,
    UPDATE,
    Offsets,
    at,
    fill_rings,
    make_plan,
    read_rings,
    ring_of,
    vectors_of,
)
from eqnet.coding.ldpc.vectors import (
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
    total,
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

# A bit's doubt is how far its LLR lies below 4. An iteration stalls if all the iterations, at its
# pace, would move the word's doubt by less than a quarter. For a word longer than Wi-Fi's it is a
# tenth, as those creep for a while before they speed up. Three stalls in a row end the word: two
# also happen where an oscillating word turns. `benchmarks/ldpc.py` measures what this loses.
_SURE = 4 * _UNIT
_SHORT_WORD, _SHORT_PROGRESS, _LONG_PROGRESS = 1944, 0.25, 0.1
_STALLS = 3


@inline
def _box_plus(a: Vec, b: Vec) -> Vec:
    """The reliability of the XOR of two bits whose reliabilities are a and b."""
    low = smaller(a, b)
    near, far = excess(_KNEE, sub(larger(a, b), low)), excess(_KNEE, add(a, b))
    return sub(low, shift_right(add(mul(sub(near, far), add(near, far)), 256), 9))


@inline
def _quantize(llr: Real, flat: Shorts) -> None:
    limit = np.float32(_CHANNEL_LIMIT)
    for i in range(len(llr)):
        flat[i] = np.int32(np.rint(min(max(llr[i] * np.float32(-_UNIT), -limit), limit)))


@stage
def _checks_hold(graph: Graph, active: Flags, reads: Indices, rings: Shorts) -> bool:
    z, starts, vectors = graph.z, graph.starts, vectors_of(graph.z)
    for layer in range(len(active)):
        if not active[layer]:
            continue
        step = np.int64(starts[at(layer)]) * vectors
        degree = np.int64(starts[at(layer + 1)]) - starts[at(layer)]
        for lane in range(0, z, LANES):
            parity = splat(rings, 0)
            for i in range(step, step + degree):
                parity = xor(parity, load(rings, reads[at(i)]))
            failed = negative_lanes(parity) & (1 << min(z - lane, LANES)) - 1
            if step == 0 and graph.open_edge >= 0:
                failed &= ~1
            if failed:
                return False
            step += degree
    return True


@inline
def _hear(
    rings: Shorts, reads: Indices, messages: Shorts, inputs: Shorts, step: int, origin: int
) -> Vec:
    """What some bits tell their checks: their posteriors, less what those checks told them."""
    value = sub(load(rings, reads[at(step)]), load(messages, step * LANES))
    store(inputs, (step - origin) * LANES, value)
    return value


@inline
def _summary(summaries: Shorts, vector: int) -> tuple[Vec, Vec, Vec, Vec]:
    place = 4 * LANES * vector
    least, signs = load(summaries, place), load(summaries, place + LANES)
    return least, signs, load(summaries, place + 2 * LANES), load(summaries, place + 3 * LANES)


@inline
def _message(value: Vec, summary: tuple[Vec, Vec, Vec, Vec]) -> Vec:
    least, signs, to_least, to_others = summary
    return flip(if_equal(magnitude(value), least, to_least, to_others), xor(value, signs))


@stage
def _iterate(
    graph: Graph,
    active: Flags,
    reads: Indices,
    merges: Indices,
    rings: Shorts,
    messages: Shorts,
    inputs: Shorts,
    summaries: Shorts,
) -> None:
    """Update every layer once."""
    z, starts, column, vectors = graph.z, graph.starts, graph.column, vectors_of(graph.z)
    for layer in range(len(active)):
        if not active[layer]:
            continue
        first = np.int64(starts[at(layer)])
        degree, distinct = starts[at(layer + 1)] - first, graph.repeats[at(layer)] - first
        origin = first * vectors
        is_open, kept = layer == 0 and graph.open_edge >= 0, 0
        if is_open:  # the missing bit is shown to its check as a certain 0
            kept = rings[reads[graph.open_edge]]
            messages[graph.open_edge * LANES] = kept - _CERTAIN

        for vector in range(vectors):
            step = origin + vector * degree
            a = _hear(rings, reads, messages, inputs, step, origin)
            b = _hear(rings, reads, messages, inputs, step + 1, origin)
            signs = xor(a, b)
            least = smaller(smaller(magnitude(a), magnitude(b)), _CERTAIN)
            others = larger(magnitude(a), magnitude(b))
            for i in range(step + 2, step + degree):
                value = _hear(rings, reads, messages, inputs, i, origin)
                signs, size = xor(signs, value), magnitude(value)
                others = _box_plus(others, larger(least, size))
                least = smaller(least, size)
            place = 4 * LANES * vector
            store(summaries, place, least)
            store(summaries, place + LANES, signs)
            store(summaries, place + 2 * LANES, smaller(others, _MESSAGE_LIMIT))
            store(summaries, place + 3 * LANES, smaller(_box_plus(others, least), _MESSAGE_LIMIT))

        for vector in range(vectors - 1, -1, -1):  # the seam covers the last vector's spare lanes
            summary, step = _summary(summaries, vector), vector * degree
            for edge in range(distinct):
                value = load(inputs, (step + edge) * LANES)
                message, ring = _message(value, summary), ring_of(column[at(first + edge)], z)
                store(messages, (origin + step + edge) * LANES, message)
                store(rings, ring + vector * LANES, add(value, message))
                if vector == 0:
                    store(rings, ring + z, add(value, message))

        for edge in range(distinct, degree):  # builds on what an earlier edge has just written
            for vector in range(vectors):
                step = vector * degree + edge
                message = _message(load(inputs, step * LANES), _summary(summaries, vector))
                value = _hear(rings, merges, messages, inputs, origin + step, origin)
                store(messages, (origin + step) * LANES, message)
                store(inputs, step * LANES, add(value, message))
            ring = ring_of(column[first + edge], z)
            for vector in range(vectors):
                store(rings, ring + vector * LANES, load(inputs, (vector * degree + edge) * LANES))
            store(rings, ring + z, load(rings, ring))

        if is_open:
            ring = ring_of(column[graph.open_edge], z)
            rings[ring] = rings[ring + z] = kept


@stage
def _find_active(graph: Graph, flat: Shorts, active: Flags) -> bool:
    """A layer whose own parity bits were not sent can say nothing. Says if any has changed."""
    changed = False
    for layer in range(len(active)):
        own = graph.own_column[layer]
        if own >= 0:
            heard = False
            for i in range(own * graph.z, (own + 1) * graph.z):
                heard |= flat[at(i)] != 0
            changed |= heard != active[layer]
            active[layer] = heard
    return changed


@stage
def _forget(graph: Graph, active: Flags, messages: Shorts) -> None:
    vectors = vectors_of(graph.z)
    for layer in range(len(active)):
        if active[layer]:
            for step in range(graph.starts[layer] * vectors, graph.starts[layer + 1] * vectors):
                store(messages, step * LANES, 0)


@stage
def _doubt(rings: Shorts, columns: int, z: int) -> int:
    doubt = 0
    for column in range(columns):
        lanes = splat(rings, 0)
        for place in range(ring_of(column, z), ring_of(column, z) + z, LANES):
            lanes = add(lanes, excess(_SURE, magnitude(load(rings, place))))
        doubt += total(lanes)
    return doubt


@inline
def _decide(flat: Shorts, bits: Bits) -> int:
    ties = np.int32(0)
    for i in range(len(bits)):
        bits[i] = flat[i] < 0
        ties = np.int32(ties + (flat[i] == 0))
    return int(ties)


@inline
def _add_extrinsic(posterior: Shorts, llr: Real) -> None:
    limit = np.float32(_CHANNEL_LIMIT / _UNIT)
    for i in range(len(llr)):
        llr[i] += posterior[i] * np.float32(-1 / _UNIT) - min(max(llr[i], -limit), limit)


@kernel
def decode_layered(
    graph: Graph, llr: Real, iterations: int, soft: bool, bits: Bits, solved: Flags, ties: Offsets
) -> None:
    """The kernel of `Decoder`, which says what the arguments are."""
    z, columns, vectors = graph.z, graph.columns, vectors_of(graph.z)
    steps, wanted = len(graph.column) * vectors, -(-bits.shape[1] // z)
    flat, rings = aligned(columns * z + LANES, np.int16), aligned(ring_of(columns, z), np.int16)
    messages = aligned(steps * LANES, np.int16)
    inputs = aligned(graph.widest * vectors * LANES, np.int16)
    summaries = aligned(4 * vectors * LANES, np.int16)
    plan, rotation = np.empty((PLAN_ROWS, steps), np.uint32), np.empty(columns, np.int64)
    active = np.ones(len(graph.own_column), np.bool_)
    core = columns - np.count_nonzero(graph.own_column >= 0)  # own columns come last
    least_progress = _SHORT_PROGRESS if core * z <= _SHORT_WORD else _LONG_PROGRESS

    for word in range(len(llr)):
        _quantize(llr[word], flat)
        if _find_active(graph, flat, active) or word == 0:
            make_plan(graph, active, plan, rotation)
        fill_rings(flat, columns, z, rings)
        doubt = stalls = 0
        for done in range(iterations + 1):
            turned = min(done, 1)
            solved[word] = _checks_hold(graph, active, plan[CHECK + turned], rings)
            if turned and not solved[word]:
                before, doubt = doubt, _doubt(rings, core, z)
                stalled = abs(doubt - before) * iterations < least_progress * doubt
                stalls = stalls + 1 if stalled else 0
            last = done == iterations or stalls == _STALLS
            if solved[word] or last:
                if turned:
                    read_rings(rings, rotation, wanted if solved[word] else columns, z, flat)
                ties[word] = _decide(flat, bits[word])
                if ties[word] == 0 or last:
                    break
            if not turned:
                _forget(graph, active, messages)
            reads = plan[UPDATE + turned]
            _iterate(graph, active, reads, plan[MERGE], rings, messages, inputs, summaries)
        if soft and not solved[word]:
            _add_extrinsic(flat, llr[word])
