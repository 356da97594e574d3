"""From subcarrier values to samples. Every field has unit mean power on each antenna."""

from functools import cache

import numpy as np
from numpy.typing import NDArray
from scipy import fft

from eqnet.ofdm import numerology as n
from eqnet.support.arrays import Complex


def _waveforms(values: NDArray, carriers: NDArray, shifts: tuple[int, ...]) -> Complex:
    """values: (symbols, carriers, antennas or 1) -> (symbols, 64, antennas)."""
    bins = np.zeros((len(values), n.FFT_SIZE, len(shifts)), np.complex64)
    bins[:, carriers] = values * (n.delay_response(carriers, shifts) / len(carriers) ** 0.5)
    return fft.ifft(bins, axis=1, norm="forward", overwrite_x=True)


def _symbols(values: NDArray, layout: n.Layout, shifts: tuple[int, ...], guard: int) -> Complex:
    bodies = _waveforms(values, layout.carriers, shifts)
    return np.concatenate([bodies[:, -guard:], bodies], axis=1).reshape(-1, len(shifts))


def modulate(
    data: NDArray, pilots: NDArray, layout: n.Layout, shifts: tuple[int, ...], guard: int = n.GUARD
) -> Complex:
    """data: (symbols, data subcarriers, streams). pilots: (symbols, 4, streams).

    Returns (samples, antennas), with an antenna for each shift. One stream goes to them all.
    """
    values = np.empty((len(data), len(layout.carriers), data.shape[2]), np.complex64)
    values[:, layout.data], values[:, layout.pilots] = data, pilots
    return _symbols(values, layout, shifts, guard)


@cache
def preamble(antennas: int) -> Complex:
    """The short and long training fields: (320, antennas)."""
    shifts = n.LEGACY_SHIFTS[antennas]
    short = _waveforms(n.SHORT_TRAINING[None, :, None], n.SHORT_CARRIERS, shifts)[0]
    long = _waveforms(n.LEGACY.training[None, :, None], n.LEGACY.carriers, shifts)[0]
    return np.concatenate([short, short, short[:32], long[32:], long, long])


@cache
def stream_training(streams: int) -> Complex:
    """The long training symbols that tell the streams apart: (samples, streams)."""
    values = n.training_map(streams).T[:, None, :] * n.HT.training[:, None]
    return _symbols(values, n.HT, n.HT_SHIFTS[:streams], n.GUARD)
