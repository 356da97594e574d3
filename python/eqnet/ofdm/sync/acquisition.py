"""Timing, carrier offset and DC offset, from the preamble on all antennas."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from eqnet.kernels.jit import inline, kernel
from eqnet.kernels.scalars import angle, phasor, power
from eqnet.ofdm.numerology import FFT_SIZE, FIRST_LONG, PREAMBLE, SHORT_FIELD, SHORT_PERIOD
from eqnet.ofdm.synthesis import preamble
from eqnet.support.arrays import Complex

DELAY_REACH = 24  # samples on each side of the strongest path
_NEAR = 8  # paths this close to the strongest count as evidence of a frame
# A trigger's window starts between these two places of its frame.
_EARLIEST, _LATEST = -96, 96
_MARGIN = DELAY_REACH + 1
_LAGS = _LATEST - _EARLIEST + 2 * _MARGIN + FFT_SIZE
_SETTLING = 2 * SHORT_PERIOD  # amplifiers, gain control and echoes

HISTORY = _LATEST + _MARGIN
LOOKAHEAD = PREAMBLE - _EARLIEST + _MARGIN

_LONG = preamble(1)[FIRST_LONG : FIRST_LONG + FFT_SIZE, 0]
_TEMPLATE = np.array([_LONG.real, _LONG.imag])


@dataclass(frozen=True)
class Acquisition:
    """What the preamble says about a frame."""

    start: int
    """The frame's first sample on its strongest path."""
    offset: float
    """Carrier offset in radians a sample."""
    dc: NDArray[np.complex128]
    """(antennas,)."""
    gains: NDArray[np.float64]
    """(antennas,): what brings each to unit power."""
    delay_profile: NDArray[np.float64]
    """Power from `DELAY_REACH` samples before the strongest path to as many after it."""


def acquire(samples: Complex, window: int, repetition: float, offset: float) -> Acquisition | None:
    """Look for the long training field after a trigger. samples: (antennas, samples)."""
    first = window - _LATEST + FIRST_LONG - _MARGIN
    peak, match, again, residual, profile = _match_long(samples, first, offset, _TEMPLATE)
    # A frame matches about as well as it repeats. A tone or a short field repeats perfectly, but
    # matches to a third.
    if not match > max(0.33, 0.55 * repetition, 0.6 * again):
        return None
    start = first + peak - FIRST_LONG
    offset, dc, gains = _measure_offsets(samples, start, offset + residual)
    return Acquisition(start, offset, dc, gains, profile)


@inline
def _level(x: Complex, first: int, count: int) -> tuple[complex, float]:
    """The mean, and the gain that gives the rest unit power: 0 for silence or NaN."""
    mean, energy = 0j, 0.0
    for n in range(first, first + count):
        mean += x[n]
    mean *= 1 / count
    for n in range(first, first + count):
        energy += power(x[n] - mean)
    return (mean, np.sqrt(count / energy)) if 0 < energy < np.inf else (0j, 0.0)


@inline
def _correlate(
    x: Complex, first: int, offset: float, template: NDArray, out: NDArray, energy: NDArray
) -> None:
    """The matched filter's output at each lag, and the running energy of its input."""
    count = _LAGS + FFT_SIZE
    mean, gain = _level(x, first, count)
    if gain == 0:
        return
    real, imag = np.empty(count, np.float32), np.empty(count, np.float32)
    turn, step = complex(gain), phasor(-offset)
    for n in range(count):
        value = (x[first + n] - mean) * turn
        real[n], imag[n] = value.real, value.imag
        energy[n + 1] = energy[n] + power(value)
        turn *= step
    for lag in range(_LAGS):
        in_phase = quadrature = np.float32(0)
        a, b = real[lag:], imag[lag:]
        for n in range(FFT_SIZE):
            in_phase += a[n] * template[0, n] + b[n] * template[1, n]
            quadrature += b[n] * template[0, n] - a[n] * template[1, n]
        out[lag] = complex(in_phase, quadrature)


@inline
def _repetition(x: Complex, first: int) -> float:
    """The correlation coefficient of two symbols."""
    mean, gain = _level(x, first, 2 * FFT_SIZE)
    total = 0j
    for n in range(first, first + FFT_SIZE):
        total += (x[n + FFT_SIZE] - mean) * (x[n] - mean).conjugate()
    return np.sqrt(power(total)) * gain**2 / FFT_SIZE if gain else 0.0


@kernel
def _match_long(
    samples: Complex, first: int, offset: float, template: NDArray
) -> tuple[int, float, float, float, NDArray]:
    """The best lag; how well both long symbols match and repeat; the offset left; the profile."""
    antennas = len(samples)
    matched = np.zeros((antennas, _LAGS), np.complex128)
    energy = np.zeros((antennas, _LAGS + FFT_SIZE + 1))
    for antenna in range(antennas):
        _correlate(samples[antenna], first, offset, template, matched[antenna], energy[antenna])

    peak, best = _MARGIN, 0.0
    for lag in range(_MARGIN, _LAGS - FFT_SIZE - _MARGIN):
        both = 0j
        for antenna in range(antennas):
            both += matched[antenna, lag + FFT_SIZE] * matched[antenna, lag].conjugate()
        if power(both) > best:
            peak, best = lag, power(both)

    turn, again, weight = 0j, 0.0, 1e-30
    profile = np.zeros(2 * DELAY_REACH + 1)
    for antenna in range(antennas):
        c = matched[antenna]
        scale = 2 / (
            FFT_SIZE * (energy[antenna, peak + 2 * FFT_SIZE] - energy[antenna, peak]) + 1e-9
        )
        both = 0j
        for lag in range(peak - _NEAR, peak + _NEAR + 1):
            both += c[lag + FFT_SIZE] * c[lag].conjugate() * scale
        turn += both * np.sqrt(power(both))  # an antenna with no signal has no say
        again += _repetition(samples[antenna], first + peak) * np.sqrt(power(both))
        weight += np.sqrt(power(both))
        for place in range(len(profile)):
            for lag in (peak - DELAY_REACH + place, peak - DELAY_REACH + place + FFT_SIZE):
                # A raised cosine across the band keeps a path's side lobes out of the profile.
                profile[place] += power(c[lag - 1] + 2 * c[lag] + c[lag + 1]) * scale
    return peak, np.sqrt(power(turn)) / weight, again / weight, angle(turn) / FFT_SIZE, profile


@inline
def _short_field_dc(x: Complex, first: int, offset: float) -> tuple[complex, float]:
    """The receiver's DC, and the variance of that estimate.

    A plain mean fails when the carrier offset moves a subcarrier, or the transmitter's own leak,
    close to DC. But with the offset undone, all that was sent is the same in every period of the
    short field, while the receiver's DC turns. So regress the periods' sums on that turning.
    """
    periods = (SHORT_FIELD - _SETTLING) // SHORT_PERIOD - 1
    sum_x = sum_u = cross = 0j
    turn, step, energy_u, change = 1 + 0j, phasor(-offset), 0.0, 0.0
    for period in range(periods):
        total = unit = 0j
        for n in range(first + period * SHORT_PERIOD, first + (period + 1) * SHORT_PERIOD):
            total += x[n] * turn
            unit += turn
            turn *= step
        sum_x, sum_u = sum_x + total, sum_u + unit
        cross += total * unit.conjugate()
        energy_u += power(unit)
    information = energy_u - power(sum_u) / periods + 1e-9
    dc = (cross - sum_x * sum_u.conjugate() * (1 / periods)) * (1 / information)
    back, pairs = phasor(-offset * SHORT_PERIOD), (periods - 1) * SHORT_PERIOD
    for n in range(first, first + pairs):
        change += power((x[n + SHORT_PERIOD] - dc) * back - (x[n] - dc))
    return dc, SHORT_PERIOD * change / (2 * pairs * information)


@kernel
def _measure_offsets(samples: Complex, start: int, offset: float) -> tuple[float, NDArray, NDArray]:
    """The carrier offset and each antenna's DC, each refined with the other, and the gains."""
    antennas = len(samples)
    dc, gains = np.zeros(antennas, np.complex128), np.zeros(antennas)
    first, count = start + _SETTLING, PREAMBLE - _SETTLING
    for _ in range(2):
        turn = 0j
        for antenna in range(antennas):
            x = samples[antenna]
            mean, gain = _level(x, first, count)
            if gain == 0:
                continue
            fitted, variance = _short_field_dc(x, first + SHORT_PERIOD // 2, offset)
            level = mean + (fitted - mean) * (1 / (1 + variance * count * gain**2))
            both = 0j
            for n in range(start + FIRST_LONG - 20, start + FIRST_LONG + FFT_SIZE - 6):
                both += (x[n + FFT_SIZE] - level) * (x[n] - level).conjugate() * gain**2
            turn += both * power(both)
            dc[antenna], gains[antenna] = level, gain
        offset += angle(turn * phasor(-offset * FFT_SIZE)) / FFT_SIZE
    return offset, dc, gains
