"""Soft output for the polar words that the list decoder could not decode.

Soft cancellation (SCAN): belief propagation on the schedule of successive cancellation. Fayyaz and
Barry, "Low-complexity soft-output decoding of polar codes", IEEE Journal on Selected Areas in
Communications 32(5), 2014. Inside, a negative number means bit 1.
"""

import numpy as np

from eqnet.coding.base import Flags
from eqnet.kernels.jit import inline, kernel, stage
from eqnet.kernels.simd import (
    LANES,
    Vec,
    gather,
    get,
    put,
    rows,
    scatter,
    vabs,
    vcopysign,
    vexp,
    vlog,
    vmin,
)
from eqnet.support.arrays import Real

_ITERATIONS = 2  # the second is the first in which an early bit hears from the later ones
_CERTAIN = 1e3


@inline
def _box_plus(a: Vec, b: Vec) -> Vec:
    """The LLR of the XOR of two bits."""
    x, y = vabs(a), vabs(b)
    return vcopysign(vmin(x, y) + vlog((1.0 + vexp(-x - y)) / (1.0 + vexp(-vabs(x - y)))), a * b)


@stage
def _pass_on(source: Real, across: Real, target: Real, places: tuple[int, int], half: int) -> None:
    """One message through each butterfly (u, v) -> (u XOR v, v) of a node, in either direction.

    `source` has the LLRs of the side that starts at `places[0]`, and `across` those of the other.
    """
    for i in range(half):
        upper, lower = get(source, places[0] + i), get(source, places[0] + half + i)
        first, second = places[1] + i, places[1] + half + i
        put(target, first, _box_plus(upper, lower + get(across, second)))
        put(target, second, lower + _box_plus(upper, get(across, first)))


@stage
def _iterate(inward: Real, outward: Real, levels: int) -> None:
    """Walk the tree, a pair of bits at a time: down to the pair, and up from each finished node."""
    size = 1 << levels
    for bit in range(0, size, 2):
        for level in range(levels, 1, -1):
            half = 1 << level - 1
            if bit % half == 0:
                node = level * size + (bit & -2 * half)
                _pass_on(inward, outward, inward, (node, node - size), half)
        for level in range(1, levels + 1):
            half = 1 << level - 1
            if (bit + 2) % (2 * half) == 0:
                node = level * size + bit + 2 - 2 * half
                _pass_on(outward, inward, outward, (node - size, node), half)


@kernel
def extrinsic(llr: Real, frozen: Flags, result: Real) -> None:
    """What the code's frozen bits say of each bit of each word, given the LLRs of the others."""
    size = llr.shape[1]
    levels = round(np.log2(size))
    # Level 0 has the bits before the transform, and the last has the codeword.
    inward, outward, top = rows((levels + 1) * size), rows((levels + 1) * size), levels * size
    for first in range(0, len(llr), LANES):
        gather(llr, first, inward[top * LANES :])
        outward[:] = 0
        for bit in range(size):
            put(inward, top + bit, -get(inward, top + bit))
            put(outward, bit, _CERTAIN * frozen[bit])
        for _ in range(_ITERATIONS):
            _iterate(inward, outward, levels)
        for bit in range(size):
            put(outward, top + bit, -get(outward, top + bit))
        scatter(outward[top * LANES :], result, first)
