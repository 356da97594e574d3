"""Each antenna's noise, and the scaling that hands a detector one noise variance for them all."""

import numpy as np
from numpy.typing import NDArray

from eqnet.kernels.jit import inline, kernel
from eqnet.kernels.scalars import power
from eqnet.support.arrays import Complex, Real

_NOISE_FLOOR = 1e-7  # of an antenna's power: about what single precision leaves
_TRAINING_WEIGHT = 13  # the long symbols measure the noise as well as this many symbols' pilots
_DISTURBED = 4  # times the usual pilot error: such a symbol has a noise variance of its own


@kernel
def compare_long_symbols(spectra: Complex, training: Real) -> tuple[Complex, NDArray]:
    """Their mean is the raw channel (antennas, 1, carriers), and their difference is noise."""
    _, antennas, size = spectra.shape
    raw, noise = np.empty((antennas, 1, size), np.complex64), np.zeros(antennas)
    for antenna in range(antennas):
        for k in range(size):
            first, second = spectra[0, antenna, k], spectra[1, antenna, k]
            raw[antenna, 0, k] = (first + second) * (training[k] / 2)
            noise[antenna] += power(first - second) / (2 * size)
        if not noise[antenna] > _NOISE_FLOOR:
            noise[antenna] = _NOISE_FLOOR
    return raw, noise


@inline
def _noise_levels(errors: NDArray, trained: NDArray) -> tuple[NDArray, NDArray]:
    """Each antenna's noise, and each symbol's multiple of it.

    The pilots' error holds all that the detector will meet: noise, distortion and the channel
    estimate's own error.
    """
    symbols, antennas = errors.shape
    levels = np.zeros(symbols)
    for symbol in range(symbols):
        for antenna in range(antennas):
            levels[symbol] += errors[symbol, antenna] / (trained[antenna] * antennas)
    # Start from what training measured, and go up only until a quarter of the symbols are usual:
    # a gap or a collision can spoil most of a frame.
    usual = 1.0
    while usual < 1 / _NOISE_FLOOR:
        below = 0
        for symbol in range(symbols):
            below += levels[symbol] < usual
        if 4 * below >= symbols:
            break
        usual *= 1.5
    noise, multiples = np.empty(antennas), np.zeros(symbols)
    for antenna in range(antennas):
        total, count = _TRAINING_WEIGHT * trained[antenna], _TRAINING_WEIGHT
        for symbol in range(symbols):
            if levels[symbol] < _DISTURBED * usual:
                total, count = total + errors[symbol, antenna], count + 1
        noise[antenna] = max(total / count, _NOISE_FLOOR)
        for symbol in range(symbols):
            calm = levels[symbol] < _DISTURBED * usual
            multiples[symbol] += (
                1 if calm else errors[symbol, antenna] / noise[antenna]
            ) / antennas
    return noise, multiples


@kernel
def whiten(
    spectra: Complex, estimate: Complex, data: NDArray, errors: NDArray, trained: NDArray
) -> tuple[Complex, Complex, Real, NDArray]:
    """The y, h, noise_var and antenna_snr of a `Field`, from the subcarriers at `data`.

    spectra: (symbols, antennas, carriers). estimate: (antennas, streams, carriers).
    errors: (symbols, antennas), on the pilots. trained: (antennas,), the noise during training.
    """
    symbols, (antennas, streams, _) = len(spectra), estimate.shape
    noise, multiples = _noise_levels(errors, trained)
    snr, mean_snr = np.zeros(antennas), 1e-10
    for antenna in range(antennas):
        for stream in range(streams):
            for k in data:
                snr[antenna] += power(estimate[antenna, stream, k]) / (len(data) * noise[antenna])
        mean_snr += snr[antenna] / antennas
    y = np.empty((symbols, len(data), antennas), np.complex64)
    h = np.empty((len(data), antennas, streams), np.complex64)
    noise_var = np.empty(symbols, np.float32)
    for antenna in range(antennas):
        scale = np.float32(np.sqrt(streams / (mean_snr * noise[antenna])))
        for place in range(len(data)):
            for stream in range(streams):
                h[place, antenna, stream] = estimate[antenna, stream, data[place]] * scale
        for symbol in range(symbols):
            noise_var[symbol] = streams / mean_snr * multiples[symbol]
            for place in range(len(data)):
                y[symbol, place, antenna] = spectra[symbol, antenna, data[place]] * scale
    return y, h, noise_var, snr


@kernel
def combine(y: Complex, h: Complex, noise_var: Real) -> tuple[Complex, Real]:
    """Maximum-ratio combining of stream 0. A missing value becomes 0, with a huge variance."""
    symbols, carriers, antennas = y.shape
    values = np.zeros((symbols, carriers), np.complex64)
    variances = np.full((symbols, carriers), 1e12, np.float32)
    for symbol in range(symbols):
        for k in range(carriers):
            total, gain = 0j, 1e-12
            for antenna in range(antennas):
                total += y[symbol, k, antenna] * h[k, antenna, 0].conjugate()
                gain += power(h[k, antenna, 0])
            if power(total) + noise_var[symbol] < 1e12:
                values[symbol, k] = total * (1 / gain)
                variances[symbol, k] = noise_var[symbol] / gain
    return values, variances
