"""What LLRs say of a symbol: its mean and its variance, taking its bits as independent.

Tüchler, Singer and Koetter, "Minimum mean squared error equalization using a priori information",
IEEE Transactions on Signal Processing 50(3), 2002.
"""

import numpy as np

from eqnet.constellations import Constellation
from eqnet.kernels.jit import kernel
from eqnet.kernels.simd import LANES, gather, get, put, rows, scatter, vclip, vexp, vmax
from eqnet.support.arrays import Complex, Real, kernel_ready

_CERTAIN = 30.0  # an LLR whose probability rounds to 1 in float32


def soft_symbols(constellation: Constellation, llr: Real) -> tuple[Complex, Real]:
    """Finite LLRs (symbols, bits) -> the mean and the variance of each symbol, (symbols,)."""
    llr, width = kernel_ready(llr), constellation.bits_per_symbol
    moments = np.empty((len(llr), 3), np.float32)
    parts: list[tuple[np.ndarray, np.ndarray]]
    if (levels := constellation.levels) is None:
        points = constellation.points
        parts = [(np.arange(width), points)]
    else:  # the axes are independent, so 2·√M terms do for M
        parts = [(np.arange(0, width, 2), levels), (np.arange(1, width, 2), 1j * levels)]
    bits = np.array([bits for bits, _ in parts], np.int64)
    values = np.array([[v.real, v.imag, np.abs(v) ** 2] for _, v in parts], np.float32)
    _expect(llr, bits, values, moments)
    return moments[:, :2].copy().view(np.complex64)[:, 0], moments[:, 2].copy()


@kernel
def _expect(llr: Real, bits: np.ndarray, values: Real, moments: Real) -> None:
    """A symbol is a sum of parts. Part p has the label `bits[p]`, and by it `values[p]`."""
    tile, chance, result = rows(llr.shape[1]), rows(values.shape[2]), rows(3)
    for first in range(0, len(llr), LANES):
        gather(llr, first, tile)
        result[:] = 0
        for part in range(len(bits)):
            put(chance, 0, 1.0)
            for depth in range(bits.shape[1]):
                zero = 1.0 / (1.0 + vexp(vclip(get(tile, bits[part, depth]), _CERTAIN)))
                for label in range((1 << depth) - 1, -1, -1):
                    before = get(chance, label)
                    put(chance, 2 * label + 1, before * (1.0 - zero))
                    put(chance, 2 * label, before * zero)
            for moment in range(3):
                total = get(result, moment)
                for label in range(values.shape[2]):
                    total += get(chance, label) * values[part, moment, label]
                put(result, moment, total)
        real, imaginary = get(result, 0), get(result, 1)
        put(result, 2, vmax(get(result, 2) - real * real - imaginary * imaginary, 0.0))
        scatter(result, moments, first)
