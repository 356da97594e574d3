"""A quick first try at short words: 32 at once, one to a lane, by min-sum in 8-bit integers.

It settles the easy words, and those that it leaves start again in the better decoder, so nothing is
lost. Each word gets the same try and keeps its first solution, whatever else is in its batch.

The rule is the offset min-sum of Chen, Dholakia, Eleftheriou, Fossorier and Hu, "Reduced-complexity
decoding of LDPC codes", IEEE Transactions on Communications 53(8), 2005, on a layered schedule.
Inside, a negative number means bit 1.
"""

from typing import NamedTuple

import numpy as np

from eqnet.coding.base import Flags, Indices
from eqnet.coding.ldpc.graph import Graph
from eqnet.coding.ldpc.vectors import (
    LANES,
    Bytes,
    Vec,
    aligned,
    either,
    excess,
    flip,
    if_equal,
    larger,
    load,
    magnitude,
    negative_lanes,
    saturated_add,
    saturated_sub,
    smaller,
    splat,
    store,
    xor,
    zip_high,
    zip_low,
)
from eqnet.kernels.jit import inline, kernel, stage
from eqnet.support.arrays import Bits, Real

_UNIT = 4  # steps in an LLR of 1
_OFFSET = 2  # an LLR of 0.5, near the ln 2 by which min-sum overrates a check at worst
_LIMIT = 47  # of the channel and of a message: a full posterior less two of them keeps its sign
_INFINITY = 0x7F800000  # as an integer. The magnitudes of floats keep their order, and NaN is above
_DONE, _OPEN = 0, -1

at = np.uint64  # an unsigned index spares numba's test for a negative one


class Checks(NamedTuple):
    """Every check of a graph by itself."""

    starts: Indices  # (checks + 1,): each check's first edge
    place: Indices  # (edges,): where the vector of the edge's bit starts
    widest: int


def list_checks(graph: Graph) -> Checks:
    """For a graph with no open edge, whose checks each read a bit only once."""
    layers = map(slice, graph.starts[:-1], graph.starts[1:])
    check = np.arange(graph.z)[:, None]
    bits = [graph.column[row] * graph.z + (graph.shift[row] + check) % graph.z for row in layers]
    starts = np.cumsum([0, *np.repeat(np.diff(graph.starts), graph.z)])
    places = np.concatenate([layer.ravel() for layer in bits]) * LANES
    return Checks(starts.astype(np.uint32), places.astype(np.uint32), graph.widest)


@inline
def _quantize(llr: Real, row: Bytes) -> bool:
    """Says whether all of the LLRs were finite."""
    limit, largest = np.float32(_LIMIT), np.int32(0)
    for i in range(len(llr)):
        largest = max(largest, np.int32(np.float32(llr[i]).view(np.int32) & 0x7FFFFFFF))
        row[i] = np.int32(np.rint(min(limit, max(-limit, llr[i] * np.float32(-_UNIT)))))
    return largest < _INFINITY


@inline
def _riffle(source: Bytes, start: int, pitch: int, target: Bytes, place: int, stride: int) -> None:
    for row in range(LANES // 2):
        upper = load(source, start + row * pitch)
        lower = load(source, start + (row + LANES // 2) * pitch)
        store(target, place + 2 * row * stride, zip_low(upper, lower))
        store(target, place + (2 * row + 1) * stride, zip_high(upper, lower))


@stage
def _transpose(
    source: Bytes, start: int, pitch: int, target: Bytes, place: int, stride: int, spare: Bytes
) -> None:
    """Turn a square of 32 rows. A riffle rotates each element's ten-bit address by one bit."""
    square = LANES * LANES
    _riffle(source, start, pitch, spare, 0, LANES)
    _riffle(spare, 0, LANES, spare, square, LANES)
    _riffle(spare, square, LANES, spare, 0, LANES)
    _riffle(spare, 0, LANES, spare, square, LANES)
    _riffle(spare, square, LANES, target, place, stride)


@stage
def _iterate(checks: Checks, posterior: Bytes, messages: Bytes, inputs: Bytes, fresh: bool) -> None:
    starts, place = checks.starts, checks.place
    for check in range(len(starts) - 1):
        first, last = np.int64(starts[at(check)]), np.int64(starts[at(check + 1)])
        least = second = splat(inputs, _LIMIT + _OFFSET)
        signs = splat(inputs, 0)
        for edge in range(first, last):
            value = load(posterior, place[at(edge)])
            if not fresh:
                value = saturated_sub(value, load(messages, edge * LANES))
            store(inputs, (edge - first) * LANES, value)
            signs, size = xor(signs, value), magnitude(value)
            least, second = smaller(least, size), smaller(second, larger(least, size))
        to_least, to_others = excess(second, _OFFSET), excess(least, _OFFSET)
        for edge in range(first, last):
            value = load(inputs, (edge - first) * LANES)
            size = if_equal(magnitude(value), least, to_least, to_others)
            message = flip(size, xor(value, signs))
            store(messages, edge * LANES, message)
            store(posterior, place[at(edge)], saturated_add(value, message))


@inline
def _unsolved(checks: Checks, posterior: Bytes, k: int, state: Vec) -> Vec:
    """Negative in each lane that fails a check or has a tie among its first k bits, else 0."""
    starts, place, waiting = checks.starts, checks.place, negative_lanes(state)
    failed = splat(posterior, 0)
    for check in range(len(starts) - 1):
        parity = splat(posterior, 0)
        for edge in range(at(starts[at(check)]), at(starts[at(check + 1)])):
            parity = xor(parity, load(posterior, place[edge]))
        failed = either(failed, parity)
        if negative_lanes(failed) & waiting == waiting:
            return state
    weakest = splat(posterior, 1)
    for bit in range(k):
        weakest = smaller(weakest, load(posterior, bit * LANES))
    return if_equal(weakest, 0, _OPEN, if_equal(flip(1, failed), 1, _DONE, _OPEN))


@stage
def _solve(
    checks: Checks,
    iterations: int,
    posterior: Bytes,
    messages: Bytes,
    inputs: Bytes,
    states: Bytes,
    solution: Bytes,
    k: int,
) -> None:
    """Each lane that is open in `states` is done once it is solved, and keeps its `solution`."""
    state = load(states, 0)
    for done in range(iterations + 1):
        if done:
            _iterate(checks, posterior, messages, inputs, done == 1)
        before, state = state, if_equal(state, _DONE, _DONE, _unsolved(checks, posterior, k, state))
        if negative_lanes(state) != negative_lanes(before):
            for place in range(0, k * LANES, LANES):
                kept = load(solution, place)
                store(solution, place, if_equal(before, _DONE, kept, load(posterior, place)))
        if not negative_lanes(state):
            break
    store(states, 0, state)


@kernel
def decode_min_sum(checks: Checks, llr: Real, iterations: int, bits: Bits, solved: Flags) -> None:
    """Fill in whether each word is `solved`, and if so its leading `bits`. Any floats will do."""
    k, pitch = bits.shape[1], -(-llr.shape[1] // LANES) * LANES
    rows, posterior = aligned(LANES * pitch, np.int8), aligned(LANES * pitch, np.int8)
    solution, spare = aligned((k + LANES) * LANES, np.int8), aligned(2 * LANES * LANES, np.int8)
    messages = aligned(len(checks.place) * LANES, np.int8)
    inputs, states = aligned(checks.widest * LANES, np.int8), aligned(LANES, np.int8)

    for first in range(0, len(llr), LANES):
        words = min(LANES, len(llr) - first)
        store(states, 0, _DONE)
        for lane in range(words):
            solved[first + lane] = _quantize(llr[first + lane], rows[lane * pitch :])
            states[lane] = _OPEN if solved[first + lane] else _DONE
        for bit in range(0, pitch, LANES):
            _transpose(rows, bit, pitch, posterior, bit * LANES, LANES, spare)
        _solve(checks, iterations, posterior, messages, inputs, states, solution, k)
        for bit in range(0, k, LANES):
            _transpose(solution, bit * LANES, LANES, rows, bit, pitch, spare)
        for lane in range(words):
            solved[first + lane] &= states[lane] == _DONE
            for bit in range(k):
                bits[at(first + lane), at(bit)] = rows[at(lane * pitch + bit)] < 0
