"""Channel uses at the SNRs where a coded link works."""

from typing import NamedTuple

import numpy as np

from eqnet.channels import ChannelOptions, Noise, make_channel
from eqnet.constellations import make_constellation
from eqnet.detection import make_detector
from eqnet.support.arrays import Bits, Complex, Real

# The uncertainty of a bit, in nats: from where a code of rate 1/3 starts to work, to well past
# where one of rate 9/10 does.
_WORKING_UNCERTAINTY = 0.38, 0.02
_TRIAL_USES = 1024


class Uses(NamedTuple):
    y: Complex
    h: Complex
    noise_var: Real
    bits: Bits


class Source:
    """One link on one channel."""

    def __init__(self, streams: int, modulation: str, channel: ChannelOptions, seed: int) -> None:
        self.rng = np.random.default_rng(seed)
        self._constellation = make_constellation(modulation)
        self._channel = make_channel(channel, streams, streams, seed)
        self._noise = Noise(seed)
        self._judge = make_detector("kbest", streams, modulation)

    def draw(self, snr_db: np.ndarray) -> Uses:
        """A use for each SNR."""
        h = self._channel.draw(len(snr_db))
        shape = len(h), h.shape[2], self._constellation.bits_per_symbol
        bits = self.rng.integers(0, 2, shape, np.uint8)
        noise_var = (h.shape[2] * 10 ** (-snr_db / 10)).astype(np.float32)
        y = self._noise.add((h @ self._constellation.map(bits))[..., 0], noise_var)
        return Uses(y, self._channel.estimate(h), noise_var, bits)

    def working_range(self) -> tuple[float, float]:
        """In dB."""
        lowest, highest = map(self._snr_for, _WORKING_UNCERTAINTY)
        return lowest, highest

    def _snr_for(self, uncertainty: float) -> float:
        low, high = -10.0, 70.0
        while high - low > 1:
            middle = (low + high) / 2
            y, h, noise_var, bits = self.draw(np.full(_TRIAL_USES, middle))
            left = np.logaddexp(0, self._judge(y, h, noise_var) * (1 - 2.0 * bits)).mean()
            low, high = (middle, high) if left > uncertainty else (low, middle)
        return (low + high) / 2
