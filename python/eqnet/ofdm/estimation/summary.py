"""Turns a tracker's findings into the `Field` that a detector takes."""

import numpy as np
from numpy.typing import NDArray

from eqnet.kernels.jit import kernel
from eqnet.ofdm.estimation.field import Field
from eqnet.ofdm.estimation.noise import Noise
from eqnet.ofdm.estimation.observation import Observation
from eqnet.ofdm.numerology import RADIANS
from eqnet.ofdm.outline import Outline
from eqnet.support.arrays import Complex


def make_field(
    seen: Observation,
    outline: Outline,
    heard: Complex,
    h: Complex,
    error: NDArray,
    noise: Noise,
    clock: float,
) -> Field:
    """heard, h and error have all rows and subcarriers. The streams' axis of h is before last."""
    rows, data = slice(seen.sounding.stop, None), outline.layout.data
    sampled = h[:: max(len(h) // 16, 1)]  # enough for means
    signal = (abs(sampled) ** 2).sum(axis=2).mean(axis=(0, 1))
    # H keeps unit power, so that a smaller variance always means a better estimate.
    whiteners, shifts = noise.whiteners(), np.ascontiguousarray(outline.shifts)
    scale = np.float32((np.mean(abs(sampled[::4] @ whiteners) ** 2) + 1e-10) ** -0.5)
    whiteners = np.ascontiguousarray(whiteners * scale)
    columns = heard[rows].reshape(-1, len(shifts), 1, heard.shape[2])
    y = _whiten_data(columns, data, whiteners, np.ones_like(shifts))
    error = error[rows, data]
    variances = noise.levels[rows, data] + error
    variances[np.isinf(variances)] = np.nan
    return Field(
        y[..., 0],
        _whiten_data(h[rows], data, whiteners, shifts),
        variances * scale**2,
        signal / (noise.covariance.diagonal().real * noise.carriers.mean()),
        float(seen.capture.offset) / RADIANS,
        clock,
        _doppler(h[rows], seen.times[rows]),
        _interference(noise, signal) + sum(tone.power for tone in seen.capture.tones or ()),
        (error / variances).mean(axis=1),
    )


@kernel
def _whiten_data(values: Complex, data: NDArray, whiteners: Complex, shifts: Complex) -> Complex:
    """(rows, carriers, streams, antennas) -> (rows, data, antennas, streams), with the shifts."""
    rows, _, streams, antennas = values.shape
    out = np.empty((rows, len(data), antennas, streams), np.complex64)
    for row in range(rows):
        for place, k in enumerate(data):
            for stream in range(streams):
                for mixed in range(antennas):
                    total = np.complex64(0)
                    for antenna in range(antennas):
                        total += values[row, k, stream, antenna] * whiteners[k, antenna, mixed]
                    out[row, place, mixed, stream] = total * shifts[k, stream]
    return out


def _doppler(h: Complex, times: NDArray) -> float:
    """The RMS Doppler spread: how fast H changes against its size, but for a common turn."""
    if len(h) < 2:
        return 0.0
    now, then = h[:-1:4, ::4], h[1::4, ::4]
    turn = np.exp(1j * np.angle(np.vdot(now, then)))
    change = np.linalg.norm(then - now * turn) / (np.linalg.norm(now) + 1e-30)
    return float(change / (2 * np.pi * (times[1] - times[0])))


def _interference(noise: Noise, signal: NDArray) -> float:
    """All but the noise that each antenna has to itself on the usual subcarrier."""
    own = np.median(noise.carriers) / np.linalg.inv(noise.covariance).diagonal().real
    total = noise.covariance.diagonal().real * noise.carriers.mean()
    return float(max((total - own).sum(), 0) / (signal.sum() + 1e-30))
