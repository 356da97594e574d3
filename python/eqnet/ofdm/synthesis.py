"""From subcarrier values to samples. Every field has unit mean power on each antenna.

Samples are (samples, antennas), but each antenna's lie together in memory, as a radio takes them.
"""

from functools import cache

import numpy as np
from numpy.typing import NDArray
from scipy import fft

from eqnet.kernels.jit import kernel
from eqnet.ofdm import numerology as n
from eqnet.support.arrays import Complex


def modulate(
    data: NDArray, pilots: NDArray, layout: n.Layout, shifts: tuple[int, ...], guard: int = n.GUARD
) -> Complex:
    """data: (symbols, data subcarriers, streams). pilots: (symbols, 4, streams).

    Returns (samples, antennas), with an antenna for each shift. One stream goes to them all.
    """
    bins = np.zeros((len(shifts), len(data), n.FFT_SIZE), np.complex64)
    for values, (places, weights) in zip((data, pilots), _loading(layout, shifts), strict=True):
        _load(np.ascontiguousarray(values, np.complex64), places, weights, bins)
    bodies = fft.ifft(bins, norm="forward", overwrite_x=True)
    return np.concatenate([bodies[..., -guard:], bodies], axis=2).reshape(len(shifts), -1).T


@cache
def preamble(antennas: int) -> Complex:
    """The short and long training fields: (320, antennas)."""

    def body(values: NDArray, carriers: NDArray) -> Complex:
        bins = np.zeros((antennas, n.FFT_SIZE), np.complex64)
        bins[:, carriers] = values * _weights(carriers, n.LEGACY_SHIFTS[antennas])
        return fft.ifft(bins, norm="forward")

    short, long = (
        body(n.SHORT_TRAINING, n.SHORT_CARRIERS),
        body(n.LEGACY.training, n.LEGACY.carriers),
    )
    return np.hstack([short, short, short[:, :32], long[:, 32:], long, long]).T


@cache
def stream_training(streams: int) -> Complex:
    """The long training symbols that tell the streams apart: (samples, streams)."""
    values = n.training_map(streams).T[:, None, :] * n.HT.training[:, None]
    return modulate(values[:, n.HT.data], values[:, n.HT.pilots], n.HT, n.HT_SHIFTS[:streams])


def join(fields: list[Complex], gap: int, amplitude: float, peak: float) -> Complex:
    """The fields and `gap` zeros in a row, at this RMS amplitude and with none above `peak`."""
    silence = np.zeros((fields[0].shape[1], gap), np.complex64)
    samples = np.hstack([*(field.T for field in fields), silence])
    _scale(samples.reshape(-1).view(np.float32), np.float32(amplitude), np.float32(peak))
    return samples.T


def _weights(carriers: NDArray, shifts: tuple[int, ...]) -> Complex:
    """(antennas, carriers): the cyclic shifts, at a power of 1 in all."""
    return n.delay_response(carriers, shifts).T / np.float32(len(carriers) ** 0.5)


@cache
def _loading(layout: n.Layout, shifts: tuple[int, ...]) -> list[tuple[NDArray, Complex]]:
    """For the data and for the pilots, their bins and their weights."""
    bins, weights = layout.bins.astype(np.uint32), _weights(layout.carriers, shifts)
    return [(bins[part], weights[:, part].copy()) for part in (layout.data, layout.pilots)]


@kernel
def _load(values: Complex, places: NDArray, weights: Complex, bins: Complex) -> None:
    for antenna in range(len(bins)):
        stream = antenna % values.shape[2]
        for symbol in range(len(values)):
            for carrier in range(len(places)):
                value = values[symbol, carrier, stream] * weights[antenna, carrier]
                bins[antenna, symbol, places[carrier]] = value


@kernel
def _scale(parts: NDArray, amplitude: np.float32, peak: np.float32) -> None:
    """parts: each sample's real and imaginary part. NaN too must not reach a DAC."""
    for sample in range(len(parts) // 2):
        real, imag = parts[2 * sample], parts[2 * sample + 1]
        size = np.sqrt(real * real + imag * imag)
        gain, sound = min(amplitude, peak / size), size < np.float32(np.inf)
        parts[2 * sample] = real * gain if sound else np.float32(0)
        parts[2 * sample + 1] = imag * gain if sound else np.float32(0)
