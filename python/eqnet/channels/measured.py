"""A measured channel, replayed from a file."""

from collections.abc import Iterator

import numpy as np

from eqnet.channels.base import Channel
from eqnet.channels.files import load_responses
from eqnet.channels.noise import Seed
from eqnet.channels.options import ChannelOptions
from eqnet.support.arrays import Complex


class MeasuredChannel(Channel):
    """Each snapshot's subcarriers in order, and every snapshot once before any comes again."""

    def __init__(self, options: ChannelOptions, receivers: int, streams: int, seed: Seed) -> None:
        super().__init__(options, receivers, streams, seed)
        self.responses = load_responses(
            options.name, receivers, streams, options.axes, options.variable
        )
        self._batches = self._replay()

    def _next_batch(self) -> Complex:
        return next(self._batches)

    def _replay(self) -> Iterator[Complex]:
        snapshots, subcarriers = self.responses.shape[:2]
        size = self._batch_size(subcarriers)
        passes = np.tile(np.arange(snapshots), (max(1, size // snapshots), 1))
        while True:
            order = (self._rng.permuted(passes, axis=1) if self.options.shuffle else passes).ravel()
            for start in range(0, len(order), size):
                batch = self.responses[order[start : start + size]]
                yield batch.reshape(-1, self.receivers, self.streams)
