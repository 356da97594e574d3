"""A quick first try at short words: 32 at once, one to a lane, by min-sum in 8-bit integers.

It settles the easy words, and those that it leaves start again in the better decoder, so nothing is
lost. Each word gets the same try and keeps its first solution, whatever else is in its batch.

The LLRs are read once, as they come from the detector. Descrambling is part of the conversion to
integers, and deinterleaving costs nothing: the checks are simply wired to where each bit arrives.

The rule is the offset min-sum of Chen, Dholakia, Eleftheriou, Fossorier and Hu, "Reduced-complexity
decoding of LDPC codes", IEEE Transactions on Communications 53(8), 2005, on a layered schedule.
Inside, a negative number means bit 1.
"""

from typing import NamedTuple

import numpy as np

from eqnet.coding.base import Flags, Indices, Rows
from eqnet.coding.ldpc.graph import Graph
from eqnet.coding.ldpc.vectors import (
    LANES,
    Bytes,
    Vec,
    add,
    aligned,
    either,
    excess,
    flip,
    if_equal,
    larger,
    load,
    lowest_bytes,
    magnitude,
    negative_lanes,
    saturated_add,
    saturated_sub,
    shift_right,
    smaller,
    splat,
    store,
    sub,
    xor,
    zip_high,
    zip_low,
)
from eqnet.kernels import simd
from eqnet.kernels.jit import inline, kernel, stage
from eqnet.support.arrays import Bits, Real

_UNIT = 4  # steps in an LLR of 1
_OFFSET = 2  # an LLR of 0.5, near the ln 2 by which min-sum overrates a check at worst
_LIMIT = 47  # of the channel and of a message: a full posterior less two of them keeps its sign
_ROUNDER = 1.5 * 2**23  # adding this leaves the nearest whole number in a float's lowest bits
_DONE, _OPEN = 0, -1

at = np.uint64  # an unsigned index spares numba's test for a negative one


class Checks(NamedTuple):
    """Every check of a graph by itself. A place is where the vector of a bit starts."""

    starts: Indices  # (checks + 1,): each check's first edge
    place: Indices  # (edges,): of each edge's bit
    wanted: Indices  # (k,): the places of the information bits
    scales: Real  # (LLRs of a word,): from each to its integer, with the scrambler's sign
    widest: int


class MinSum:
    """A `FirstTry` for a graph with no open edge, whose checks each read a bit only once."""

    def __init__(self, graph: Graph, k: int, iterations: int, places: Indices, signs: Real) -> None:
        layers = map(slice, graph.starts[:-1], graph.starts[1:])
        check = np.arange(graph.z)[:, None]
        bits = [graph.column[i] * graph.z + (graph.shift[i] + check) % graph.z for i in layers]
        starts = np.cumsum([0, *np.repeat(np.diff(graph.starts), graph.z)]).astype(np.uint32)
        vectors = (places * LANES).astype(np.uint32)
        edges = vectors[np.concatenate([layer.ravel() for layer in bits])]
        self._checks = Checks(starts, edges, vectors[:k], signs * np.float32(-_UNIT), graph.widest)
        self._bytes, self._iterations = -(-k // 8), iterations

    def __call__(self, llr: Real, rows: Rows) -> tuple[Bits, Flags]:
        packed, solved = np.empty((len(rows), self._bytes), np.uint8), np.empty(len(rows), np.bool_)
        _decode(*self._checks, llr, rows, self._iterations, packed, solved)
        return packed, solved


@stage
def _quantize(llr: Real, row: int, scales: Real, words: Bytes, start: int) -> bool:
    """Says whether all of the row's LLRs were finite."""
    size, half, poison = len(scales), simd.LANES, simd.splat(0.0)
    for step in range(0, size, LANES):
        bit = min(step, size - LANES)  # the last 32 may overlap those before
        a = simd.load(llr, row * size + bit) * simd.load(scales, bit)
        b = simd.load(llr, row * size + bit + half) * simd.load(scales, bit + half)
        poison += (a + b) * 0.0  # NaN from here on, if either is not finite
        first, second = simd.vclip(a, _LIMIT) + _ROUNDER, simd.vclip(b, _LIMIT) + _ROUNDER
        store(words, start + bit, lowest_bytes(first, second))
    return simd.count(poison == 0.0) == half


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
def _unsolved(checks: Checks, posterior: Bytes, state: Vec) -> Vec:
    """Negative in each lane that fails a check or has a tie among its wanted bits, else 0."""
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
    for bit in range(len(checks.wanted)):
        weakest = smaller(weakest, load(posterior, checks.wanted[at(bit)]))
    return if_equal(weakest, 0, _OPEN, if_equal(flip(1, failed), 1, _DONE, _OPEN))


@inline
def _pack(wanted: Indices, posterior: Bytes, first: int) -> Vec:
    """In each lane, the byte of eight decisions from bit `first` on. Zeros follow the last."""
    byte = splat(posterior, 0)
    for bit in range(first, first + 8):
        byte = add(byte, byte)
        if bit < len(wanted):
            byte = sub(byte, shift_right(load(posterior, wanted[at(bit)]), 7))
    return byte


@stage
def _solve(
    checks: Checks,
    iterations: int,
    posterior: Bytes,
    messages: Bytes,
    inputs: Bytes,
    states: Bytes,
    solution: Bytes,
) -> None:
    """Each lane that is open in `states` is done once it is solved, and keeps its `solution`."""
    state = load(states, 0)
    for done in range(iterations + 1):
        if done:
            _iterate(checks, posterior, messages, inputs, done == 1)
        before, state = state, if_equal(state, _DONE, _DONE, _unsolved(checks, posterior, state))
        if negative_lanes(state) != negative_lanes(before):
            for bit in range(0, len(checks.wanted), 8):
                place, byte = bit // 8 * LANES, _pack(checks.wanted, posterior, bit)
                store(solution, place, if_equal(before, _DONE, load(solution, place), byte))
        if not negative_lanes(state):
            break
    store(states, 0, state)


@kernel
def _decode(
    starts: Indices,
    place: Indices,
    wanted: Indices,
    scales: Real,
    widest: int,
    llr: Real,
    rows: Rows,
    iterations: int,
    packed: Bits,
    solved: Flags,
) -> None:
    checks = Checks(starts, place, wanted, scales, widest)  # numba is slow to take it whole
    size, pitch = packed.shape[1], -(-len(scales) // LANES) * LANES
    words, posterior = aligned(LANES * pitch, np.int8), aligned(LANES * pitch, np.int8)
    solution, spare = aligned((size + LANES) * LANES, np.int8), aligned(2 * LANES**2, np.int8)
    messages = aligned(len(place) * LANES, np.int8)
    inputs, states = aligned(widest * LANES, np.int8), aligned(LANES, np.int8)

    for first in range(0, len(rows), LANES):
        used = min(LANES, len(rows) - first)
        store(states, 0, _DONE)
        for lane in range(used):
            finite = _quantize(llr, rows[first + lane], scales, words, lane * pitch)
            solved[first + lane], states[lane] = finite, _OPEN if finite else _DONE
        for bit in range(0, pitch, LANES):
            _transpose(words, bit, pitch, posterior, bit * LANES, LANES, spare)
        _solve(checks, iterations, posterior, messages, inputs, states, solution)
        for byte in range(0, size, LANES):
            _transpose(solution, byte * LANES, LANES, words, byte, pitch, spare)
        for lane in range(used):
            solved[first + lane] &= states[lane] == _DONE
            for byte in range(size):
                packed[at(first + lane), at(byte)] = words[at(lane * pitch + byte)]
