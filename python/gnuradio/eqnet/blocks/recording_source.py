from collections.abc import Sequence
from pathlib import Path

import numpy as np
import pmt
from gnuradio.eqnet.runtime.antennas import CALL_SAMPLES, SAMPLE_GAP_TAG
from gnuradio.eqnet.runtime.block import Block
from gnuradio.eqnet.runtime.lifetime import log

from eqnet.recordings import Recording


class recording_source(Block):
    """Plays SigMF, WAV, or a raw file of `sample_format`, as a stream for each channel.

    `channels` must be the recording's, or None to take that. Where the recorder dropped samples,
    output 0 has an `rx_gap` tag. A file that is cut off or altered is logged unless `quiet`, and
    `recording.damage` says so. `other_paths` are the files of further antennas. The rates, the
    frequency and the offset are in Hz, as for `eqnet.recordings.Recording`.
    """

    def __init__(
        self,
        path: str | Path,
        channels: int | None = None,
        sample_format: str | None = None,
        *,
        quiet: bool = False,
        other_paths: Sequence[str | Path] = (),
        link_rate: float | None = None,
        offset: float | None = None,
        link_frequency: float | None = None,
        recorded_rate: float | None = None,
    ) -> None:
        self.recording = Recording(
            [path, *other_paths],
            sample_format or None,
            channels or 1,
            link_rate=link_rate,
            offset=offset,
            link_frequency=link_frequency,
            sample_rate=recorded_rate,
        )
        if channels not in (None, self.recording.channels):
            self.recording.close()
            raise ValueError(f"{path}: has {self.recording.channels} channels, not {channels}")
        super().__init__([], [np.complex64] * self.recording.channels)
        self.reserve(1, CALL_SAMPLES["throughput"])
        self._chunks = iter(self.recording)
        self._quiet, self._interrupted = quiet, False

    def opened(self) -> None:
        self._interrupted = self.resumed

    def step(self, inputs: list[np.ndarray], outputs: list[np.ndarray]) -> None:
        if chunk := next(self._chunks, None):
            samples, gap = chunk
            gap, self._interrupted = gap or self._interrupted, False
            self.emit(*samples.T, tags={SAMPLE_GAP_TAG: pmt.PMT_T} if gap else None)
            return
        self.recording.close()
        if self.recording.damage and not self._quiet:
            log.error("%s", self.recording.damage)
        self.finish()
