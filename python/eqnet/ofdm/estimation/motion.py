"""How fast and how far the channel moves, from the pilots alone.

The channel is a still part plus a part with Jakes' spectrum. That part's power and Doppler shift
are those that make the pilots most likely, once their mean is taken out (restricted maximum
likelihood: Patterson and Thompson, Biometrika 58(3), 1971).
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from eqnet.ofdm.numerology import PILOT_PERIOD
from eqnet.support.arrays import Complex

MAX_CYCLES = 12  # of the Doppler shift in one frame

_WAVES = 24  # that stand for the spectrum; enough for π · MAX_CYCLES / 2
_CYCLES = np.geomspace(0.03, MAX_CYCLES, 28)
_RATIOS = 10 ** np.arange(-1.5, 7, 0.3)  # of the moving power to a snapshot's noise
_SNAPSHOTS_A_CYCLE = 5  # with fewer, motion cannot be told from noise
_EVIDENCE = 8  # in nats, that a still channel seldom gives for the best of all these guesses
_SOUND = 4  # a row with more than so many times the usual noise says nothing


class Motion(NamedTuple):
    doppler: float = 0.0
    """The largest shift, in cycles a row."""
    power: float = 0.0
    """Of the moving part of one entry of H, against the noise."""
    cost: float = 0.0
    """The negative log likelihood, by which two ways to prepare the same pilots compare."""


def measure_motion(pilots: Complex, sent: Complex, levels: NDArray) -> Motion:
    """pilots: (symbols, 4, antennas), whitened. sent: (symbols, 4, streams). levels: (symbols,)."""
    series = _snapshots(pilots, sent, levels)
    count, links = series.shape
    if count < 3:
        return Motion()
    changes = series - series.mean(axis=0)
    total = np.vdot(changes, changes).real / links + 1e-30
    modes, kept, log_sizes = _guesses(count)
    parts = modes @ changes.view(np.float64)
    energies = np.einsum("fqn,fqn->fq", parts, parts) / links
    noise = np.maximum(total - np.einsum("frq,fq->fr", kept, energies), 1e-9 * total) / (count - 1)
    costs = links * ((count - 1) * np.log(noise) + log_sizes)
    # Slow motion of any size fits a steady drift, but no more can move than there is.
    costs[_RATIOS * noise > 2 * np.mean(abs(series) ** 2)] = np.inf
    speed, ratio = np.unravel_index(costs.argmin(), costs.shape)
    still = links * (count - 1) * np.log(total / (count - 1))
    if not costs[speed, ratio] + _EVIDENCE < still:
        return Motion(cost=still)
    doppler = float(_CYCLES[speed]) / (count * PILOT_PERIOD)
    return Motion(doppler, _RATIOS[ratio] * noise[speed, ratio], costs[speed, ratio] + _EVIDENCE)


def slow_functions(times: NDArray, doppler: float) -> tuple[NDArray, NDArray]:
    """Karhunen-Loève functions (times, count) of unit power, and each one's share of the motion."""
    doppler = min(doppler, MAX_CYCLES / np.ptp(times))
    return _slow_functions(tuple(times.tolist()), float(doppler))


@lru_cache(256)
def _slow_functions(times: tuple[float, ...], doppler: float) -> tuple[NDArray, NDArray]:
    vectors, values, _ = np.linalg.svd(_waves(np.array(times) * doppler), full_matrices=False)
    return vectors * np.sqrt(len(times)), values**2 / len(times)


def _waves(cycles: NDArray) -> NDArray:
    """(..., times, waves), whose product with itself is the correlation J₀(2π · cycles apart)."""
    angles = np.pi / 2 * (np.arange(_WAVES) + 0.5) / _WAVES
    phases = 2 * np.pi * cycles[..., None] * np.cos(angles)
    return np.concatenate([np.cos(phases), np.sin(phases)], axis=-1) / np.sqrt(_WAVES)


@lru_cache(16)
def _guesses(count: int) -> tuple[NDArray, NDArray, NDArray]:
    """Each speed's modes, and for each ratio too, a Wiener filter's gains and a log determinant."""
    cycles = _CYCLES[count / _SNAPSHOTS_A_CYCLE >= _CYCLES]
    waves = _waves(np.outer(cycles, np.arange(count) / count))
    vectors, values, _ = np.linalg.svd(waves - waves.mean(axis=1, keepdims=True), False)
    strengths = _RATIOS[:, None] * values[:, None] ** 2
    modes = np.ascontiguousarray(vectors.swapaxes(1, 2))
    return modes, strengths / (1 + strengths), np.log1p(strengths).sum(axis=2)


def _snapshots(pilots: Complex, sent: Complex, levels: NDArray) -> NDArray:
    """(periods, links): H on the pilots' subcarriers. In a period the streams are orthogonal."""
    periods = len(pilots) // PILOT_PERIOD
    rows = periods * PILOT_PERIOD
    products = pilots[:rows, :, :, None] * sent[:rows, :, None].conj()
    links = np.prod(products.shape[1:])
    series = products.reshape(periods, PILOT_PERIOD, links).mean(axis=1, dtype=np.complex128)
    sound = np.flatnonzero((levels[:rows].reshape(periods, PILOT_PERIOD) < _SOUND).all(axis=1))
    if len(sound) in (0, periods):
        return series[sound]
    # A line bridges the periods that are spoiled.
    places = np.interp(np.arange(sound[0], sound[-1] + 1), sound, np.arange(len(sound)))
    before, after = sound[np.floor(places).astype(int)], sound[np.ceil(places).astype(int)]
    return series[before] + (places % 1)[:, None] * (series[after] - series[before])
