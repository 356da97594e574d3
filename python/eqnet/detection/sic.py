"""Successive interference cancellation by QR, from the last stream to the first.

The soft form cancels a stream by its posterior mean, and its variance joins the noise. The hard
form, that of the EQ-Net paper (section 2.1.2), cancels its nearest point and takes that for true,
so a wrong decision gives the later streams confident LLRs on a wrong premise.
"""

from eqnet.detection.pam import gaussian_scores, moments, scores_to_llrs
from eqnet.detection.tile import MAX_SNR, TINY, load_tile, make_tile, store_tile
from eqnet.kernels.jit import kernel
from eqnet.kernels.simd import LANES, get, put, rows, splat, vmax, where
from eqnet.support.arrays import Real


@kernel
def detect(
    y: Real, h: Real, noise_var: Real, levels: Real, regularised: int, hard: bool, out: Real
) -> int:
    """regularised: 1 for MMSE, 0 for zero forcing."""
    tile, size = make_tile(y, h, regularised, MAX_SNR), len(levels)
    r, streams = tile.r, tile.streams
    scores, llrs = rows(2 * streams * size), rows(out.shape[1])
    means, variances = rows(2 * streams), rows(streams)
    erased = 0
    for first in range(0, len(y), LANES):
        load_tile(tile, y, h, noise_var, first)
        for row in range(streams - 1, -1, -1):
            real, imag, leak = get(tile.z, 2 * row), get(tile.z, 2 * row + 1), splat(0.0)
            for column in range(row + 1, streams):
                entry = 2 * (row * streams + column)
                a, b = get(r, entry), get(r, entry + 1)
                c, d = get(means, 2 * column), get(means, 2 * column + 1)
                real, imag = real - a * c + b * d, imag - a * d - b * c
                leak += (a * a + b * b) * get(variances, column)
            gain = get(r, 2 * row * (streams + 1))
            sinr = vmax(gain * gain - regularised, 0.0)
            trust = 2.0 * sinr / (sinr + leak * gain * gain + TINY)
            put(variances, row, 0.0)
            for axis in range(2 * row, 2 * row + 2):
                shift = trust * gain * (imag if axis % 2 else real)
                highest = gaussian_scores(shift, trust * sinr, levels, scores, axis * size)
                if hard:
                    mean, variance = splat(0.0), splat(0.0)
                    for label in range(size):
                        mean = where(
                            get(scores, axis * size + label) == highest, levels[label], mean
                        )
                else:
                    mean, variance = moments(scores, axis * size, highest, levels)
                put(means, axis, mean)
                put(variances, row, get(variances, row) + variance)
        scores_to_llrs(scores, 2 * streams, levels, True, llrs)
        erased += store_tile(tile, llrs, out, first)
    return erased
