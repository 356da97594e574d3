"""Smooths a channel estimate across subcarriers, as far as the channel allows.

The filter is linear MMSE for an exponential delay profile. Its delay spread is the one of a fixed
list that makes the raw estimate most likely, and its mean delay is measured. Edfors and others,
"OFDM channel estimation by singular value decomposition", IEEE Transactions on Communications
46(7), 1998.
"""

from functools import cache

import numpy as np
from numpy.typing import NDArray

from eqnet.kernels.jit import inline, kernel
from eqnet.kernels.scalars import angle, phasor, power
from eqnet.ofdm.numerology import FFT_SIZE, Layout
from eqnet.support.arrays import Complex, Real

_SPREADS = (0.03, 0.12, 0.3, 0.6, 1.2, 2.4, 4.8, 9.6)  # RMS, in samples: flat, to a full guard
# Times the noise, which passes it with probability e^-8. Such a component is kept, whatever the
# profile says.
_SIGNIFICANT = 8
_NEGLIGIBLE = 1.01  # times the noise, with a component's own power


@cache
def _priors(layout: Layout) -> tuple[Real, NDArray]:
    """Eigenvectors (spreads, component, real and imaginary, carriers) and their powers."""
    distances = 2j * np.pi * np.subtract.outer(layout.carriers, layout.carriers) / FFT_SIZE
    scaled = np.multiply.outer(_SPREADS, distances)
    powers, vectors = np.linalg.eigh(np.exp(scaled) / (1 + scaled))
    rows = vectors.swapaxes(1, 2)
    return np.stack([rows.real, rows.imag], axis=2).astype(np.float32, order="C"), powers.clip(0)


def smooth(raw: Complex, noise: NDArray, layout: Layout) -> None:
    """In place. raw: (antennas, streams, carriers). noise: (antennas,), raw's error's variance."""
    _smooth(raw, noise, layout.carriers, *_priors(layout))


@kernel
def _smooth(
    raw: Complex, noise: NDArray, carriers: NDArray, vectors: Real, powers: NDArray
) -> None:
    best, ramp, snr, centred = _likeliest(raw, noise, carriers, vectors, powers)
    _shrink(centred, noise, snr, ramp, vectors[best], powers[best], raw)


@inline
def _likeliest(
    raw: Complex, noise: NDArray, carriers: NDArray, vectors: Real, powers: NDArray
) -> tuple[int, NDArray, NDArray, Real]:
    """The best prior, the mean delay's ramp, each antenna's SNR, and raw without ramp and noise."""
    antennas, streams, size = raw.shape
    snr, step = np.zeros(antennas), 0j
    for a in range(antennas):
        for s in range(streams):
            for k in range(size):
                if not power(raw[a, s, k]) < np.inf:
                    raw[a, s, k] = 0
                snr[a] += power(raw[a, s, k]) / (noise[a] * streams * size)
                if k and carriers[k] - carriers[k - 1] == 1:
                    step += raw[a, s, k] * raw[a, s, k - 1].conjugate() * (1 / noise[a])
        snr[a] = max(snr[a] - 1, 1e-3)

    # Take the mean delay out, and bring the noise to 1.
    slope = angle(step)
    ramp, parts = np.empty(size, np.complex128), np.empty((antennas, streams, 2, size), np.float32)
    for k in range(size):
        ramp[k] = phasor(slope * carriers[k])
        for a in range(antennas):
            for s in range(streams):
                value = raw[a, s, k] * ramp[k].conjugate() * (1 / np.sqrt(noise[a]))
                parts[a, s, 0, k], parts[a, s, 1, k] = value.real, value.imag

    best, lowest = 0, np.inf
    for prior in range(len(powers)):
        cost = 0.0
        for a in range(antennas):
            for i in range(size - 1, -1, -1):
                expected = 1 + snr[a] * powers[prior, i]
                if expected < _NEGLIGIBLE:  # and so are all the weaker ones
                    break
                cost += streams * np.log(expected)
                for s in range(streams):
                    cost -= power(_component(parts[a, s], vectors[prior, i])) * (1 - 1 / expected)
        if cost < lowest:
            best, lowest = prior, cost
    return best, ramp, snr, parts


@inline
def _component(x: Real, u: Real) -> complex:
    real = imag = np.float32(0)
    for k in range(x.shape[1]):
        real += x[0, k] * u[0, k] + x[1, k] * u[1, k]
        imag += x[1, k] * u[0, k] - x[0, k] * u[1, k]
    return complex(real, imag)


@inline
def _shrink(
    centred: Real,
    noise: NDArray,
    snr: NDArray,
    ramp: NDArray,
    vectors: Real,
    powers: NDArray,
    smoothed: Complex,
) -> None:
    antennas, streams, _, size = centred.shape
    parts = np.empty((2, size), np.float32)
    for a in range(antennas):
        for s in range(streams):
            parts[:] = 0
            for i in range(size):
                component, u = _component(centred[a, s], vectors[i]), vectors[i]
                signal = max(snr[a] * powers[i], power(component) - _SIGNIFICANT)
                if 1 + signal < _NEGLIGIBLE:
                    continue
                kept = np.complex64(component * (signal / (1 + signal) * np.sqrt(noise[a])))
                for k in range(size):
                    parts[0, k] += kept.real * u[0, k] - kept.imag * u[1, k]
                    parts[1, k] += kept.real * u[1, k] + kept.imag * u[0, k]
            for k in range(size):
                smoothed[a, s, k] = complex(parts[0, k], parts[1, k]) * ramp[k]
