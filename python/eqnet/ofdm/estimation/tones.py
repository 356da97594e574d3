"""Finds steady tones in a frame's samples and subtracts them.

This must come before the FFT, where a tone between two subcarriers would leak into all of them.
The frequency is the periodogram's peak, which is the most likely one: Rife and Boorstyn, "Single
tone parameter estimation from discrete-time observations", IEEE Transactions on Information
Theory 20(5), 1974.
"""

from dataclasses import dataclass

import numpy as np
from numpy.polynomial.legendre import legvander
from numpy.typing import NDArray
from scipy import fft

from eqnet.support.arrays import Complex

_MOST_TONES = 4
_BANDS = 32  # in each of which the signal's level is taken
# Times the median of a spectrum. An exponential variate passes x medians with probability 2^-x.
_STANDS_OUT = 25
_WANDERS = 12
_BLOCK = 32  # samples that are added up, once the tone is turned to DC
_HIGHEST_DEGREE = 16


@dataclass(frozen=True)
class Tone:
    frequency: float
    """In radians a sample."""
    degree: int
    """Of the polynomial in time that its amplitude followed."""
    power: float
    """Against the signal, on the mean antenna."""


def oscillation(frequency: float, count: int) -> Complex:
    coarse = np.exp(1j * frequency * np.arange(0, count, _BLOCK)).astype(np.complex64)
    fine = np.exp(1j * frequency * np.arange(_BLOCK)).astype(np.complex64)
    return np.outer(coarse, fine).ravel()[:count]


def envelopes(places: NDArray, count: int, degree: int) -> NDArray:
    """(places, degree + 1): Legendre polynomials of unit power over `count` samples."""
    return legvander(2 * places / count - 1, degree) * np.sqrt(2 * np.arange(degree + 1) + 1)


def remove_tones(samples: Complex) -> tuple[Complex, tuple[Tone, ...]]:
    """samples: (antennas, samples), each antenna at about unit power."""
    present, tones = np.isfinite(samples), list[Tone]()
    rest = np.where(present, samples, np.complex64(0))
    while len(tones) < _MOST_TONES and (frequency := _strongest(rest)) is not None:
        tones.append(_subtract(rest, present, _refined(rest, frequency)))
    if not tones:
        return samples, ()
    rest -= rest.mean(axis=1, keepdims=True)  # the tones had their share in the DC's estimate
    return np.where(present, rest, samples), tuple(tones)


def _strongest(samples: Complex) -> float | None:
    size = _BANDS * fft.next_fast_len(3 * samples.shape[1] // (2 * _BANDS))
    spectra = fft.fft(samples, size)
    bands = (spectra.real**2 + spectra.imag**2).sum(axis=0).reshape(_BANDS, -1)
    levels = np.median(bands[:, ::2], axis=1)
    # At the band's edges, and in a fade, the level changes within a band.
    levels = np.max([np.roll(levels, 1), levels, np.roll(levels, -1)], axis=0)
    peaks = bands.max(axis=1)
    band = int(np.where(peaks > _STANDS_OUT * levels, peaks, 0).argmax())
    if not peaks[band] > _STANDS_OUT * levels[band]:
        return None
    return 2 * np.pi * (band * bands.shape[1] + int(bands[band].argmax())) / size


def _blocks(values: NDArray) -> tuple[NDArray, NDArray]:
    """The sums over each block, and the place of its middle."""
    starts = np.arange(0, values.shape[1], _BLOCK)
    return np.add.reduceat(values, starts, axis=1), starts + (_BLOCK - 1) / 2


def _refined(samples: Complex, frequency: float) -> float:
    """Newton's method on the periodogram, from within a third of a bin."""
    sums, places = _blocks(samples * oscillation(-frequency, samples.shape[1]))
    places, shift = places - places.mean(), 0.0
    for _ in range(3):
        turned = sums * np.exp(-1j * shift * places)
        value, slope, curve = turned.sum(axis=1), turned @ places, turned @ places**2
        bend = np.vdot(value, curve).real - np.vdot(slope, slope).real
        if bend > 0:
            shift += np.clip(np.vdot(value, slope).imag / bend, -1 / places[-1], 1 / places[-1])
    return frequency + shift


def _subtract(samples: Complex, present: NDArray, frequency: float) -> Tone:
    """A real tone drifts, so its amplitude is the polynomial that stands out of the signal."""
    count = samples.shape[1]
    wave = oscillation(frequency, count) * present
    sums, places = _blocks(samples * wave.conj())
    sizes, _ = _blocks(present.astype(np.float32))
    mean = sums.sum(axis=1, keepdims=True) / (sizes.sum(axis=1, keepdims=True) + 1e-9)
    highest = min(len(places) // 8, 3 * _HIGHEST_DEGREE)
    weights = (sums - mean * sizes) @ envelopes(places, count, highest) / count
    strengths = (abs(weights) ** 2).sum(axis=0)
    wandering = np.flatnonzero(strengths[: _HIGHEST_DEGREE + 1] > _WANDERS * np.median(strengths))
    degree = int(wandering.max(initial=0)) if highest >= _HIGHEST_DEGREE else 0
    weights[:, :1] = mean
    amplitudes = weights[:, : degree + 1] @ envelopes(np.arange(count), count, degree).T
    samples -= amplitudes.astype(np.complex64) * wave
    return Tone(frequency, degree, float(np.mean(abs(mean) ** 2)))
