"""802.11's convolutional code (constraint length 7, generators 133 and 171) and interleaver."""

from functools import cache

import numpy as np
from numpy.typing import NDArray

from eqnet.kernels.jit import kernel
from eqnet.support.arrays import Bits, Real

TAIL = 6
_TAPS = np.array([[1, 0, 1, 1, 0, 1, 1], [1, 1, 1, 1, 0, 0, 1]], np.uint8)  # newest bit first
_STATES = 1 << TAIL
_HALF = _STATES // 2
# A state holds the last six bits, the newest lowest. These are the two outputs, as ±1, when a 0
# enters each state of the lower half. Both generators tap both ends, so the other three branches
# of that butterfly are the same or the opposite.
_BRANCHES = (
    2.0 * (_TAPS[:, 1:] @ (np.arange(_HALF) >> np.arange(TAIL)[:, None] & 1) % 2) - 1
).astype(np.float32)


def encode(bits: Bits) -> Bits:
    """(bits,) -> (2 · (bits + 6),), with the tail that brings the encoder back to state 0."""
    return (np.stack([np.convolve(bits, taps) for taps in _TAPS], axis=1) & 1).ravel()


def decode(llr: Real) -> Bits:
    """The most likely bits, without the tail. A punctured bit has the LLR 0."""
    return _viterbi(np.ascontiguousarray(llr, np.float32), _BRANCHES)[:-TAIL]


@kernel
def _viterbi(llr: Real, branches: Real) -> Bits:
    steps = len(llr) // 2
    from_upper = np.empty((steps, _STATES), np.uint8)
    scores, fresh = np.full(_STATES, -1e30, np.float32), np.empty(_STATES, np.float32)
    scores[0] = 0
    for step in range(steps):
        first, second = llr[2 * step], llr[2 * step + 1]
        if not np.isfinite(first + second):
            first = second = np.float32(0)
        choices, base = from_upper[step], scores[0]
        for state in range(_HALF):
            gain = branches[0, state] * first + branches[1, state] * second
            lower, upper = scores[state], scores[state + _HALF]
            choices[2 * state] = upper - gain > lower + gain
            choices[2 * state + 1] = upper + gain > lower - gain
            fresh[2 * state] = max(lower + gain, upper - gain)
            fresh[2 * state + 1] = max(lower - gain, upper + gain)
        for state in range(_STATES):
            scores[state] = fresh[state] - base  # or long frames would lose precision
    bits = np.empty(steps, np.uint8)
    state = 0
    for step in range(steps - 1, -1, -1):
        bits[step] = state & 1
        state = (state >> 1) + _HALF * from_upper[step, state]
    return bits


@cache
def interleaving(carriers: int, bits_per_carrier: int) -> NDArray[np.int64]:
    """Where each coded bit of a symbol is sent, for 48 or 52 data subcarriers."""
    size, columns = carriers * bits_per_carrier, {48: 16, 52: 13}[carriers]
    axis_bits = max(bits_per_carrier // 2, 1)
    coded = np.arange(size)
    spread = size // columns * (coded % columns) + coded // columns
    turned = (spread + size - columns * spread // size) % axis_bits
    return axis_bits * (spread // axis_bits) + turned
