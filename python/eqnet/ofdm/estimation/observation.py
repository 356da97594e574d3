"""A frame's rows of subcarriers, freed of all that can be found before the channel is known."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from eqnet.ofdm import numerology as n
from eqnet.ofdm.capture import Capture
from eqnet.ofdm.estimation.breaks import find_break
from eqnet.ofdm.estimation.drift import Drift, measure_drift, without_signs
from eqnet.ofdm.estimation.noise import Noise, first_noise
from eqnet.ofdm.estimation.tones import Tone, envelopes, oscillation
from eqnet.ofdm.outline import LONG_BODIES, Outline
from eqnet.support.arrays import Complex

_ROWS_A_BREAK = 16  # at least: pilots must measure both sides of each


@dataclass(frozen=True)
class Observation:
    """Arrays begin with (rows, carriers)."""

    heard: Complex
    """(..., antennas), with 0 where samples are missing."""
    sent: Complex
    """(..., streams): the training symbols, the header and the pilots."""
    mirrors: Complex
    """(..., antennas): what each antenna would have heard with I and Q swapped."""
    tones: Complex
    """(..., count): what may be left of DC and of each tone that was removed, at unit power."""
    times: NDArray
    """(rows,), in samples from the sounding."""
    sounding: slice
    """The rows that by themselves give the channel. The data symbols follow."""
    segments: NDArray
    """(rows,): how many breaks lie before each."""
    noise: Noise
    drift: Drift
    capture: Capture


def observe(capture: Capture, outline: Outline) -> Observation:
    """Remove tones, mend breaks, and undo the oscillators' drift."""
    layout, guard, (bodies, sent) = outline.layout, outline.guard, outline.rows()
    first = len(bodies) - len(outline.pilots)
    sounding, known = slice(first - len(outline.sounding_bodies), first), sent[:, layout.pilots]
    capture, places = capture.without_tones(), list[int]()

    while True:
        pilots = capture.spectra(bodies, guard)[..., n.PILOT_CARRIERS].swapaxes(1, 2)
        noise = _first_noise(capture, pilots, known, first, sent.shape[:2])
        pilots = np.where(np.isfinite(noise.rows)[:, None, None], pilots, np.complex64(0))
        room = len(places) < len(bodies) // _ROWS_A_BREAK
        found = room and find_break(capture, bodies, guard, pilots, known, noise, first)
        if not found:
            break
        capture, places = (
            replace(capture, samples=found.undo(capture.samples)),
            [*places, found.place],
        )

    times = bodies - bodies[sounding].mean()
    drift = measure_drift(pilots, known, times, noise, sounding)
    # An offset leaks between subcarriers unless it is undone before the FFT.
    capture = replace(capture, offset=capture.offset + drift.rates.mean())
    drift = drift._replace(rates=drift.rates - drift.rates.mean())
    antennas, length = capture.samples.shape
    tones = (Tone(0.0, 0, 0.0), *(capture.tones or ()))
    waves = [oscillation(tone.frequency, length) for tone in tones]
    stacked = replace(capture, samples=np.vstack([capture.samples, capture.samples.conj(), *waves]))
    spectra = stacked.spectra(bodies, guard, drift.clock).take(layout.bins, axis=2).swapaxes(1, 2)
    missing = np.isinf(noise.rows) | ~np.isfinite(spectra.sum(axis=(1, 2)))
    spectra[missing] = 0

    # A tone's frequency is not exact, so its amplitude has a slope at least. DC has none.
    degrees = [tone.degree + bool(tone.frequency) for tone in tones]
    rests = [
        spectra[..., 2 * antennas + number, None] * envelopes(bodies, length, degree)[:, None]
        for number, degree in enumerate(degrees)
    ]
    undoing = drift.undoing(times, layout.carriers)
    return Observation(
        spectra[..., :antennas] * undoing,
        sent,
        spectra[..., antennas : 2 * antennas] * undoing,
        (np.concatenate(rests, axis=2) * undoing[..., :1]).astype(np.complex64),
        times,
        sounding,
        np.searchsorted(np.sort(places), bodies + n.FFT_SIZE // 2),
        replace(noise, rows=np.where(missing, np.inf, noise.rows)),
        drift,
        capture,
    )


def _first_noise(
    capture: Capture, pilots: Complex, sent: Complex, first: int, shape: tuple[int, ...]
) -> Noise:
    long_symbols = capture.spectra(LONG_BODIES).take(n.LEGACY.bins, axis=2).swapaxes(1, 2)
    noise = first_noise(long_symbols, without_signs(pilots, sent)[first:], (shape[0], shape[1]))
    return replace(noise, rows=np.where(np.isfinite(pilots).all(axis=(1, 2)), noise.rows, np.inf))
