"""Multipath models, seen through the subcarriers of an OFDM signal."""

from abc import abstractmethod
from collections.abc import Iterator

import numpy as np

from eqnet.channels.base import Channel
from eqnet.channels.noise import Seed
from eqnet.channels.options import ChannelOptions
from eqnet.channels.paths import Paths, frequency_response, phasors
from eqnet.channels.profiles import Profile, load_profile
from eqnet.support.arrays import Complex

# NR's normal cyclic prefix: 14 symbols take the time of 15 without one.
_SYMBOL_STRETCH = 15 / 14


class MultipathChannel(Channel):
    """Channel uses walk through the subcarriers of one symbol, then those of the next."""

    def __init__(
        self,
        options: ChannelOptions,
        receivers: int,
        streams: int,
        seed: Seed,
        profile: Profile | None = None,
    ) -> None:
        super().__init__(options, receivers, streams, seed)
        self.profile = profile or load_profile(options.name, options.delay_spread)
        centred = np.arange(options.subcarriers) - (options.subcarriers - 1) / 2
        self._rotations = phasors(
            -np.outer(centred * options.subcarrier_spacing, self.profile.delays)
        )
        self._gains = self._moving_gains() if options.doppler else self._still_gains()

    @abstractmethod
    def realise(self) -> Paths:
        """A new, independent channel, for a resource grid or a filter of your own."""

    @abstractmethod
    def _independent_gains(self, count: int) -> Complex:
        """(count, paths, receive, streams): that many realisations, each at one instant."""

    def _next_batch(self) -> Complex:
        response = frequency_response(self._rotations, next(self._gains))
        return response.reshape(-1, self.receivers, self.streams)

    def _still_gains(self) -> Iterator[Complex]:
        size, hold = self._batch_size(self.options.subcarriers), self.options.symbols or 1
        while True:
            gains = self._independent_gains(min(size, 256))
            for start in range(0, len(gains) * hold, size):
                yield gains[np.arange(start, min(start + size, len(gains) * hold)) // hold]

    def _moving_gains(self) -> Iterator[Complex]:
        size, symbols = self._batch_size(self.options.subcarriers), self.options.symbols or 2**62
        size = min(size, 256)
        duration = _SYMBOL_STRETCH / self.options.subcarrier_spacing
        while True:
            paths = self.realise()
            for start in range(0, symbols, size):
                yield paths.gains(np.arange(start, min(start + size, symbols)) * duration)

    def _random_phasors(self, *shape: int) -> Complex:
        return phasors(self._rng.random(shape, np.float32))
