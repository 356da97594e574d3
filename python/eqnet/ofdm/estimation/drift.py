"""What the radios' oscillators do to a frame, told apart from a channel that moves.

Several explanations are tried, and the one that leaves the simplest channel is taken: one carrier
offset or one for each antenna, each with or without phase noise.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from eqnet.ofdm.estimation.motion import measure_motion
from eqnet.ofdm.estimation.noise import Noise
from eqnet.ofdm.estimation.phase import MAX_CLOCK_OFFSET, average
from eqnet.ofdm.numerology import PILOT_CARRIERS, PILOT_PERIOD, RADIANS
from eqnet.support.arrays import Complex

# A lag over which the pilots keep less of their likeness than this would measure the motion.
_COHERENT = 0.7
_COST_OF_AN_OFFSET = 3  # in nats: half the logarithm of the number of pilots, after Schwarz


class Drift(NamedTuple):
    rates: NDArray
    """(antennas,): the carrier offset that is left, in radians a sample."""
    clock: float
    phases: NDArray
    """(rows,): unit phasors of the phase noise."""

    def undoing(self, times: NDArray, carriers: NDArray) -> Complex:
        """(rows, carriers, antennas): what to multiply the spectra by."""
        timing = np.exp(-1j * RADIANS * self.clock * np.outer(times, carriers)).astype(np.complex64)
        carrier = np.exp(-1j * np.outer(times, self.rates)) * self.phases.conj()[:, None]
        return timing[..., None] * carrier.astype(np.complex64)[:, None]


def measure_drift(
    pilots: Complex, sent: Complex, times: NDArray, noise: Noise, sounding: slice
) -> Drift:
    """pilots: (rows, 4, antennas). sent: (rows, 4, streams). times: (rows,), 0 at the sounding."""
    data, antennas = slice(sounding.stop, None), pilots.shape[2]
    repeating = without_signs(pilots[data], sent[data]) / noise.rows[data, None, None]
    steady = np.ones(len(pilots), np.complex128)
    together = Drift(*linear_drift(noise.whiten(repeating), times[data], False), steady)
    guesses = [(together, 0.0)]
    if antennas > 1:
        scaled = repeating * noise.covariance.diagonal().real ** -0.5
        apart = Drift(*linear_drift(scaled, times[data], True), steady)
        guesses.append((apart, _COST_OF_AN_OFFSET * (antennas - 1)))

    costs, drifts = [], []
    for drift, cost in guesses:
        white = noise.whiten(pilots * drift.undoing(times, PILOT_CARRIERS))
        phases = _wander(white, sent, noise.rows, sounding)
        periods = len(white) / PILOT_PERIOD  # phase noise gives each one more free number
        # With too few symbols to judge by, all costs are 0 and the first is taken.
        for turns, extra in ((phases, periods), (steady, 0)):
            turned = white[data] * turns[data, None, None].conj()
            motion = measure_motion(turned, sent[data], noise.rows[data])
            costs.append(motion.cost and motion.cost + cost + extra)
            drifts.append(drift._replace(phases=turns))
    return drifts[int(np.argmin(costs))]


def without_signs(pilots: Complex, sent: Complex) -> Complex:
    """On a still channel the result repeats after `PILOT_PERIOD` symbols."""
    return pilots * sent[..., :1].conj()


def linear_drift(pilots: Complex, times: NDArray, apart: bool) -> tuple[NDArray, float]:
    """Each antenna's carrier offset and the clock offset, from pilots without their signs.

    Each longer lag refines what the last one found. None needs to know the channel.
    """
    rates, clock, likeness = np.zeros(pilots.shape[2]), 0.0, 0.0
    slopes, lag, sizes = RADIANS * PILOT_CARRIERS[:, None], PILOT_PERIOD, abs(pilots)
    while 3 * lag <= 2 * len(pilots):
        span = times[lag] - times[0]
        turns = np.einsum("tpa,tpa->pa", pilots[lag:], pilots[:-lag].conj())
        turns = turns * np.exp(-1j * span * (rates + slopes * clock))
        weights = abs(turns) + 1e-30
        kept = weights.sum() / (np.vdot(sizes[lag:], sizes[:-lag]) + 1e-30)
        if kept < _COHERENT * (likeness := likeness or kept):
            break
        angles = np.angle(turns * turns.sum(axis=0).conj())
        centred = slopes - np.average(slopes + 0 * weights, axis=0, weights=weights)
        step = (weights * centred * angles).sum() / (weights * centred**2).sum() / span
        step = np.clip(clock + step, -MAX_CLOCK_OFFSET, MAX_CLOCK_OFFSET) - clock
        common = (turns * np.exp(-1j * span * slopes * step)).sum(axis=0)
        rates, clock = rates + np.angle(common if apart else common.sum()) / span, clock + step
        lag *= 4
    return rates, float(clock)


def common_phases(heard: Complex, expected: Complex, weights: NDArray, last: NDArray) -> NDArray:
    """(rows,): the phasors of the phase noise, of which `last` have been taken out of `heard`.

    heard, expected: (rows, values, antennas), whitened. weights: (rows, values).
    """
    weighted = expected.conj() * weights[..., None].astype(np.float32)
    matches = np.einsum("tka,tka->t", heard, weighted) * last
    return average(matches, np.einsum("tka,tka->t", expected, weighted).real.astype(np.float64))


def _wander(white: Complex, sent: Complex, levels: NDArray, sounding: slice) -> NDArray:
    """The phase noise, if the channel is that of the sounding throughout."""
    h = np.einsum("tpa,tps->psa", white[sounding], sent[sounding].conj()) / len(white[sounding])
    expected = np.einsum("psa,tps->tpa", h, sent)
    return common_phases(white, expected, 1 / levels[:, None], np.ones(len(white), np.complex128))
