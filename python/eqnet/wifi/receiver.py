"""The Wi-Fi receiver as programs use it. The signal's way through it is in `bursts`."""

import sys
from collections import Counter
from collections.abc import Iterable, Iterator

import numpy as np
from numpy.typing import ArrayLike

from eqnet.channels.resampler import Resampler
from eqnet.support.arrays import Complex, checked, whole_number
from eqnet.wifi.bandwidths import choose_bandwidth
from eqnet.wifi.bursts import Burst, BurstReader, WifiFrame
from eqnet.wifi.segments import read_in_segments
from eqnet.wifi.soft_bits import SoftBits

MAX_SAMPLE_RATE = 250e6
MAX_WORKERS = 256


class WifiReceiver:
    """Samples in, MAC frames out.

    method: the demapper for frames of one stream, for which all antennas are combined.
    sample_rate: that of the samples, which are resampled if it is above the bandwidth.
    detector: the method for frames of several streams, which need as many antennas.
    bandwidth: 20e6, 10e6 for 802.11p, or 5e6. By default it is the widest that the rate holds.

    >>> receiver = WifiReceiver(antennas=2)
    >>> receiver.push(np.zeros((1000, 2))) + receiver.flush()
    []
    """

    def __init__(
        self,
        antennas: int = 1,
        method: str = "llrnet",
        sample_rate: float | None = None,
        detector: str = "auto",
        bandwidth: float | None = None,
    ) -> None:
        self.bandwidth = choose_bandwidth(bandwidth, sample_rate)
        """In Hz. Frames' positions count samples at this rate."""
        if sample_rate and sample_rate > MAX_SAMPLE_RATE:
            raise ValueError(
                f"Wi-Fi is read at up to {MAX_SAMPLE_RATE / 1e6:g} MS/s, not {sample_rate:g}"
            )
        self.skipped: Counter[str] = Counter()
        """Bursts that were not decoded, by the reason."""
        self._reader = BurstReader(antennas, SoftBits(method, detector), self.bandwidth)
        step = (sample_rate or self.bandwidth) / self.bandwidth
        self._resampler = None if step == 1 else Resampler(step, antennas)

    def push(self, samples: ArrayLike) -> list[WifiFrame]:
        """Take the next (samples, antennas), and return the frames that they complete."""
        return list(self._frames(self._reader.push(self._resampled(samples))))

    def flush(self) -> list[WifiFrame]:
        """End the stream, or a stretch of it before a gap."""
        bursts = self._reader.push(self._resampler.flush()) if self._resampler else []
        return list(self._frames(bursts + self._reader.flush()))

    def read(
        self, recording: Iterable[tuple[ArrayLike, bool]], workers: int = 1
    ) -> Iterator[WifiFrame]:
        """The frames in a whole `Recording`, or in any pairs of samples and a gap before them.

        workers: the processes that share the work. Other systems than Linux use one.
        Several keep the arrays for a while, so those must not be filled anew.
        """
        if whole_number(workers, "workers", 1, MAX_WORKERS) > 1 and sys.platform == "linux":
            bursts = read_in_segments(self._all_resampled(recording), self._reader, workers)
            yield from self._frames(bursts)
            return
        for samples, gap in recording:
            if gap:
                yield from self.flush()
            yield from self.push(samples)
        yield from self.flush()

    def _resampled(self, samples: ArrayLike) -> Complex:
        given = checked(samples, "samples", np.complex64, "samples", self._reader.antennas)
        return self._resampler(given) if self._resampler else given

    def _all_resampled(
        self, recording: Iterable[tuple[ArrayLike, bool]]
    ) -> Iterator[tuple[Complex, bool]]:
        for samples, gap in recording:
            if gap and self._resampler:
                yield self._resampler.flush(), False
            yield self._resampled(samples), gap
        if self._resampler:
            yield self._resampler.flush(), False

    def _frames(self, bursts: Iterable[Burst]) -> Iterator[WifiFrame]:
        for burst in bursts:
            if burst.skipped:
                self.skipped[burst.skipped] += 1
            yield from burst.frames
