"""Timing, carrier offset and DC offset, from the preamble on all antennas."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from eqnet.kernels.jit import inline, kernel
from eqnet.kernels.scalars import angle, phasor, power
from eqnet.ofdm.numerology import FFT_SIZE, FIRST_LONG, GUARD, PREAMBLE, SHORT_FIELD, SHORT_PERIOD
from eqnet.ofdm.synthesis import preamble
from eqnet.support.arrays import Complex, Real

DELAY_REACH = 24  # samples on each side of the strongest path: one and a half guard intervals
_NEAR = 8  # paths within half a guard interval of the strongest count as evidence of a frame
# A trigger's window of 128 samples overlaps the short field only between these places of a frame.
_EARLIEST, _LATEST = -96, 96
_MARGIN = DELAY_REACH + 1
_LAGS = _LATEST - _EARLIEST + 2 * _MARGIN + FFT_SIZE
_SETTLING = 2 * SHORT_PERIOD  # amplifiers, gain control and echoes
_FAINTEST_PATH = 0.003  # of the strongest: the side lobes of the profile lie below -25 dB

HISTORY = _LATEST + _MARGIN
LOOKAHEAD = PREAMBLE - _EARLIEST + _MARGIN

_LONG = preamble(1)[FIRST_LONG : FIRST_LONG + FFT_SIZE, 0]
# With I and Q swapped, the long symbol arrives conjugated.
_TEMPLATES = {False: np.array([_LONG.real, _LONG.imag]), True: np.array([_LONG.real, -_LONG.imag])}
# The short field gives the offset only up to whole turns in a period, which are 4 subcarriers
# each. Two turns each way reach ±10 subcarriers. The usual case stands first.
_GUESSES = [(turns, swapped) for swapped in (False, True) for turns in (0, 1, -1, 2, -2)]

# A match is the share of the power that the 17 lags around the peak explain. For a frame it is
# about the share that repeats. Anything else that repeats, such as a tone or a wrong guess,
# spreads over all 64 lags and so matches to about 17/64 of that.
_LEAST_MATCH = 0.33
_LEAST_REPETITION = _LEAST_MATCH * 52 / FFT_SIZE  # the signal fills 52 of the 64 subcarriers
_LEAST_OF_REPETITION = 0.6
_BEYOND_DOUBT = 0.9  # of the repetition: no other guess need be tried


class Acquisition(NamedTuple):
    """What the preamble says about a frame. All of it is of the samples as they came."""

    start: int
    """The frame's first sample on its strongest path."""
    offset: float
    """Carrier offset in radians a sample."""
    swapped: bool
    """Whether I and Q are exchanged."""
    dc: NDArray[np.complex128]
    """(antennas,)."""
    dc_variance: NDArray[np.float64]
    """(antennas,)."""
    gains: NDArray[np.float64]
    """(antennas,): what brings each to unit power."""
    matches: NDArray[np.float64]
    """(antennas,): near 1 where the long field is strong and on time."""
    delay_profile: NDArray[np.float64]
    """Power from `DELAY_REACH` samples before the strongest path to as many after it."""
    backoff: int
    """The `best_backoff` for the usual guard interval."""


class _Match(NamedTuple):
    swapped: bool
    quality: float
    repetition: float
    lag: int
    offset: float
    by_antenna: NDArray
    profile: NDArray


def acquire(samples: Complex, window: int, repetition: float, offset: float) -> Acquisition | None:
    """Look for the long training field after a trigger. samples: (antennas, samples)."""
    first = window - _LATEST + FIRST_LONG - _MARGIN
    if not _best_repetition(samples, first) > max(_LEAST_REPETITION, repetition / 2):
        return None
    matches = []
    for turns, swapped in _GUESSES:
        guess = offset + turns * 2 * np.pi / SHORT_PERIOD
        matches.append(_Match(swapped, *_match_long(samples, first, guess, _TEMPLATES[swapped])))
        if matches[-1].quality > max(_BEYOND_DOUBT * matches[-1].repetition, 2 * _LEAST_MATCH):
            break
    best = max(matches, key=lambda match: match.quality)
    if not best.quality > max(
        _LEAST_MATCH, _LEAST_OF_REPETITION * max(repetition, best.repetition)
    ):
        return None
    start = first + best.lag - FIRST_LONG
    if not _short_field_agrees(samples, start, best.offset):
        return None
    offset, dc, dc_variance, gains = _measure_offsets(samples, start, best.offset)
    profile = best.profile, best_backoff(best.profile, GUARD)
    return Acquisition(
        start, offset, best.swapped, dc, dc_variance, gains, best.by_antenna, *profile
    )


@kernel
def best_backoff(profile: NDArray, guard: int) -> int:
    """How early a window should start, so that the paths bring least of other symbols into it."""
    noise = np.inf  # most lags hold no path, so the median is the noise
    for level in profile:
        below = 0
        for other in profile:
            below += other <= level
        if below > DELAY_REACH:
            noise = min(noise, level)
    floor, best, least = max(2 * noise, _FAINTEST_PATH * profile.max()), guard // 2, np.inf
    for early in range(-DELAY_REACH, DELAY_REACH + 1):
        harm = 0.0
        for lag in range(len(profile)):
            off_centre = abs(early + lag - DELAY_REACH - guard / 2)
            # With a slight pull to the middle of the guard interval.
            leak = max(off_centre - guard / 2 + 1, 0) + 1e-4 * off_centre**2
            harm += max(profile[lag] - floor, 0) * leak
        if harm < least:
            best, least = early, harm
    return best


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
    x: Complex, first: int, offset: float, template: Real, out: NDArray, energy: NDArray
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
def _best_repetition(samples: Complex, first: int) -> float:
    """The most that any antenna repeats after a symbol, wherever the long field may lie."""
    best = 0.0
    for antenna in range(len(samples)):
        # With its guard interval the field is 32 samples longer than the two symbols.
        for lag in range(0, _LAGS - FFT_SIZE, 2 * SHORT_PERIOD):
            best = max(best, _repetition(samples[antenna], first + lag))
    return best


@kernel
def _match_long(
    samples: Complex, first: int, offset: float, template: Real
) -> tuple[float, float, int, float, NDArray, NDArray]:
    """The other fields of a `_Match`, for a guess at the offset."""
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
    by_antenna, profile = np.zeros(antennas), np.zeros(2 * DELAY_REACH + 1)
    for antenna in range(antennas):
        c = matched[antenna]
        scale = 2 / (
            FFT_SIZE * (energy[antenna, peak + 2 * FFT_SIZE] - energy[antenna, peak]) + 1e-9
        )
        both = 0j
        for lag in range(peak - _NEAR, peak + _NEAR + 1):
            both += c[lag + FFT_SIZE] * c[lag].conjugate() * scale
        by_antenna[antenna] = say = np.sqrt(power(both))  # an antenna with no signal has none
        turn += both * say
        again += _repetition(samples[antenna], first + peak) * say
        weight += say
        for place in range(len(profile)):
            for lag in (peak - DELAY_REACH + place, peak - DELAY_REACH + place + FFT_SIZE):
                # A raised cosine across the band keeps a path's side lobes out of the profile.
                profile[place] += power(c[lag - 1] + 2 * c[lag] + c[lag + 1]) * scale
    quality, offset = np.sqrt(power(turn)) / weight, offset + angle(turn) / FFT_SIZE
    return quality, again / weight, peak, offset, by_antenna, profile


@kernel
def _short_field_agrees(samples: Complex, start: int, offset: float) -> bool:
    """Whether the short field before this long one shows the same offset, to half a subcarrier.

    A trigger on other signals just before a frame would otherwise lend it their offset.
    """
    first, count, turn = start + _SETTLING, SHORT_FIELD - _SETTLING - SHORT_PERIOD, 0j
    for x in samples:
        mean, gain = _level(x, first, count + SHORT_PERIOD)
        own = 0j
        for n in range(first, first + (count if gain else 0)):
            own += (x[n + SHORT_PERIOD] - mean) * (x[n] - mean).conjugate() * gain**2
        turn += own * power(own)
    turn *= phasor(-offset * SHORT_PERIOD)
    return turn.real > abs(turn.imag)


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
def _measure_offsets(
    samples: Complex, start: int, offset: float
) -> tuple[float, NDArray, NDArray, NDArray]:
    """The carrier offset; each antenna's DC and its variance, refined in turns; the gains."""
    antennas = len(samples)
    dc, variances, gains = np.zeros(antennas, np.complex128), np.zeros(antennas), np.zeros(antennas)
    first, count = start + _SETTLING, PREAMBLE - _SETTLING
    for _ in range(2):
        turn = 0j
        for antenna in range(antennas):
            x = samples[antenna]
            mean, gain = _level(x, first, count)
            if gain == 0:
                continue
            fitted, variance = _short_field_dc(x, first + SHORT_PERIOD // 2, offset)
            trust = 1 / (1 + variance * count * gain**2)  # the mean's variance is power / count
            level = mean + (fitted - mean) * trust
            both = 0j
            # Most of the long field's guard interval repeats too. Echoes spoil both ends.
            for n in range(start + FIRST_LONG - 20, start + FIRST_LONG + FFT_SIZE - 6):
                both += (x[n + FFT_SIZE] - level) * (x[n] - level).conjugate() * gain**2
            turn += both * power(both)
            dc[antenna], variances[antenna], gains[antenna] = level, variance, gain
        offset += angle(turn * phasor(-offset * FFT_SIZE)) / FFT_SIZE
    return offset, dc, variances, gains
