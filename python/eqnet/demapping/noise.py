"""Estimate the noise variance from received symbols alone."""

import math
from functools import cache

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import brentq

from eqnet.constellations import Constellation, make_constellation
from eqnet.demapping.base import rms
from eqnet.demapping.classical import point_table
from eqnet.demapping.kernels import write_scores
from eqnet.demapping.tile import Width, load_tile
from eqnet.kernels.jit import kernel
from eqnet.kernels.simd import LANES, get, put, rows, splat, vexp
from eqnet.support.arrays import Complex, Real, checked

WINDOW = 4096
_FIRST_WINDOW = 64
_MOST_SYMBOLS = 1 << 18
_LEAST_VARIANCE = 1e-6  # of the mean energy: float32 scores cannot tell less from none
# Noise alone is this much stronger than its median once in 2**30 samples.
_OUTLIER = 30


def estimate_noise_var(y: ArrayLike, modulation: str | Constellation | ArrayLike) -> float:
    """The maximum-likelihood noise variance of y: (symbols,), at the constellation's own scale.

    Unlike the distance to the nearest point, it holds when the noise hides the points. Zeros,
    stray spikes and NaN are left out, and the result is NaN if fewer than 16 symbols remain.
    """
    constellation = make_constellation(modulation)
    amplitude = rms(constellation)
    symbols = _usable(checked(y, "y", np.complex64, "symbols"), constellation)
    if not len(symbols):
        return math.nan
    group, table = point_table(constellation)
    axes = constellation.bits_per_symbol // len(group)

    @cache
    def excess(log_variance: float) -> float:
        """The likelihood peaks where the expected squared error equals the variance."""
        variance = np.array([math.exp(log_variance) * amplitude**2], np.float32)
        error = _expected_error(
            symbols.view(np.float32), variance, 1 / amplitude, group, table, axes
        )
        return math.log(max(error, _LEAST_VARIANCE)) - log_variance

    # The error to the nearest points is a lower bound. Go up from it to the first peak.
    low = math.log(_LEAST_VARIANCE)
    low += excess(low)
    if excess(low) > 1e-3:
        while excess(low + 1) > 0:
            low += 1
        low = brentq(excess, low, low + 1, xtol=5e-3)
    return math.exp(low) * amplitude**2


class NoiseTracker:
    """A running estimate for a stream, from the symbols before each one and however it is cut.

    The estimate starts at `noise_var`, and is renewed after windows that grow to `WINDOW` symbols.
    """

    def __init__(self, constellation: Constellation, noise_var: float = 1.0) -> None:
        estimate_noise_var(np.resize(constellation.points, LANES), constellation)  # compiles it
        self.noise_var = noise_var
        self._constellation = constellation
        self._window = np.empty(WINDOW, np.complex64)
        self._filled, self._wanted = 0, _FIRST_WINDOW

    def __call__(self, y: Complex) -> Real:
        """The noise variance to use for each of the next symbols."""
        variance, done = np.empty(len(y), np.float32), 0
        while done < len(y):
            part = y[done : done + self._wanted - self._filled]
            variance[done : done + len(part)] = self.noise_var
            self._window[self._filled : self._filled + len(part)] = part
            self._filled, done = self._filled + len(part), done + len(part)
            if self._filled == self._wanted:
                self._renew()
        return variance

    def _renew(self) -> None:
        estimate = estimate_noise_var(self._window[: self._filled], self._constellation)
        if math.isfinite(estimate):
            self.noise_var = estimate
        self._filled, self._wanted = self._filled % WINDOW, min(2 * self._wanted, WINDOW)


def _usable(y: Complex, constellation: Constellation) -> Complex:
    y = y[:: 1 + len(y) // _MOST_SYMBOLS]
    size, points = np.abs(y), np.abs(constellation.points)
    heard = (size < 1e9 * points.max()) & ((size > 0) | (points.min() == 0))
    if heard.any():
        heard &= size <= math.sqrt(_OUTLIER) * max(np.median(size[heard][:256]), points.max() / 2)
    kept = y[heard]
    return kept[: len(kept) // LANES * LANES]


@kernel
def _expected_error(
    y: Real, noise_var: Real, scale: float, group: Width, table: Real, axes: int
) -> float:
    """The mean of |y - c|² over the symbols, and over the points c by how likely each is."""
    scores, total, tiles = rows(len(table)), splat(0.0), len(y) // (2 * LANES)
    for tile in range(tiles):
        real, imag, variance = load_tile(y, noise_var, tile, scale)
        gain = 1.0 / variance
        for axis in range(axes):
            u, v = imag if axis else real, imag if axes == 1 else splat(0.0)
            highest = write_scores(u, v, table, group, scores)
            weights, shortfall = splat(0.0), splat(0.0)
            for label in range(1 << len(group)):
                below = highest - get(scores, label)
                weight = vexp(-below * gain)
                weights, shortfall = weights + weight, shortfall + weight * below
            total += u * u + v * v - highest + shortfall / weights
    put(scores, 0, total)
    return scores[:LANES].sum() / (tiles * LANES)
