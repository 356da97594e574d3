"""The quick estimate: the training symbols' channel, held for the whole frame.

Only the carrier's phase and the sample clock are followed. Each antenna has one noise level.
"""

from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from eqnet.kernels.jit import inline, kernel
from eqnet.kernels.scalars import phasor, power
from eqnet.ofdm import numerology as n
from eqnet.ofdm.capture import Capture
from eqnet.ofdm.estimation.field import Field
from eqnet.ofdm.estimation.noise import NOISE_FLOOR
from eqnet.ofdm.estimation.phase import follow
from eqnet.ofdm.estimation.smoothing import smooth
from eqnet.ofdm.outline import LONG_BODIES, Outline
from eqnet.support.arrays import Complex, Real

_TRAINING_WEIGHT = 13  # the long symbols' 52 differences count as much as 13 symbols' 4 pilots
_DISTURBED = 4  # times the usual error, which 4 pilots pass once in 10,000 symbols
_COUPLED = 10  # 52 times the squared correlation of two antennas: by chance once in e^10
_UNEVEN = 14  # times the mean on one subcarrier: by chance once in e^14
_LOST = 0.5  # error on the pilots, at unit power. Those of another frame would give 2.
_NEGLIGIBLE = 1e-4  # an error that no constellation here notices


class Training(NamedTuple):
    """The channel and the noise, from training symbols."""

    h: Complex
    """(antennas, streams, carriers)."""
    noise: NDArray
    """(antennas,)."""
    time: float
    """The sample of the frame that it holds for."""
    white: bool
    """Whether the noise looks the same on all subcarriers, and unrelated between antennas."""

    def median_snr(self) -> float:
        """Of all antennas together, on the middle subcarrier by strength."""
        snr = np.sort((1 / self.noise) @ (np.abs(self.h) ** 2).sum(axis=1))
        return float(snr[len(snr) // 2])


class Pilots(NamedTuple):
    """How well the pilots bore the estimate out."""

    misfit: float
    """Their error over the noise of the training symbols."""
    intact: bool


def train_legacy(capture: Capture) -> Training:
    spectra = capture.spectra(LONG_BODIES)
    raw, noise, white = _compare_long_symbols(spectra, n.LEGACY.bins, n.LEGACY.training)
    smooth(raw, noise / 2, n.LEGACY)
    return Training(raw, noise, n.FIRST_LONG + n.FFT_SIZE / 2, white)


def train_streams(capture: Capture, outline: Outline, legacy: Training) -> Training:
    """From the training symbols that tell the streams apart."""
    bodies = outline.sounding_bodies
    h = _despread(capture.spectra(bodies), n.HT.bins, _despreading(outline.streams))
    if outline.smooth:  # without the cyclic shifts, which would look like a long delay spread
        smooth(h, legacy.noise / len(bodies), n.HT)
    h *= outline.shifts.T
    return Training(
        h, legacy.noise, int(bodies[0]) + n.SYMBOL * (len(bodies) - 1) / 2, legacy.white
    )


def hold(capture: Capture, outline: Outline, training: Training) -> tuple[Field, Pilots]:
    layout, bodies, guard = outline.layout, outline.data_bodies, outline.guard
    known = training.h, outline.pilots, training.noise, layout.pilots, layout.data, layout.carriers
    timing = outline.start + guard - training.time, n.FFT_SIZE + guard
    *arrays, clock, rate, misfit, intact = _hold(capture.spectra(bodies, guard), *known, *timing)
    if abs(clock) * timing[1] * len(bodies) > 1:  # the symbols drift out of their windows
        spectra = capture.spectra(bodies, guard, clock)
        *arrays, clock, rate, misfit, intact = _hold(spectra, *known, *timing)
    (y, h, noise_var, snr), offset = arrays, (capture.offset + rate) / n.RADIANS
    tones = sum(tone.power for tone in capture.tones) if capture.tones else 0.0
    return Field(y, h, noise_var, snr, offset, clock, 0.0, tones), Pilots(misfit, intact)


@kernel
def _hold(
    spectra: Complex,
    trained: Complex,
    sent: Real,
    trained_noise: NDArray,
    pilots: NDArray,
    data: NDArray,
    carriers: NDArray,
    first: float,
    spacing: int,
) -> tuple[Complex, Complex, Real, NDArray, float, float, float, bool]:
    clock, rate, phases, errors = follow(
        spectra, trained, sent, trained_noise, pilots, n.PILOT_CARRIERS, first, spacing
    )
    noise, multiples, misfit, intact = _noise_levels(errors, trained_noise)
    h, noise_var, snr, scales = _scale(trained, data, noise, multiples)
    y = _take_data(spectra, carriers, data, scales, phases, clock, first, spacing)
    return y, h, noise_var, snr, clock, rate, misfit, intact


@kernel
def _despread(spectra: Complex, bins: NDArray, weights: Complex) -> Complex:
    symbols, streams, size = weights.shape
    h = np.zeros((spectra.shape[1], streams, size), np.complex64)
    for antenna in range(len(h)):
        for stream in range(streams):
            for symbol in range(symbols):
                for k in range(size):
                    h[antenna, stream, k] += (
                        spectra[symbol, antenna, bins[k]] * weights[symbol, stream, k]
                    )
    return h


@cache
def _despreading(streams: int) -> Complex:
    """(training symbols, streams, carriers)."""
    signs = n.training_map(streams).T
    known = n.stream_shifts(streams).T.conj() * (n.HT.training / len(signs))
    return np.ascontiguousarray(signs[..., None] * known)


@kernel
def _compare_long_symbols(
    spectra: Complex, bins: NDArray, training: Real
) -> tuple[Complex, NDArray, bool]:
    """Their mean is the raw channel (antennas, 1, carriers), and their difference is noise."""
    antennas, size = spectra.shape[1], len(bins)
    raw, noise = np.empty((antennas, 1, size), np.complex64), np.zeros(antennas)
    differences, white = np.empty((antennas, size), np.complex128), True
    for antenna in range(antennas):
        for k in range(size):
            first, second = spectra[0, antenna, bins[k]], spectra[1, antenna, bins[k]]
            raw[antenna, 0, k] = (first + second) * (training[k] / 2)
            differences[antenna, k] = (first - second) * np.sqrt(0.5)
            noise[antenna] += power(differences[antenna, k]) / size
        if not noise[antenna] > NOISE_FLOOR:
            noise[antenna] = NOISE_FLOOR
        if noise[antenna] > _NEGLIGIBLE:
            white &= _is_white(differences, noise, antenna)
    return raw, noise, white


@inline
def _is_white(differences: NDArray, noise: NDArray, antenna: int) -> bool:
    own, white = differences[antenna], True
    for k in range(len(own)):
        white &= power(own[k]) < _UNEVEN * noise[antenna]
    for other in range(antenna):
        shared = 0j
        for k in range(len(own)):
            shared += own[k] * differences[other, k].conjugate()
        white &= power(shared) < _COUPLED * len(own) * noise[antenna] * noise[other]
    return white


@inline
def _noise_levels(errors: NDArray, trained: NDArray) -> tuple[NDArray, NDArray, float, bool]:
    """Each antenna's noise, each symbol's multiple of it, and the fields of `Pilots`.

    The pilots' error holds all that the detector will meet: noise, distortion and the channel
    estimate's own error.
    """
    symbols, antennas = errors.shape
    levels, misfit, intact = np.zeros(symbols), 0.0, True
    for symbol in range(symbols):
        heard = False
        for antenna in range(antennas):
            error = errors[symbol, antenna]
            levels[symbol] += error / (trained[antenna] * antennas)
            heard |= 0 < error < _LOST
            if error < np.inf:
                misfit += error / (max(trained[antenna], _NEGLIGIBLE) * errors.size)
        intact &= heard
    # Start from what training measured, and go up only until a quarter of the symbols are usual:
    # a gap or a collision can spoil most of a frame.
    usual = 1.0
    while usual < 1 / NOISE_FLOOR:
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
        noise[antenna] = max(total / count, NOISE_FLOOR)
        for symbol in range(symbols):
            calm = levels[symbol] < _DISTURBED * usual
            multiple = 1 if calm else errors[symbol, antenna] / noise[antenna]
            multiples[symbol] += multiple / antennas
    return noise, multiples, misfit, intact


@inline
def _scale(
    trained: Complex, data: NDArray, noise: NDArray, multiples: NDArray
) -> tuple[Complex, Real, NDArray, Real]:
    """The h, noise_var and antenna_snr of a `Field`, and what each antenna was multiplied by."""
    antennas, streams, _ = trained.shape
    snr, mean_snr = np.zeros(antennas), 1e-10
    for antenna in range(antennas):
        for stream in range(streams):
            for k in data:
                snr[antenna] += power(trained[antenna, stream, k]) / (len(data) * noise[antenna])
        mean_snr += snr[antenna] / antennas
    h, scales = (
        np.empty((len(data), antennas, streams), np.complex64),
        np.empty(antennas, np.float32),
    )
    for antenna in range(antennas):
        scales[antenna] = np.sqrt(streams / (mean_snr * noise[antenna]))
        for place in range(len(data)):
            for stream in range(streams):
                h[place, antenna, stream] = trained[antenna, stream, data[place]] * scales[antenna]
    noise_var = np.empty(len(multiples), np.float32)
    for symbol in range(len(multiples)):
        noise_var[symbol] = streams / mean_snr * multiples[symbol]
    return h, noise_var, snr, scales


@inline
def _take_data(
    spectra: Complex,
    carriers: NDArray,
    data: NDArray,
    scales: Real,
    phases: NDArray,
    clock: float,
    first: float,
    spacing: int,
) -> Complex:
    """(symbols, data, antennas): the data subcarriers, scaled and without the drift."""
    symbols, antennas, _ = spectra.shape
    y, bins = np.empty((symbols, len(data), antennas), np.complex64), np.empty(len(data), np.uint32)
    turns, advances = np.empty(len(data), np.complex128), np.empty(len(data), np.complex128)
    backs = np.empty(len(data), np.complex64)
    for place in range(len(data)):
        slope, bins[place] = (
            -n.RADIANS * carriers[data[place]] * clock,
            carriers[data[place]] % n.FFT_SIZE,
        )
        turns[place], advances[place] = phasor(slope * first), phasor(slope * spacing)
    for symbol in range(symbols):
        phase = phases[symbol].conjugate()
        for place in range(len(data)):
            backs[place] = turns[place] * phase
            turns[place] *= advances[place]
        for antenna in range(antennas):
            heard, out, scale = spectra[symbol, antenna], y[symbol], scales[antenna]
            for place in range(len(data)):
                value = heard[bins[place]] * backs[place]
                out[place, antenna] = complex(value.real * scale, value.imag * scale)
    return y
