"""Follows the carrier's phase and the sample clock through a frame, on a channel that is known."""

import numpy as np
from numpy.typing import NDArray

from eqnet.kernels.jit import inline, kernel
from eqnet.kernels.scalars import angle, phasor, power
from eqnet.ofdm.numerology import RADIANS
from eqnet.support.arrays import Complex, Real

MAX_CLOCK_OFFSET = 150e-6  # two cheap crystals of 50 ppm, and half as much again
USUAL_CLOCK_OFFSET = 30e-6  # RMS; a short frame cannot measure the clock, and leans on this
_MEMORIES = (0.0, 0.15, 0.3, 0.5, 0.7, 0.85, 0.95, 0.99)  # a neighbour's weight in the average
_TRAINING_WEIGHT = 4  # in symbols: the phase there is known, but no better than it stays put


@inline
def _combine(matches: NDArray, carriers: NDArray, first: float, step: float, out: NDArray) -> None:
    """Add up each symbol's pilots, for a symbol that is early by first + step · its number."""
    out[:] = 0
    for pilot in range(len(carriers)):
        turn = phasor(-RADIANS * carriers[pilot] * first)
        advance = phasor(-RADIANS * carriers[pilot] * step)
        for symbol in range(len(out)):
            out[symbol] += matches[symbol, pilot] * turn
            turn *= advance


@inline
def _clock_offset(matches: NDArray, carriers: NDArray, first: float, spacing: int) -> float:
    """The most probable offset, whatever each symbol's own phase is."""
    span = first + spacing * len(matches)
    # Steps of a fifth of a sample at the end turn the outer pilots by 0.4 radians.
    reach = int(MAX_CLOCK_OFFSET * span / 0.2) + 1
    step = MAX_CLOCK_OFFSET / reach
    scores, sums = np.empty(2 * reach + 1), np.empty(len(matches), np.complex128)
    best = 0
    for trial in range(len(scores)):
        offset = (trial - reach) * step
        _combine(matches, carriers, offset * first, offset * spacing, sums)
        scores[trial] = -0.5 * (offset / USUAL_CLOCK_OFFSET) ** 2
        for symbol in range(len(sums)):
            scores[trial] += 2 * np.sqrt(power(sums[symbol]))
        if scores[trial] > scores[best]:
            best = trial
    if not 0 < best < 2 * reach:
        return (best - reach) * step
    left, middle, right = scores[best - 1], scores[best], scores[best + 1]
    return (best - reach + 0.5 * (right - left) / (2 * middle - left - right + 1e-30)) * step


@inline
def _rotation(sums: NDArray) -> float:
    """Radians a symbol. Each longer lag refines what the last one found."""
    rate, lag = 0.0, 1
    while 2 * lag <= len(sums) and lag <= 64:
        total = 0j
        for symbol in range(len(sums) - lag):
            total += sums[symbol + lag] * sums[symbol].conjugate()
        rate += angle(total * phasor(-rate * lag)) / lag
        lag *= 4
    # The error of a slope falls with the cube of the length, and the preamble measured it as well
    # as the pilots of 4.4 symbols do.
    return rate / (1 + 85 / len(sums) ** 3)


@kernel
def average(values: NDArray, weights: NDArray) -> NDArray:
    """Unit phasors, averaged over as many symbols as the phase noise allows.

    values: each symbol's match with what was expected, over the noise. weights: what was expected,
    squared, over the noise. Stein's unbiased estimate of the error picks the memory.
    """
    count = len(values)
    best, lowest = np.empty(count, np.complex128), np.inf
    sums, shares = np.empty(count, np.complex128), np.empty(count)
    for memory in _MEMORIES:
        total, share = 0j, 0.0
        for symbol in range(count):
            total, share = total * memory + values[symbol], share * memory + weights[symbol]
            sums[symbol], shares[symbol] = total, share
        total, share, risk = 0j, 0.0, 0.0
        for symbol in range(count - 1, -1, -1):
            mean = sums[symbol] + total + 1e-30
            sums[symbol] = mean * (1 / np.sqrt(power(mean)))
            along = (values[symbol] * sums[symbol].conjugate()).real
            risk -= 2 * along
            risk += weights[symbol] / (shares[symbol] + share + 1e-30)
            total, share = (total + values[symbol]) * memory, (share + weights[symbol]) * memory
        if risk < lowest or memory == 0:
            lowest = risk
            for symbol in range(count):
                best[symbol] = sums[symbol]
    return best


@inline
def follow(
    spectra: Complex,
    h: Complex,
    sent: Real,
    noise: NDArray,
    places: NDArray,
    pilots: NDArray,
    first: float,
    spacing: int,
) -> tuple[float, float, NDArray, NDArray]:
    """Measure the drift in `spectra`: (symbols, antennas, 64).

    h: (antennas, streams, carriers). sent: (symbols, 4, streams), at `places` of h, which are the
    subcarriers `pilots`. noise: (antennas,). Symbols are `spacing` samples apart, and the first is
    `first` samples after h's time. Returns the clock offset, the radians a sample of carrier offset
    left, each symbol's phasor, and the mean squared error on its pilots: (symbols, antennas).
    """
    symbols, antennas, _ = spectra.shape
    expected = np.empty((symbols, antennas, len(places)), np.complex128)
    matches, weights = np.zeros((symbols, len(places)), np.complex128), np.zeros(symbols + 1)
    for symbol in range(symbols):
        for antenna in range(antennas):
            trust = 1 / noise[antenna]
            for pilot in range(len(places)):
                known = 0j
                for stream in range(h.shape[1]):
                    known += h[antenna, stream, places[pilot]] * sent[symbol, pilot, stream]
                expected[symbol, antenna, pilot] = known
                match = spectra[symbol, antenna, pilots[pilot]] * known.conjugate()
                # Antennas are at unit power, so more than this is interference, or NaN.
                if power(match) < 1e3:
                    matches[symbol, pilot] += match * trust
                    weights[symbol + 1] += power(known) * trust

    clock = _clock_offset(matches, pilots, first, spacing)
    sums, carrier = np.empty(symbols + 1, np.complex128), np.empty(symbols, np.complex128)
    _combine(matches, pilots, clock * first, clock * spacing, sums[1:])
    rate = _rotation(sums[1:]) / spacing
    turn, advance = phasor(rate * first), phasor(rate * spacing)
    for symbol in range(symbols):
        sums[symbol + 1] *= turn.conjugate()
        carrier[symbol], turn = turn, turn * advance
    # The training symbols stand first: there the phase is 0.
    sums[0] = weights[0] = _TRAINING_WEIGHT * weights[1]
    phases = average(sums, weights)

    errors = np.zeros((symbols, antennas))
    for symbol in range(symbols):
        carrier[symbol] *= phases[symbol + 1]
    for pilot in range(len(places)):
        slope = RADIANS * pilots[pilot] * clock
        turn, advance = phasor(slope * first), phasor(slope * spacing)
        for symbol in range(symbols):
            for antenna in range(antennas):
                known = expected[symbol, antenna, pilot] * (turn * carrier[symbol])
                error = spectra[symbol, antenna, pilots[pilot]] - known
                errors[symbol, antenna] += power(error) / len(places)
            turn *= advance
    return clock, rate, carrier, errors
