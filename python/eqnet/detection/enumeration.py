"""Exact log-MAP and max-log detection of two or more streams.

Every stream but the first is enumerated. The first then splits into two independent sums over an
axis, so 2×2 64-QAM takes 64 hypotheses in place of 4,096. One pass finds the least distance with
each level of each axis, which is max-log. A second sums the likelihoods relative to those, so
that even a very large LLR is exact.
"""

from typing import NamedTuple

from eqnet.detection.pam import HUGE, axis_bits, scores_to_llrs
from eqnet.detection.priors import leave_out, load_priors, make_priors
from eqnet.detection.tile import MAX_SNR, Tile, load_tile, make_tile, store_tile
from eqnet.kernels.jit import inline, kernel, stage
from eqnet.kernels.simd import LANES, LN2, Vec, get, put, rows, splat, vexp2, vlog, vmax, vmin
from eqnet.support.arrays import Real

# Distances are kept in bits rather than nats, which saves a product in every exponential.
_TO_BITS = LN2**-0.5


class Search(NamedTuple):
    """least, total, prior: (axes, levels). distance: (2, levels), on the first stream."""

    least: Real
    total: Real
    prior: Real
    distance: Real
    residual: Real


@inline
def make_search(streams: int, levels: Real) -> Search:
    size = 2 * streams * len(levels)
    return Search(rows(size), rows(size), rows(size), rows(2 * len(levels)), rows(2 * streams))


@kernel
def detect(
    y: Real, h: Real, noise_var: Real, prior: Real, levels: Real, exact: bool, out: Real
) -> int:
    tile = make_tile(y, h, 0, MAX_SNR)
    search, llrs = make_search(tile.streams, levels), rows(out.shape[1])
    priors = make_priors(prior, tile.streams, levels)
    erased = 0
    for first in range(0, len(y), LANES):
        load_tile(tile, y, h, noise_var, first)
        load_priors(priors, prior, first, levels)
        _enumerate(tile, search, priors.costs, levels, exact, llrs)
        leave_out(priors, llrs, out.shape[1])
        erased += store_tile(tile, llrs, out, first)
    return erased


@stage
def _enumerate(
    tile: Tile, search: Search, costs: Real, levels: Real, exact: bool, llrs: Real
) -> None:
    least, total = search.least, search.total
    entries = 2 * tile.streams * len(levels)
    for entry in range(entries):
        put(least, entry, HUGE)
        put(total, entry, 0.0)
        put(search.prior, entry, get(costs, entry) * (1 / LN2))
    for summing in range(1 + exact):
        for outer in range(len(levels) ** (2 * tile.streams - 4)):
            _enumerate_pair(tile, search, levels, outer, summing > 0)
    for entry in range(entries):
        put(total, entry, vlog(vmax(get(total, entry), 1.0)) - get(least, entry) * LN2)
    scores_to_llrs(total, 2 * tile.streams, levels, exact, llrs)


@inline
def _cancel_outer(tile: Tile, search: Search, levels: Real, outer: int) -> Vec:
    """Subtract the third and later streams, whose labels `outer` holds. Returns their distance."""
    r, streams, size, bits = tile.r, tile.streams, len(levels), axis_bits(levels)
    residual, prior, distance = search.residual, search.prior, splat(0.0)
    for row in range(streams):
        real, imag = get(tile.z, 2 * row), get(tile.z, 2 * row + 1)
        for column in range(max(row, 2), streams):
            labels = outer >> (2 * bits * (column - 2))
            a, b = levels[labels & (size - 1)], levels[(labels >> bits) & (size - 1)]
            c, d = get(r, 2 * (row * streams + column)), get(r, 2 * (row * streams + column) + 1)
            real, imag = real - c * a + d * b, imag - c * b - d * a
        real, imag = real * _TO_BITS, imag * _TO_BITS
        put(residual, 2 * row, real)
        put(residual, 2 * row + 1, imag)
        if row >= 2:
            labels = outer >> (2 * bits * (row - 2))
            distance += real * real + get(prior, 2 * row * size + (labels & (size - 1)))
            labels >>= bits
            distance += imag * imag + get(prior, (2 * row + 1) * size + (labels & (size - 1)))
    return distance


@inline
def _log_share(least: Real, entry: int, distance: Vec) -> Vec:
    # Rounding can put a distance below the least one.
    return get(least, entry) - vmax(get(least, entry), distance)


@inline
def _enumerate_pair(tile: Tile, search: Search, levels: Real, outer: int, summing: bool) -> None:
    least, total, prior, distance, residual = search
    size, bits = len(levels), axis_bits(levels)
    outer_distance = _cancel_outer(tile, search, levels, outer)
    gain0, gain1 = get(tile.r, 0) * _TO_BITS, get(tile.r, 2 * tile.streams + 2) * _TO_BITS
    cross_re, cross_im = get(tile.r, 2) * _TO_BITS, get(tile.r, 3) * _TO_BITS
    for p in range(size):
        for q in range(size):
            a, b = levels[p], levels[q]
            miss_re, miss_im = get(residual, 2) - gain1 * a, get(residual, 3) - gain1 * b
            base = outer_distance + get(prior, 2 * size + p) + get(prior, 3 * size + q)
            base += miss_re * miss_re + miss_im * miss_im
            real = get(residual, 0) - cross_re * a + cross_im * b
            imag = get(residual, 1) - cross_re * b - cross_im * a
            near_re, near_im = splat(HUGE), splat(HUGE)
            for k in range(size):
                miss_re, miss_im = real - gain0 * levels[k], imag - gain0 * levels[k]
                miss_re = miss_re * miss_re + get(prior, k)
                miss_im = miss_im * miss_im + get(prior, size + k)
                put(distance, k, miss_re)
                put(distance, size + k, miss_im)
                near_re, near_im = vmin(near_re, miss_re), vmin(near_im, miss_im)
            base_re, base_im = base + near_im, base + near_re
            sum_re, sum_im = splat(0.0), splat(0.0)
            if summing:
                for k in range(size):
                    sum_re += vexp2(near_re - get(distance, k))
                    sum_im += vexp2(near_im - get(distance, size + k))
                for k in range(size):  # a loop of its own: short chains overlap better
                    j = size + k
                    put(distance, k, _log_share(least, k, base_re + get(distance, k)))
                    put(distance, j, _log_share(least, j, base_im + get(distance, j)))
                for k in range(size):
                    j = size + k
                    put(total, k, get(total, k) + sum_im * vexp2(get(distance, k)))
                    put(total, j, get(total, j) + sum_re * vexp2(get(distance, j)))
            else:
                for k in range(size):
                    j = size + k
                    put(least, k, vmin(get(least, k), base_re + get(distance, k)))
                    put(least, j, vmin(get(least, j), base_im + get(distance, j)))
            nearest, weight = base_re + near_re, sum_re * sum_im
            labels = (outer << bits | q) << bits | p
            for axis in range(2, 2 * tile.streams):
                j = axis * size + (labels & (size - 1))
                labels >>= bits
                if summing:
                    put(total, j, get(total, j) + weight * vexp2(_log_share(least, j, nearest)))
                else:
                    put(least, j, vmin(get(least, j), nearest))
