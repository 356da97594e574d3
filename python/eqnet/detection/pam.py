"""From beliefs about the amplitude on one real axis to the LLRs of its bits.

Axis 2s is the real part of stream s, and axis 2s + 1 its imaginary part.
"""

from eqnet.kernels.jit import inline, stage
from eqnet.kernels.simd import Vec, get, put, splat, vabs, vcopysign, vexp, vlog, vmax
from eqnet.support.arrays import Real

HUGE = 1e36


@inline
def axis_bits(levels: Real) -> int:
    bits = 1
    while 1 << bits < len(levels):
        bits += 1
    return bits


@inline
def innermost_level(levels: Real) -> float:
    """Half the step between levels. The last label is the lowest level."""
    return levels[-1] / (1 - len(levels))


@inline
def llr_row(axis: int, bit: int, bits: int) -> int:
    """Where an axis's bit stands among the LLRs of a use: the two axes alternate."""
    return 2 * (axis // 2 * bits + bit) + axis % 2


@inline
def gaussian_scores(shift: Vec, precision: Vec, levels: Real, scores: Real, start: int) -> Vec:
    """Write each level's log-likelihood, shift·a - precision·a²/2. Returns the highest."""
    highest, half = splat(-HUGE), 0.5 * precision
    for label in range(len(levels)):
        score = (shift - half * levels[label]) * levels[label]
        put(scores, start + label, score)
        highest = vmax(highest, score)
    return highest


@inline
def moments(scores: Real, start: int, highest: Vec, levels: Real) -> tuple[Vec, Vec]:
    """The mean and variance of the amplitude."""
    total, first, second = splat(0.0), splat(0.0), splat(0.0)
    for label in range(len(levels)):
        weight = vexp(get(scores, start + label) - highest)
        total += weight
        first += weight * levels[label]
        second += weight * (levels[label] * levels[label])
    scale = 1.0 / total
    mean = first * scale
    return mean, vmax(second * scale - mean * mean, 0.0)


@stage
def scores_to_llrs(scores: Real, axes: int, levels: Real, exact: bool, llrs: Real) -> None:
    """scores: (axes, levels) log-likelihoods. Each side of a bit is summed around its own peak."""
    size, bits = len(levels), axis_bits(levels)
    for axis in range(axes):
        for bit in range(bits):
            mask = size >> (bit + 1)
            peak0, peak1 = splat(-HUGE), splat(-HUGE)
            for index in range(size // 2):
                label = axis * size + index + (index & -mask)  # the bit is 0
                peak0 = vmax(peak0, get(scores, label))
                peak1 = vmax(peak1, get(scores, label + mask))
            llr = peak1 - peak0
            if exact:
                sum0, sum1 = splat(0.0), splat(0.0)
                for index in range(size // 2):
                    label = axis * size + index + (index & -mask)
                    sum0 += vexp(get(scores, label) - peak0)
                    sum1 += vexp(get(scores, label + mask) - peak1)
                llr += vlog(sum1 / sum0)
            put(llrs, llr_row(axis, bit, bits), llr)


@inline
def maxlog_llrs(
    real: Vec, imag: Vec, sinr: Vec, innermost: float, bits: int, llrs: Real, start: int
) -> None:
    """The max-log LLRs of an unbiased symbol, which are straight lines between the levels.

    Folding an axis about a bit's threshold turns the next bit into the sign of a Gray code of half
    the size (Tosato and Bisaglia, 2002, whose simplified LLRs keep only the first line).
    """
    step = 2.0 * innermost
    slope = sinr * (-2.0 * step)
    for bit in range(bits):
        half = 1 << (bits - 1 - bit)
        size_re, size_im = vabs(real), vabs(imag)
        sum_re, sum_im = size_re, size_im
        for line in range(1, half):
            sum_re += vmax(size_re - line * step, 0.0)
            sum_im += vmax(size_im - line * step, 0.0)
        put(llrs, start + 2 * bit, vcopysign(sum_re, real) * slope)
        put(llrs, start + 2 * bit + 1, vcopysign(sum_im, imag) * slope)
        real, imag = half * innermost - size_re, half * innermost - size_im
