"""What every channel has in common."""

from abc import ABC, abstractmethod

import numpy as np

from eqnet.channels.noise import Seed, complex_normal, make_generator
from eqnet.channels.options import ChannelOptions
from eqnet.support.arrays import Complex

MAX_ANTENNAS = 256


class Channel(ABC):
    """An endless sequence of channel matrices whose entries have unit mean power."""

    def __init__(self, options: ChannelOptions, receivers: int, streams: int, seed: Seed) -> None:
        if not (1 <= receivers <= MAX_ANTENNAS and 1 <= streams <= MAX_ANTENNAS):
            raise ValueError(
                f"a channel has 1 to {MAX_ANTENNAS} antennas at each end, "
                f"not {receivers} receivers and {streams} streams"
            )
        self.options = options
        self.receivers = receivers
        self.streams = streams
        self._rng = make_generator(seed, purpose=1)
        self._estimate_rng = make_generator(seed, purpose=2)
        self._batch: Complex = np.empty((0, receivers, streams), np.complex64)
        self._position = 0  # in channel uses, from the start of the batch

    @abstractmethod
    def _next_batch(self) -> Complex:
        """(matrices, receive, streams). The channel picks how many, so cuts change nothing."""

    def draw(self, uses: int) -> Complex:
        """The next matrices: (uses, receive, streams), the same however the stream is cut."""
        if uses < 0:
            raise ValueError(f"uses must be 0 or more, not {uses}")
        h = np.empty((uses, self.receivers, self.streams), np.complex64)
        hold = self.options.coherence
        done = 0
        while done < uses:
            if self._position == len(self._batch) * hold:
                self._batch, self._position = self._next_batch(), 0
            start = self._position
            stop = min(start + uses - done, len(self._batch) * hold)
            rows = slice(start, stop) if hold == 1 else np.arange(start, stop) // hold
            h[done : done + stop - start] = self._batch[rows]
            done += stop - start
            self._position = stop
        return h

    def estimate(self, h: Complex) -> Complex:
        """What the receiver is told: h plus Gaussian error of variance `estimate_error`."""
        if not self.options.estimate_error:
            return h
        deviation = np.float32(self.options.estimate_error**0.5)
        return h + deviation * complex_normal(self._estimate_rng, h.shape)

    def _batch_size(self, uses_each: int = 1) -> int:
        """How many pieces of this length fit the cache together."""
        return max(1, 32768 // (uses_each * self.receivers * self.streams))
