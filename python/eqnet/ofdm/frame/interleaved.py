"""A deframer for one stream that interleaves an unknown number of antennas."""

from collections import Counter

import numpy as np
from numpy.typing import ArrayLike

from eqnet.ofdm.frame.deframer import Deframer
from eqnet.ofdm.frame.received import Frame
from eqnet.support.arrays import checked

MAX_GUESS = 4


class InterleavedDeframer:
    """Tries 1 to 4 antennas side by side. Only the right number gives a frame."""

    def __init__(self) -> None:
        self._guesses = {count: Deframer(count) for count in range(1, MAX_GUESS + 1)}
        self._left = dict.fromkeys(self._guesses, np.empty(0, np.complex64))

    @property
    def skipped(self) -> Counter[str]:
        return max((guess.skipped for guess in self._guesses.values()), key=Counter.total)

    @property
    def realignments(self) -> int:
        return max(guess.realignments for guess in self._guesses.values())

    def push(self, samples: ArrayLike) -> list[Frame]:
        """samples: (count, 1)."""
        column = checked(samples, "samples", np.complex64, "samples", 1)[:, 0]
        for count, guess in self._guesses.items():
            flat = np.concatenate([self._left[count], column])
            whole = len(flat) // count * count
            self._left[count] = flat[whole:].copy()
            if frames := guess.push(flat[:whole].reshape(-1, count)):
                self._guesses = {count: guess}
                return frames
        return []

    def flush(self) -> list[Frame]:
        return [frame for guess in self._guesses.values() for frame in guess.flush()]
