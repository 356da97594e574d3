"""Tapped delay lines: TDL-A to TDL-E and ETU."""

import numpy as np

from eqnet.channels.correlation import Correlation
from eqnet.channels.multipath import MultipathChannel
from eqnet.channels.noise import Seed, complex_normal
from eqnet.channels.options import ChannelOptions
from eqnet.channels.paths import Paths
from eqnet.channels.profiles import Profile
from eqnet.support.arrays import Complex

_RAYS = 64
_LINE_OF_SIGHT_DOPPLER = 0.7  # of the largest shift: TR 38.901 section 7.7.2


class TdlChannel(MultipathChannel):
    """Rayleigh taps with Jakes' spectrum. A line of sight reaches all antennas in phase."""

    def __init__(
        self,
        options: ChannelOptions,
        receivers: int,
        streams: int,
        seed: Seed,
        profile: Profile | None = None,
    ) -> None:
        super().__init__(options, receivers, streams, seed, profile)
        self._correlate = Correlation(options, receivers, streams)
        self._amplitudes = np.sqrt(self.profile.powers).astype(np.float32)

    def realise(self) -> Paths:
        paths = len(self._amplitudes)
        # Rays of equal strength, so that one realisation has the profile's power over time.
        rays = self._correlate(self._random_phasors(paths, _RAYS, self.receivers, self.streams))
        rays *= np.float32(_RAYS**-0.5)
        arrivals = np.pi * (np.arange(_RAYS) + self._rng.random((paths, _RAYS))) / _RAYS
        shifts = np.cos(arrivals)
        if self.profile.line_of_sight:
            rays[0] = self._random_phasors(1) / _RAYS
            shifts[0] = _LINE_OF_SIGHT_DOPPLER
        rays *= self._amplitudes[:, None, None, None]
        return Paths(self.profile.delays, rays, self.options.doppler * shifts)

    def _independent_gains(self, count: int) -> Complex:
        shape = (count, len(self._amplitudes), self.receivers, self.streams)
        gains = self._correlate(complex_normal(self._rng, shape))
        if self.profile.line_of_sight:
            gains[:, 0] = self._random_phasors(count, 1, 1)
        return gains * self._amplitudes[:, None, None]
