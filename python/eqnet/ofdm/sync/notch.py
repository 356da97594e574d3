"""Keeps strong tones from the search for frames, to which a tone looks like a short field."""

import numpy as np
from scipy import fft

from eqnet.kernels.jit import kernel
from eqnet.kernels.scalars import phasor, power
from eqnet.support.arrays import Complex

LOOK = 512  # samples: they give a frequency to a hundredth of a subcarrier
SETTLING = 128  # samples, after which the notch is 35 dB deep

_MEMORY = 32  # samples. The notch is 64 / (π · 32) = 0.6 subcarriers wide.
_LEAST_SHARE = 0.12  # of the power: above the twelfth that a line of the short field has
_MOST_TONES = 3


def strong_tones(samples: Complex) -> tuple[float, ...]:
    """The frequencies, in radians a sample, that stand out in (antennas, `LOOK`) samples."""
    return tuple(_peaks(fft.fft(samples)).tolist())


@kernel
def _peaks(spectra: Complex) -> np.ndarray:
    antennas, size = spectra.shape
    shares, scales = np.zeros(size), np.zeros(antennas)
    for antenna in range(antennas):
        spectra[antenna, 0], total = 0, 0.0  # the search copes with DC by itself
        for k in range(size):
            total += power(spectra[antenna, k] + 0j)
        if 0 < total < np.inf:
            scales[antenna] = 1 / (total * antennas)
            for k in range(size):
                shares[k] += power(spectra[antenna, k] + 0j) * scales[antenna]
    found = np.empty(_MOST_TONES)
    for count in range(_MOST_TONES):
        k = int(shares.argmax()) - size  # so that both neighbours are valid indices
        below = k - 1 if k > -size else size - 1
        if not shares[below] + shares[k] + shares[k + 1] > _LEAST_SHARE:
            return found[:count]
        # Jacobsen and Kootsookos, "Fast, accurate frequency estimators", IEEE Signal Processing
        # Magazine 24(3), 2007, with least squares over the antennas.
        slope, curve = 0.0, 1e-30
        for antenna in range(antennas):
            if scales[antenna]:
                x = spectra[antenna]
                bend = 2 * (x[k] + 0j) - x[below] - x[k + 1]
                slope += ((x[below] + 0j - x[k + 1]) * bend.conjugate()).real * scales[antenna]
                curve += power(bend) * scales[antenna]
        found[count] = 2 * np.pi * (k + slope / curve) / size
        shares[below] = shares[k] = shares[k + 1] = 0
    return found


def notched(samples: Complex, frequencies: tuple[float, ...]) -> Complex:
    """A copy without the tones. It is causal, so more samples do not change the earlier ones."""
    result = np.array(samples, order="C")
    for frequency in frequencies:
        _notch(result, frequency)
    return result


@kernel
def _notch(samples: Complex, frequency: float) -> None:
    turn = phasor(frequency)
    for row in samples:
        tone = 0j
        for n in range(len(row)):
            rest = row[n] - tone
            row[n] = rest
            tone = (tone + rest * (1 / _MEMORY) if power(rest) < np.inf else tone) * turn
