"""Turns a tracker's findings into the `Field` that a detector takes."""

import numpy as np
from numpy.typing import NDArray

from eqnet.ofdm.estimation.field import Field
from eqnet.ofdm.estimation.noise import Noise
from eqnet.ofdm.estimation.observation import Observation
from eqnet.ofdm.numerology import RADIANS
from eqnet.ofdm.outline import Outline
from eqnet.support.arrays import Complex


def make_field(
    seen: Observation, outline: Outline, heard: Complex, h: Complex, error: NDArray, noise: Noise
) -> Field:
    """heard, h and error have all rows and subcarriers. The streams' axis of h is before last."""
    rows, data = slice(seen.sounding.stop, None), outline.layout.data
    sampled = h[:: max(len(h) // 16, 1)]  # enough for means
    signal = (abs(sampled) ** 2).sum(axis=2).mean(axis=(0, 1))
    scale = np.float32((np.mean(abs(noise.whiten(sampled)) ** 2) + 1e-10) ** -0.5)

    whiteners = noise.whiteners()[data] * scale
    y = (heard[rows, data].swapaxes(0, 1) @ whiteners).swapaxes(0, 1)
    by_carrier = (h[rows, data] * outline.shifts[data, :, None]).swapaxes(0, 1)
    white = by_carrier.reshape(len(data), -1, h.shape[3]) @ whiteners
    error = error[rows, data]
    variances = noise.levels[rows, data].astype(np.float32) + error
    variances[np.isinf(variances)] = np.nan
    return Field(
        np.ascontiguousarray(y),
        white.reshape(by_carrier.shape).transpose(1, 0, 3, 2),
        variances * scale**2,
        signal / (noise.covariance.diagonal().real * noise.carriers.mean()),
        float(seen.capture.offset + seen.drift.rates.mean()) / RADIANS,
        seen.drift.clock,
        _doppler(h[rows], seen.times[rows]),
        _interference(noise, signal) + sum(tone.power for tone in seen.capture.tones or ()),
        (error / variances).mean(axis=1),
    )


def _doppler(h: Complex, times: NDArray) -> float:
    """The RMS Doppler spread: how fast H changes, against its size."""
    if len(h) < 2:
        return 0.0
    now, then = h[:-1:4, ::4], h[1::4, ::4]
    change = np.linalg.norm(then - now) / (np.linalg.norm(now) + 1e-30)
    return float(change / (2 * np.pi * (times[1] - times[0])))


def _interference(noise: Noise, signal: NDArray) -> float:
    """All but the noise that each antenna has to itself on the usual subcarrier."""
    own = np.median(noise.carriers) / np.linalg.inv(noise.covariance).diagonal().real
    total = noise.covariance.diagonal().real * noise.carriers.mean()
    return float(max((total - own).sum(), 0) / (signal.sum() + 1e-30))
