"""Gain steps and slipped samples: sudden changes of the channel, which no slow function follows.

A break shows as pilots that differ from their neighbours' by one gain and one delay. It is placed
to the sample by the pilots and the empty subcarriers, and undone in the samples, so that the
symbol which it splits is mended too.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from eqnet.ofdm.capture import Capture
from eqnet.ofdm.estimation.drift import without_signs
from eqnet.ofdm.estimation.noise import Noise
from eqnet.ofdm.numerology import FFT_SIZE, HT, PILOT_CARRIERS, PILOT_PERIOD, RADIANS, SYMBOL
from eqnet.support.arrays import Complex

MAX_SLIP = 4  # the pilots lie 14 subcarriers apart, so they confuse delays 64 / 7 samples apart

_SLIPS = np.arange(-MAX_SLIP, MAX_SLIP + 1)
_RAMPS = np.exp(1j * RADIANS * np.outer(PILOT_CARRIERS, _SLIPS))
_EMPTY = np.arange(HT.edge + 1, FFT_SIZE - HT.edge)
# Against the median row. Phase noise, which has one degree of freedom, reaches about 20.
_STANDS_OUT = 30
_UNEXPLAINED = 0.1  # of the difference, beyond the noise: other signals fit no gain and delay so
_LARGEST_STEP = 10  # in amplitude
_OWN_GAIN = 9  # three standard deviations: the step is that antenna's own


class Break(NamedTuple):
    """From `place` on, the signal is `gains` times as strong and `slip` samples early."""

    place: int
    gains: Complex
    slip: int

    def undo(self, samples: Complex) -> Complex:
        place, later = self.place, _undone(samples, self.gains, self.slip)
        later[:, place : place + self.slip] = 0  # what was dropped
        return np.hstack([samples[:, :place], later[:, place:]])


def find_break(
    capture: Capture,
    bodies: NDArray,
    guard: int,
    pilots: Complex,
    sent: Complex,
    noise: Noise,
    first: int,
) -> Break | None:
    """The clearest break. pilots: (rows, 4, antennas). sent: (rows, 4, streams).

    first: the row of the first data symbol.
    """
    rows, span = len(pilots), np.arange(1, PILOT_PERIOD + 1)
    if rows < first + 3 * PILOT_PERIOD:
        return None
    repeating = noise.whiten(without_signs(pilots, sent)[first:])
    rate = _typical_rate(repeating, bodies[first + PILOT_PERIOD] - bodies[first])
    pilots = pilots * np.exp(-1j * rate * bodies)[:, None, None].astype(np.complex64)

    # For each row, one period of data symbols beside it gives the channel, and the rows on its
    # other side are tested against that. Near the start, only the later side has such a period.
    row = np.arange(rows)[:, None]
    onward = row >= first + PILOT_PERIOD
    taught = np.where(onward, row - span, np.maximum(row, first) + span)
    tested = np.where(onward, row + span, row - span)
    inside = ((tested >= 0) & (tested < rows))[..., None, None]
    inside = inside & np.isfinite(noise.rows[tested % rows])[..., None, None]
    h = np.einsum("btpa,btps->bpsa", pilots[taught], sent[taught].conj()) / PILOT_PERIOD
    expected = np.einsum("bpsa,btps->btpa", h, sent[tested % rows]) * inside
    heard = pilots[tested % rows] * inside

    white, wanted = noise.whiten(heard), noise.whiten(expected)
    cross = np.einsum("btpa,btpa->bp", white, wanted.conj())
    energy, before = _energy(wanted) + 1e-9, _energy(white - wanted)
    by_slip = cross @ _RAMPS.conj()
    gained = energy - 2 * cross.sum(axis=1).real + (abs(by_slip) ** 2).max(axis=1) / energy
    unexplained = before - gained - 3 * np.sort(before[first:])[(rows - first) // 4]
    gained[(unexplained > _UNEXPLAINED * before) | (energy < 1)] = 0
    best = int(gained.argmax())
    choice = int(abs(by_slip[best]).argmax())
    gain, slip = by_slip[best, choice] / energy[best], int(_SLIPS[choice])
    usual = max(np.median(gained), 1, 1e-6 * np.median(energy))
    if not (gained[best] > _STANDS_OUT * usual and 1 / _LARGEST_STEP < abs(gain) < _LARGEST_STEP):
        return None

    gains = np.full(pilots.shape[2], gain)
    if not noise.coupled:
        gains = _own_gains(white[best], wanted[best] * _RAMPS[:, choice, None], gain)
    channel = h[best]
    if not onward[best]:  # all of this is the earlier side as seen from the later one
        channel, gains, slip = channel * gains * _RAMPS[:, choice, None, None], 1 / gains, -slip
    gains = (gains * np.exp(-1j * capture.offset * slip)).astype(np.complex64)

    near = slice(max(best - 2, 0), max(best, first) + 3)
    targets = np.einsum("psa,tps->tap", channel, sent[near])
    targets *= np.exp(1j * rate * bodies[near])[:, None, None]
    place = _place(capture, bodies[near], guard, Break(0, gains, slip), targets, noise)
    return Break(place, gains, slip)


def _typical_rate(repeating: Complex, span: int) -> float:
    """The carrier offset, from a median, which a break does not move."""
    turns = np.einsum("tpa,tpa->t", repeating[PILOT_PERIOD:], repeating[:-PILOT_PERIOD].conj())
    return float(np.angle(np.median(turns.real) + 1j * np.median(turns.imag)) / span)


def _energy(values: Complex) -> NDArray:
    flat = values.reshape(len(values), -1).view(np.float32)
    return np.einsum("bn,bn->b", flat, flat).astype(np.float64)


def _own_gains(heard: Complex, expected: Complex, common: complex) -> NDArray:
    """A receiver's gain control may step one antenna alone."""
    energies = (abs(expected) ** 2).sum(axis=(0, 1)) + 1e-9
    own = (heard * expected.conj()).sum(axis=(0, 1)) / energies
    misfit = np.mean(abs(heard - expected * own) ** 2)
    differ = (abs(own - common) ** 2 * energies).sum() > _OWN_GAIN * misfit * (len(own) - 1)
    return np.where(differ & (abs(own) ** 2 * energies > _OWN_GAIN * misfit), own, common)


def _undone(samples: Complex, gains: Complex, slip: int) -> Complex:
    return np.roll(samples, slip, axis=1) / gains[:, None]


def _place(
    capture: Capture, bodies: NDArray, guard: int, step: Break, targets: Complex, noise: Noise
) -> int:
    """The place at which undoing `step` best gives the `targets` (rows, antennas, 4), and zeros."""
    first, stop = max(bodies[0] - SYMBOL // 2, 0), bodies[-1] + SYMBOL
    samples = np.nan_to_num(capture.samples[:, first:stop])
    places = np.arange(0, samples.shape[1], 2)
    later = np.arange(samples.shape[1]) >= places[:, None, None]
    trials = np.where(later, _undone(samples, step.gains, step.slip), samples)
    stacked = replace(capture, samples=trials.reshape(-1, samples.shape[1]))
    spectra = stacked.spectra(bodies - first, guard).reshape(len(bodies), len(places), -1, FFT_SIZE)
    errors = spectra[..., PILOT_CARRIERS] - targets[:, None] * np.exp(1j * capture.offset * first)
    errors = np.nan_to_num(np.concatenate([errors, spectra[..., _EMPTY]], axis=3))
    costs = (abs(noise.whiten(errors.swapaxes(2, 3))) ** 2).sum(axis=(0, 2, 3))
    return int(first + places[costs.argmin()])
