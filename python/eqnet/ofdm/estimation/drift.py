"""What the radios' oscillators do to a frame, told apart from a channel that moves.

Several explanations are tried, and the one that leaves the simplest channel is taken: one carrier
offset or one for each antenna, each with or without phase noise.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from eqnet.ofdm.estimation.channel_fit import ChannelFit
from eqnet.ofdm.estimation.motion import measure_motion
from eqnet.ofdm.estimation.noise import Noise
from eqnet.ofdm.estimation.phase import MAX_CLOCK_OFFSET, USUAL_CLOCK_OFFSET, average
from eqnet.ofdm.estimation.products import row_products, through
from eqnet.ofdm.numerology import PILOT_CARRIERS, PILOT_PERIOD, RADIANS
from eqnet.support.arrays import Complex

# A lag over which the pilots keep less of their likeness than this would measure the motion.
_COHERENT = 0.7
_COST_OF_A_PHASE = 0.6  # in nats: a free number gains half a nat from noise alone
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
        # With too few symbols to judge by, all costs are 0 and the first is taken.
        for turns, extra in ((phases, _COST_OF_A_PHASE * len(white)), (steady, 0)):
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
    rates, clock, doubt, likeness = np.zeros(pilots.shape[2]), 0.0, USUAL_CLOCK_OFFSET**2, 0.0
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
        leverage = (weights * centred**2).sum()
        step = (weights * centred * angles).sum() / leverage / span
        # Echoes that move turn each pilot its own way, and then say little about the clock.
        scatter = (weights * (angles - centred * step * span) ** 2).sum() / (angles.size - 2)
        trust = doubt / (doubt + scatter / leverage / span**2 + 1e-30)
        step, doubt = trust * step, (1 - trust) * doubt + (trust * step / 2) ** 2
        step = np.clip(clock + step, -MAX_CLOCK_OFFSET, MAX_CLOCK_OFFSET) - clock
        common = (turns * np.exp(-1j * span * slopes * step)).sum(axis=0)
        rates, clock = rates + np.angle(common if apart else common.sum()) / span, clock + step
        lag *= 4
    return rates, float(clock)


def common_phases(
    heard: Complex, expected: Complex, weights: NDArray, last: NDArray, first: int
) -> NDArray:
    """(rows,): the phasors of the phase noise, of which `last` have been taken out of `heard`.

    heard, expected: (rows, values, antennas), whitened. weights: (rows, values). first: the row of
    the first data symbol.
    """
    matches, sizes = row_products(heard, expected, weights)
    matches *= last
    # An error of H turns the pilots in a pattern that repeats with them. No oscillator does that.
    data = matches[first:]
    if (periods := (len(data) - 1) // PILOT_PERIOD) > 2:
        steps = (data[1:] * data[:-1].conj())[: periods * PILOT_PERIOD]
        angles = np.angle(steps.reshape(periods, PILOT_PERIOD).sum(axis=0))
        pattern = (angles - angles.mean()).cumsum()
        data *= np.resize(np.exp(-1j * np.roll(pattern - pattern.mean(), 1)), len(data))
    return average(matches, sizes)


def clock_step(
    fit: ChannelFit, change: Complex, residual: Complex, weights: NDArray, clock: float
) -> tuple[float, float]:
    """What to add to the clock offset, jointly with a channel that moves, and its variance then.

    change: the derivative of what was expected by the offset. It and `residual` are whitened.
    """
    matches, sizes = row_products(residual, change, weights)
    information = sizes.sum() - np.trace(fit.absorbed(change)).real
    variance = 1 / (2 * max(information, 0) + USUAL_CLOCK_OFFSET**-2)
    return variance * (2 * matches.sum().real - clock / USUAL_CLOCK_OFFSET**2), variance


def _wander(white: Complex, sent: Complex, levels: NDArray, sounding: slice) -> NDArray:
    """The phase noise, if the channel is that of the sounding throughout."""
    h = np.einsum("tpa,tps->psa", white[sounding], sent[sounding].conj()) / len(white[sounding])
    expected = through(h[None], sent)
    weights = np.repeat(1 / levels[:, None], len(PILOT_CARRIERS), axis=1).astype(np.float32)
    return common_phases(white, expected, weights, np.ones(len(white)), sounding.stop)
