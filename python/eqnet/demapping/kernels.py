"""Exact and max-log demapping. Each kernel returns how many symbols it erased.

`group` has an entry for each bit that is demapped jointly: those of one axis for square QAM, and
all of them otherwise. A row of `table` is (2 Re c, 2 Im c, |c|²) for a point c of a group.
"""

import numpy as np

from eqnet.demapping.tile import Width, load_tamed, registers, store_tile
from eqnet.kernels.jit import inline, kernel
from eqnet.kernels.simd import (
    LANES,
    LN2,
    Vec,
    count,
    get,
    put,
    rows,
    splat,
    vabs,
    vclip,
    vcopysign,
    vexp,
    vexp2,
    vfloor,
    vlog,
    vmax,
    vmin,
    where,
)
from eqnet.support.arrays import Real

_MAX, _SUM, _LOG_SUM = range(3)
# Likelihoods span float32's whole range, from 2**112 down. A smaller sum has lost precision.
_HALF_TOP = 56.0
_LEAST_SUM = 2.0**-95


@inline
def write_scores(u: Vec, v: Vec, table: Real, group: Width, scores: Real) -> Vec:
    """Write |y|² - |y - c|² for each point c, where y = u + jv. Returns the highest."""
    highest = splat(-np.inf)
    for label in range(1 << len(group)):
        score = u * table[label, 0] + (v * table[label, 1] - table[label, 2])
        put(scores, label, score)
        highest = vmax(highest, score)
    return highest


@inline
def _merge(a: Vec, b: Vec, how: int) -> Vec:
    if how == _SUM:
        return a + b
    if how == _MAX:
        return vmax(a, b)
    return vmax(a, b) + vlog(1.0 + vexp(-vabs(a - b)))


@inline
def _fold(values: Real, half: int, how: int) -> tuple[Vec, Vec]:
    """Merge the labels whose top bit is 0, and those where it is 1. Then drop that bit."""
    zero, one = get(values, 0), get(values, half)
    put(values, 0, _merge(zero, one, how))
    for label in range(1, half):
        a, b = get(values, label), get(values, half + label)
        zero, one = _merge(zero, a, how), _merge(one, b, how)
        put(values, label, _merge(a, b, how))
    return zero, one


@inline
def _by_sums(scores: Real, highest: Vec, gain: Vec, group: Width, work: Real, llrs: Real) -> bool:
    """Exact LLRs for one exponential a point. NaN, and False, where one is above about 140."""
    slope, all_precise = gain * (0.5 / LN2), True
    for label in range(1 << len(group)):
        root = vexp2((get(scores, label) - highest) * slope + _HALF_TOP)
        put(work, label, root * root)
    for bit in range(len(group)):
        zero, one = _fold(work, 1 << (len(group) - 1 - bit), _SUM)
        precise = vmin(zero, one) > _LEAST_SUM
        all_precise &= count(precise) == LANES
        put(llrs, bit, where(precise, vlog(one) - vlog(zero), np.nan))
    return all_precise


@kernel
def _fill_by_log_sums(scores: Real, bits: int, llrs: Real) -> None:
    """Exact LLRs of any size, from log-likelihoods, where `llrs` is NaN."""
    for bit in range(bits):
        zero, one = _fold(scores, 1 << (bits - 1 - bit), _LOG_SUM)
        earlier = get(llrs, bit)
        put(llrs, bit, where(earlier < np.inf, earlier, one - zero))


@kernel
def demap_points(
    y: Real,
    noise_var: Real,
    out: Real,
    limit: float,
    scale: float,
    width: Width,
    group: Width,
    table: Real,
    exact: bool,
) -> int:
    size, groups = 1 << len(group), len(width) // len(group)
    scores, work, found = rows(size), rows(size), rows(len(group))
    llrs, erased = registers(width), 0
    for tile in range(len(y) // (2 * LANES)):
        real, imag, gain, known = load_tamed(y, noise_var, tile, scale)
        erased += count(~known)
        for axis in range(groups):
            highest = write_scores(imag if axis else real, imag, table, group, scores)
            if not exact:
                for bit in range(len(group)):
                    zero, one = _fold(scores, size >> (bit + 1), _MAX)
                    put(found, bit, (one - zero) * gain)
            elif not _by_sums(scores, highest, gain, group, work, found):
                for label in range(size):
                    put(scores, label, (get(scores, label) - highest) * gain)
                _fill_by_log_sums(scores, len(group), found)
            for bit in range(len(group)):
                put(llrs, bit * groups + axis, where(known, vclip(get(found, bit), limit), 0.0))
        store_tile(llrs, out, tile, width)
    return erased


@kernel
def demap_qam_maxlog(
    y: Real, noise_var: Real, out: Real, limit: float, scale: float, width: Width, step: float
) -> int:
    """Gray-coded levels are odd multiples of `step`, and each bit is a sign after a fold."""
    llrs, erased, bits = registers(width), 0, len(width) // 2
    for tile in range(len(y) // (2 * LANES)):
        real, imag, gain, known = load_tamed(y, noise_var, tile, scale)
        erased += count(~known)
        gain *= 4 * step * step
        for axis in range(2):
            u = (imag if axis else real) * (1 / step)
            for bit in range(bits):
                levels, distance = 1 << (bits - 1 - bit), vabs(u)
                nearest = vmin(vfloor(distance * 0.5), levels - 1)
                size = vmin((nearest + 1.0) * (distance - nearest) * gain, limit)
                put(llrs, 2 * bit + axis, where(known, vcopysign(size, -u), 0.0))
                u = levels - distance
        store_tile(llrs, out, tile, width)
    return erased
