"""One realisation of a multipath channel, at any time and frequency."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from eqnet.support.arrays import Complex


def phasors(turns: NDArray) -> Complex:
    """exp(2πj·turns), in single precision but accurate for any number of turns."""
    angle = (2 * np.pi * (turns - np.rint(turns))).astype(np.float32)
    result = np.empty(angle.shape, np.complex64)
    result.real, result.imag = np.cos(angle), np.sin(angle)
    return result


@dataclass(frozen=True)
class Paths:
    """Delayed paths, each a sum of rays that turn at their own Doppler shifts."""

    delays: NDArray
    """(paths,), in seconds."""
    amplitudes: Complex
    """(paths, rays, receive, transmit), at time 0."""
    dopplers: NDArray
    """(paths, rays), in Hz."""

    def gains(self, times: ArrayLike) -> Complex:
        """(times, paths, receive, transmit), for times in seconds."""
        paths, rays, receivers, transmitters = self.amplitudes.shape
        turns = np.reshape(times, (-1, 1)) * self.dopplers[:, None, :]
        gains = phasors(turns) @ self.amplitudes.reshape(paths, rays, -1)
        return gains.swapaxes(0, 1).reshape(-1, paths, receivers, transmitters)

    def response(self, frequencies: ArrayLike, times: ArrayLike = 0.0) -> Complex:
        """(times, frequencies, receive, transmit), for offsets from the carrier in Hz."""
        rotations = phasors(-np.reshape(frequencies, (-1, 1)) * self.delays)
        return frequency_response(rotations, self.gains(times))


def frequency_response(rotations: Complex, gains: Complex) -> Complex:
    """(frequencies, paths) and (times, paths, r, t) give (times, frequencies, r, t)."""
    # One large product is several times as fast as one for each time.
    return np.ascontiguousarray(np.tensordot(rotations, gains, (1, 1)).swapaxes(0, 1))
