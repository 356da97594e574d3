"""Band-limited interpolation, flat across the 56 of 64 subcarriers that an OFDM signal fills."""

import math

import numpy as np
from numpy.typing import NDArray

from eqnet.kernels.jit import kernel
from eqnet.support.arrays import Complex, Real

HALF_WIDTH = 12  # samples on each side
_PHASES = 128
_KAISER_BETA = 5.0


def windowed_sinc(distance: NDArray) -> NDArray:
    """The weight of a sample that is `distance` samples away."""
    inside = np.sqrt(np.maximum(1 - (distance / HALF_WIDTH) ** 2, 0))
    return np.sinc(distance) * np.i0(_KAISER_BETA * inside) / np.i0(_KAISER_BETA) * (inside > 0)


class Resampler:
    """Output sample m is the input at the time m · step. Cuts in the stream change nothing."""

    def __init__(self, step: float, antennas: int) -> None:
        self._step = step
        stretch = step if step > 1.01 else 1  # the lower rate sets the bandwidth
        self._reach = math.ceil(HALF_WIDTH * stretch)
        places = np.arange(1 - self._reach, self._reach + 1)
        distances = np.subtract.outer(np.arange(_PHASES + 1) / _PHASES, places)
        self._table = (windowed_sinc(distances / stretch) / stretch).astype(np.float32)
        self._parts = np.zeros((2 * antennas, self._reach), np.float32)  # I and Q as rows
        self._origin = -self._reach
        self._produced = 0

    def __call__(self, samples: Complex) -> Complex:
        """(samples, antennas) -> as many outputs as the input so far settles."""
        fresh = np.ascontiguousarray(samples, np.complex64).view(np.float32).T
        parts = np.ascontiguousarray(np.concatenate([self._parts, fresh], axis=1))
        # One sample is left spare, so that rounding cannot reach past the end.
        settled = self._origin + parts.shape[1] - self._reach - 1
        count = max(math.ceil(settled / self._step) - self._produced, 0)
        out = np.empty((count, len(parts)), np.float32)
        _interpolate(parts, self._origin, self._produced, self._step, self._table, out)
        self._produced += count
        keep = math.floor(self._produced * self._step) - self._reach
        self._parts, self._origin = parts[:, keep - self._origin :].copy(), keep
        return out.view(np.complex64)

    def flush(self) -> Complex:
        """The outputs that wait for later samples, as if silence followed."""
        return self(np.zeros((self._reach + 1, len(self._parts) // 2), np.complex64))


@kernel
def _interpolate(parts: Real, origin: int, first: int, step: float, table: Real, out: Real) -> None:
    width = table.shape[1]
    weights = np.empty(width, np.float32)
    for m in range(len(out)):
        time = (first + m) * step
        whole = int(time)
        place = max(time - whole, 0.0) * _PHASES
        row = min(int(place), _PHASES - 1)
        below, above, share = table[row], table[row + 1], np.float32(place - row)
        for i in range(width):
            weights[i] = below[i] + share * (above[i] - below[i])
        for part in range(len(parts)):
            x, total = parts[part, whole - origin + 1 - width // 2 :], np.float32(0)
            for i in range(width):
                total += x[i] * weights[i]
            out[m, part] = total
