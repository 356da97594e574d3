"""The recent samples of every antenna, in constant memory."""

import numpy as np
from numpy.typing import NDArray

from eqnet.support.arrays import Complex

SLICE = 1 << 16  # samples taken in at once, so that the buffer does not grow with the call


class Backlog:
    """Column `place - origin` of `buffer` holds a place. All antennas have come up to `end`.

    An antenna can be delayed against the others. Until one is, a place is a sample's number.
    """

    def __init__(self, antennas: int, history: int) -> None:
        self.buffer = np.zeros((antennas, history + 3 * SLICE), np.complex64)
        self._history = history
        self.restart(0)

    def restart(self, place: int) -> None:
        """Go on from `place`, with silence before it and no antenna delayed."""
        self.origin, self.end, self.taken = place - self._history, place, place
        self.delays = np.zeros(len(self.buffer), np.int64)
        self.buffer[:, : self._history] = 0

    def number(self, place: int) -> int:
        """The place's sample number on the antenna that is delayed least."""
        return place - self.end + self.taken

    def between(self, first: int, stop: int) -> Complex:
        return self.buffer[:, first - self.origin : min(stop, self.end) - self.origin]

    def append(self, samples: Complex, needed: int) -> None:
        """Add (samples, antennas). The history before the place `needed` is kept."""
        self._make_room(len(samples), needed)
        for row, delay, column in zip(self.buffer, self.delays.tolist(), samples.T, strict=True):
            row[self.taken + delay - self.origin :][: len(column)] = column
        self.taken, self.end = self.taken + len(samples), self.end + len(samples)

    def delay(self, lags: NDArray[np.int64], needed: int) -> None:
        """Move each antenna's samples later by its lag, from the history before `needed` on."""
        self._make_room(int(lags.max()), needed)
        first = max(needed - self._history - self.origin, 0)
        for row, lag, stop in zip(self.buffer, lags, self._columns(), strict=True):
            row[first + lag : stop + lag] = row[first:stop].copy()
            row[first : first + lag] = 0
        self.delays += lags
        self.end = self.taken + int(self.delays.min())

    def _columns(self) -> NDArray[np.int64]:
        return self.taken + self.delays - self.origin

    def _make_room(self, count: int, needed: int) -> None:
        filled = int(self._columns().max())
        if filled + count <= self.buffer.shape[1]:
            return
        first = max(min(needed, self.end) - self._history - self.origin, 0)
        kept = self.buffer[:, first:filled]
        if kept.shape[1] + count + SLICE > self.buffer.shape[1]:
            self.buffer = np.zeros((len(kept), kept.shape[1] + count + 2 * SLICE), np.complex64)
        self.buffer[:, : kept.shape[1]] = kept
        self.origin += first
