"""What uneven radios and other people's signals do to (samples, antennas).

Whatever depends on time is given the number of its first sample, or counts for itself, so that
cuts in the stream change nothing.
"""

import numpy as np
from numpy.typing import NDArray

from eqnet.channels.paths import phasors
from eqnet.support.arrays import Complex


def unbalance(samples: Complex, gain_db: float, phase_deg: float) -> Complex:
    """Give the Q branch another gain than the I branch, and turn it off the right angle."""
    if not (gain_db or phase_deg):
        return samples
    skew, uneven = np.radians(phase_deg), samples.copy()
    uneven.imag = 10 ** (gain_db / 20) * (samples.imag * np.cos(skew) - samples.real * np.sin(skew))
    return uneven


def saturate(samples: Complex, full_scale: float) -> Complex:
    """Limit I and Q each by itself, as a pair of converters does."""
    return np.clip(samples.view(np.float32), -full_scale, full_scale).view(np.complex64)


def oscillation(first: int, count: int, frequencies: NDArray) -> Complex:
    """(count, frequencies): unit tones from sample `first` on, in cycles a sample."""
    return phasors(np.outer(first + np.arange(count), frequencies))


class Dropper:
    """Lets `every` samples through, loses `count` on all antennas, and begins again."""

    def __init__(self, count: int, every: int) -> None:
        self._every, self._period, self._position = every, every + count, 0

    def __call__(self, samples: Complex) -> Complex:
        places = (self._position + np.arange(len(samples))) % self._period
        self._position += len(samples)
        return samples[places < self._every]


class LateAntenna:
    """From sample `start` on, one antenna is `lag` samples behind the others."""

    def __init__(self, column: int, lag: int, start: int) -> None:
        self._column, self._until_late = column, start
        self._waiting = np.zeros(lag, np.complex64)

    def __call__(self, samples: Complex) -> Complex:
        line = np.concatenate([self._waiting, samples[:, self._column]])
        count, on_time = len(samples), min(self._until_late, len(samples))
        self._waiting, self._until_late = line[count:].copy(), self._until_late - on_time
        shifted = samples.copy()
        shifted[on_time:, self._column] = line[on_time:count]
        return shifted
