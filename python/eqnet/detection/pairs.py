"""Correct EP's beliefs by treating each pair of axes exactly.

EP takes every other axis for Gaussian. Here one other axis at a time gets its true prior back,
and the changes that this makes to an axis's scores are added up.
"""

from eqnet.arrays import Real
from eqnet.detection.beliefs import Beliefs
from eqnet.detection.pam import HUGE
from eqnet.jit import inline, stage
from eqnet.simd import LN2, get, put, rows, splat, vexp2, vlog, vmax

_FLOOR = -40.0


@inline
def make_pair_scratch(levels: Real) -> Real:
    return rows(len(levels) * (len(levels) + 2))


@stage
def correct(beliefs: Beliefs, levels: Real, scratch: Real, scores: Real) -> None:
    """Write the corrected scores, (axes, levels). The two axes of a stream hardly interact."""
    n, size = beliefs.axes, len(levels)
    for axis in range(n):
        for entry in range(axis * size, (axis + 1) * size):
            # The pairs cannot see below this floor, so it must not count against them.
            own = vmax(get(beliefs.scores, entry) - get(beliefs.highest, axis), _FLOOR)
            put(scores, entry, own * (3 - n))
    for i in range(n):
        for j in range(i - i % 2 + 2, n):
            _add_pair(beliefs, i, j, levels, scratch, scores)


@inline
def _add_pair(beliefs: Beliefs, i: int, j: int, levels: Real, table: Real, scores: Real) -> None:
    n, size, covariance = beliefs.axes, len(levels), beliefs.covariance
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
    alone, sums = size * size, size * size + size
    for q in range(size):
        put(table, alone + q, (shift_j - half_j * levels[q]) * levels[q])
        put(table, sums + q, 0.0)
    highest = splat(-HUGE)
    for p in range(size):
        base, slope = (shift_i - half_i * levels[p]) * levels[p], coupling * levels[p]
        peak = splat(-HUGE)
        for q in range(size):
            score = base + slope * levels[q] + get(table, alone + q)
            put(table, p * size + q, score)
            peak = vmax(peak, score)
        highest = vmax(highest, peak)
    for p in range(size):
        total = splat(0.0)
        for q in range(size):
            weight = vexp2(get(table, p * size + q) - highest)
            total += weight
            put(table, sums + q, get(table, sums + q) + weight)
        put(scores, i * size + p, get(scores, i * size + p) + vlog(total))
    for q in range(size):
        put(scores, j * size + q, get(scores, j * size + q) + vlog(get(table, sums + q)))
