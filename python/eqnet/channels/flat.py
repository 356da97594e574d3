"""Channels with no memory: AWGN and Rayleigh fading."""

import numpy as np

from eqnet.channels.base import Channel
from eqnet.channels.correlation import Correlation
from eqnet.channels.noise import Seed, complex_normal
from eqnet.channels.options import ChannelOptions
from eqnet.support.arrays import Complex


class AwgnChannel(Channel):
    """No fading and no crosstalk: antenna r hears stream r mod streams alone.

    The gain is √streams, so that the SNR at an antenna means what it does with fading.
    """

    def __init__(self, options: ChannelOptions, receivers: int, streams: int, seed: Seed) -> None:
        super().__init__(options, receivers, streams, seed)
        rows = np.eye(streams, dtype=np.complex64)[np.arange(receivers) % streams]
        self._matrices = np.tile(rows * np.float32(streams**0.5), (self._batch_size(), 1, 1))

    def _next_batch(self) -> Complex:
        return self._matrices


class RayleighChannel(Channel):
    """Gaussian entries, drawn afresh after every `coherence` uses."""

    def __init__(self, options: ChannelOptions, receivers: int, streams: int, seed: Seed) -> None:
        super().__init__(options, receivers, streams, seed)
        self._correlate = Correlation(options, receivers, streams)

    def _next_batch(self) -> Complex:
        shape = (self._batch_size(), self.receivers, self.streams)
        return self._correlate(complex_normal(self._rng, shape))
