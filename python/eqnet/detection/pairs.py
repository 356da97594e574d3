"""Correct EP's beliefs by treating each pair of axes exactly.

EP takes every other axis for Gaussian. Here one other axis at a time gets its true prior back,
which changes the probability of each level by some ratio. Ratios below 1 multiply: each is more
evidence against the level. Ratios above 1 add: each is another way in which it could be right.
"""

from typing import NamedTuple

from eqnet.detection.beliefs import Beliefs
from eqnet.detection.pam import HUGE, axis_bits, llr_row
from eqnet.kernels.jit import inline, stage
from eqnet.kernels.simd import LN2, Vec, get, put, rows, splat, vexp, vexp2, vlog, vmax, vmin
from eqnet.support.arrays import Real

_SMALLEST = 1e-17


class Pairs(NamedTuple):
    """own, inverse, against, alternatives: (axes, levels). table: (levels, levels)."""

    own: Real
    inverse: Real
    against: Real
    alternatives: Real
    table: Real
    sums: Real


@inline
def make_pairs(streams: int, levels: Real) -> Pairs:
    size = len(levels)
    each = 2 * streams * size
    return Pairs(rows(each), rows(each), rows(each), rows(each), rows(size * size), rows(2 * size))


@stage
def corrected_llrs(beliefs: Beliefs, levels: Real, pairs: Pairs, llrs: Real) -> None:
    """Write the LLRs of a tile. They level off at about ±40."""
    own, inverse, against, alternatives, _, _ = pairs
    n, size, bits = beliefs.axes, len(levels), axis_bits(levels)
    for axis in range(n):
        total = splat(0.0)
        for entry in range(axis * size, (axis + 1) * size):
            weight = vexp(get(beliefs.scores, entry) - get(beliefs.highest, axis))
            put(own, entry, weight)
            total += weight
        for entry in range(axis * size, (axis + 1) * size):
            put(inverse, entry, total / get(own, entry))
            put(against, entry, 1.0)
            put(alternatives, entry, 1.0)
    for i in range(n):
        for j in range(i - i % 2 + 2, n):  # the two axes of one stream hardly interact
            scale = 1.0 / _pair_marginals(beliefs, i, j, levels, pairs)
            for label in range(size):
                _weigh(pairs, i * size + label, get(pairs.sums, label) * scale)
                _weigh(pairs, j * size + label, get(pairs.sums, size + label) * scale)
    for axis in range(n):
        for entry in range(axis * size, (axis + 1) * size):
            put(own, entry, get(own, entry) * get(alternatives, entry) * get(against, entry))
        for bit in range(bits):
            mask, zero, one = size >> (bit + 1), splat(0.0), splat(0.0)
            for index in range(size // 2):
                entry = axis * size + index + (index & -mask)
                zero, one = zero + get(own, entry), one + get(own, entry + mask)
            put(llrs, llr_row(axis, bit, bits), vlog(one / zero))


@inline
def _weigh(pairs: Pairs, entry: int, probability: Vec) -> None:
    ratio = probability * get(pairs.inverse, entry)
    below = vmin(ratio, 1.0)
    put(pairs.against, entry, vmax(get(pairs.against, entry) * below, _SMALLEST))
    put(pairs.alternatives, entry, get(pairs.alternatives, entry) + (ratio - below))


@inline
def _pair_marginals(beliefs: Beliefs, i: int, j: int, levels: Real, pairs: Pairs) -> Vec:
    """Write the weights of the levels of axis i and then of j to `pairs.sums`. Returns a total."""
    n, size, covariance = beliefs.axes, len(levels), beliefs.covariance
    table, sums, costs = pairs.table, pairs.sums, beliefs.priors.costs
    own, other = get(covariance, i * n + i), get(covariance, j * n + j)
    cross = get(covariance, i * n + j)
    scale = 1.0 / vmax(own * other - cross * cross, 1e-6 * own * other)
    mean_i, mean_j = get(beliefs.mean, i), get(beliefs.mean, j)
    # The pair's cavity, in bits.
    half_i = (other * scale - get(beliefs.site_precision, i)) * (0.5 / LN2)
    half_j = (own * scale - get(beliefs.site_precision, j)) * (0.5 / LN2)
    shift_i = ((other * mean_i - cross * mean_j) * scale - get(beliefs.site_shift, i)) * (1 / LN2)
    shift_j = ((own * mean_j - cross * mean_i) * scale - get(beliefs.site_shift, j)) * (1 / LN2)
    coupling = cross * scale * (1 / LN2)
    for q in range(size):
        prior = get(costs, j * size + q) * (1 / LN2)
        put(sums, q, (shift_j - half_j * levels[q]) * levels[q] - prior)
        put(sums, size + q, 0.0)
    highest = splat(-HUGE)
    for p in range(size):
        base, slope = (shift_i - half_i * levels[p]) * levels[p], coupling * levels[p]
        base, peak = base - get(costs, i * size + p) * (1 / LN2), splat(-HUGE)
        for q in range(size):
            score = base + slope * levels[q] + get(sums, q)
            put(table, p * size + q, score)
            peak = vmax(peak, score)
        highest = vmax(highest, peak)
    total = splat(0.0)
    for p in range(size):
        row = splat(0.0)
        for q in range(size):
            weight = vexp2(get(table, p * size + q) - highest)
            row += weight
            put(sums, size + q, get(sums, size + q) + weight)
        put(sums, p, row)
        total += row
    return total
