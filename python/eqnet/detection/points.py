"""Soft symbols and soft bits under priors, for a constellation that is not square QAM."""

from eqnet.detection.pam import HUGE
from eqnet.detection.priors import held
from eqnet.kernels.jit import inline, kernel
from eqnet.kernels.simd import LANES, Vec, gather, get, put, rows, scatter, splat, vexp, vlog, vmax
from eqnet.support.arrays import Complex, Real


@kernel
def soft_symbols(prior: Real, points: Complex, out: Real) -> None:
    """prior: (symbols, bits). out: (symbols, 3): the mean, real and imaginary, and the variance."""
    bits = prior.shape[1]
    llrs, result = rows(bits), rows(3)
    for first in range(0, len(prior), LANES):
        gather(prior, first, llrs)
        total, real, imag, energy = splat(0.0), splat(0.0), splat(0.0), splat(0.0)
        for label in range(len(points)):
            weight, a, b = vexp(-_cost(llrs, label, bits)), points[label].real, points[label].imag
            total, energy = total + weight, energy + weight * (a * a + b * b)
            real, imag = real + weight * a, imag + weight * b
        real, imag = real / total, imag / total
        put(result, 0, real)
        put(result, 1, imag)
        put(result, 2, energy / total - real * real - imag * imag)
        scatter(result, out, first)


@kernel
def demap(equalised: Real, prior: Real, points: Complex, exact: bool, out: Real) -> None:
    """Extrinsic LLRs (symbols, bits). equalised: (symbols, 3), as `soft_symbols` writes it."""
    bits = prior.shape[1]
    symbol, llrs, scores, result = rows(3), rows(bits), rows(len(points)), rows(bits)
    for first in range(0, len(prior), LANES):
        gather(equalised, first, symbol)
        gather(prior, first, llrs)
        precision = 1.0 / get(symbol, 2)
        for label in range(len(points)):
            a, b = points[label].real, points[label].imag
            match = 2.0 * (get(symbol, 0) * a + get(symbol, 1) * b) - (a * a + b * b)
            put(scores, label, match * precision - _cost(llrs, label, bits))
        for bit in range(bits):
            mask = len(points) >> (bit + 1)
            one = _log_sum(scores, len(points), mask, mask, exact)
            zero = _log_sum(scores, len(points), mask, 0, exact)
            put(result, bit, one - zero - held(get(llrs, bit)))
        scatter(result, out, first)


@inline
def _cost(llrs: Real, label: int, bits: int) -> Vec:
    cost = splat(0.0)
    for bit in range(bits):
        llr = held(get(llrs, bit))
        cost += vmax(-llr if label >> (bits - 1 - bit) & 1 else llr, 0.0)
    return cost


@inline
def _log_sum(scores: Real, size: int, mask: int, value: int, exact: bool) -> Vec:
    """Over the labels whose bit `mask` is `value`."""
    peak, total = splat(-HUGE), splat(0.0)
    for index in range(size // 2):
        peak = vmax(peak, get(scores, index + (index & -mask) + value))
    if not exact:
        return peak
    for index in range(size // 2):
        total += vexp(get(scores, index + (index & -mask) + value) - peak)
    return peak + vlog(total)
