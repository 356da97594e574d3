"""802.11's convolutional code (constraint length 7, generators 133 and 171) and interleaver."""

from functools import cache

import numpy as np
from numpy.typing import NDArray

from eqnet.coding.ldpc import vectors as v
from eqnet.kernels.jit import inline, kernel
from eqnet.support.arrays import Bits, Real

TAIL = 6
_TAPS = np.array([[1, 0, 1, 1, 0, 1, 1], [1, 1, 1, 1, 0, 0, 1]], np.uint8)  # newest bit first
_STATES = 1 << TAIL
_HALF = _STATES // 2  # as many as a vector has lanes
# A state holds the last six bits, the newest lowest. These are the two outputs, as ±1, when a 0
# enters each state of the lower half. Both generators tap both ends, so the other three branches
# of that butterfly are the same or the opposite.
_BRANCHES = (
    (2 * (_TAPS[:, 1:] @ (np.arange(_HALF) >> np.arange(TAIL)[:, None] & 1) % 2) - 1)
    .astype(np.int16)
    .ravel()
)

# Scores have 16 bits. Any state is six steps from any other, so two scores differ by at most
# 24 · _CLIP, or 28 · _CLIP just after the start. They drift by 2 · _CLIP a step, and are brought
# back to the middle of the range every four steps: 36 · _CLIP stays below 2¹⁵.
_CLIP = 900
_MEAN = 100  # of the LLRs' magnitudes, which leaves rounding 50 dB below them
_HANDICAP = 8 * _CLIP  # of the states that the encoder does not start in
_MIDDLE = -(1 << 15)  # read as unsigned
_HUGE = 1e30
_ROTATIONS = (0, 22, 11, 33)  # subcarriers, for each stream at 20 MHz


def encode(bits: Bits) -> Bits:
    """(bits,) -> (2 · (bits + 6),), with the tail that brings the encoder back to state 0."""
    return (np.stack([np.convolve(bits, taps) for taps in _TAPS], axis=1) & 1).ravel()


def decode(llr: Real) -> Bits:
    """The most likely bits, without the tail. A punctured bit has the LLR 0.

    Viterbi, IEEE Transactions on Information Theory 13(2), 1967.

    >>> llr = 2.0 * encode(np.array([1, 0, 1, 1], np.uint8)) - 1
    >>> llr[[2, 9]] *= -1
    >>> decode(llr).tolist()
    [1, 0, 1, 1]
    """
    return _viterbi(np.ascontiguousarray(llr, np.float32), _BRANCHES)[:-TAIL]


@kernel
def _viterbi(llr: Real, branches: v.Shorts) -> Bits:
    return _trace_back(_survivors(_rounded(llr), branches))


@inline
def _rounded(llr: Real) -> v.Shorts:
    """On one scale for the whole word. NaN and infinity are erasures."""
    total, count = np.float32(0), np.int32(0)
    for i in range(len(llr)):
        size = abs(llr[i]) if abs(llr[i]) < np.float32(_HUGE) else np.float32(0)
        total += size
        count += size > 0
    scale, limit = np.float32(_MEAN * count / np.maximum(total, 1 / _HUGE)), np.float32(_CLIP)
    levels = np.empty(len(llr), np.int16)
    for i in range(len(llr)):
        value = llr[i] * scale if abs(llr[i]) < np.float32(_HUGE) else np.float32(0)
        levels[i] = np.int32(np.rint(min(max(value, -limit), limit)))
    return levels


@inline
def _survivors(levels: v.Shorts, branches: v.Shorts) -> NDArray[np.int64]:
    """A word for each step. Bit s // 2 + 32 · (s % 2) says that s came from the upper half."""
    from_upper = np.empty(len(levels) // 2, np.int64)
    first, second = v.load(branches, 0), v.load(branches, _HALF)
    scores = np.full(_HALF, _MIDDLE - _HANDICAP, np.int16)
    upper = v.load(scores, 0)
    scores[0] = _MIDDLE
    lower = v.load(scores, 0)
    for step in range(len(from_upper)):
        gain = v.add(v.mul(first, levels[2 * step]), v.mul(second, levels[2 * step + 1]))
        lower_0, upper_0 = v.add(lower, gain), v.sub(upper, gain)  # where a 0 enters
        lower_1, upper_1 = v.sub(lower, gain), v.add(upper, gain)
        from_upper[step] = (
            v.negative_lanes(v.sub(lower_0, upper_0))
            | v.negative_lanes(v.sub(lower_1, upper_1)) << _HALF
        )
        even, odd = v.larger(lower_0, upper_0), v.larger(lower_1, upper_1)
        lower, upper = v.zip_low(even, odd), v.zip_high(even, odd)
        if step & 3 == 3:
            v.store(scores, 0, lower)
            drift = scores[0] - _MIDDLE
            lower, upper = v.sub(lower, drift), v.sub(upper, drift)
    return from_upper


@inline
def _trace_back(from_upper: NDArray[np.int64]) -> Bits:
    bits, state = np.empty(len(from_upper), np.uint8), 0
    for step in range(len(bits) - 1, -1, -1):
        bits[step] = state & 1
        choice = from_upper[step] >> (state >> 1 | (state & 1) * _HALF) & 1
        state = state >> 1 | choice * _HALF
    return bits


@cache
def interleaving(carriers: int, bits_per_carrier: int, stream: int = 0) -> NDArray[np.int64]:
    """Where each coded bit of a stream's symbol is sent, for 48 or 52 data subcarriers.

    IEEE 802.11-2020, 17.3.5.7 and 19.3.11.8.3.
    """
    size, columns = carriers * bits_per_carrier, {48: 16, 52: 13}[carriers]
    axis_bits = max(bits_per_carrier // 2, 1)
    coded = np.arange(size)
    spread = size // columns * (coded % columns) + coded // columns
    turned = (spread + size - columns * spread // size) % axis_bits
    rotation = _ROTATIONS[stream] * bits_per_carrier
    return (axis_bits * (spread // axis_bits) + turned - rotation) % size
