from pathlib import Path

import numpy as np
from gnuradio.eqnet.runtime.block import Block

from eqnet.recordings import RecordingWriter


class recording_sink(Block):
    """Writes a stream for each channel to a SigMF recording. `path` ends in .sigmf-meta.

    An older recording of that name stays until the flowgraph stops. `transmitted` marks samples
    that come from a transmitter: `sample_rate` is then noted as the link's rate, and after an
    error nothing of them is kept.
    """

    def __init__(
        self,
        path: str | Path,
        channels: int = 2,
        sample_rate: float = 1e6,
        frequency: float = 0.0,
        *,
        transmitted: bool = False,
    ) -> None:
        self._writer = RecordingWriter(
            path,
            channels,
            sample_rate,
            frequency,
            link_rate=sample_rate if transmitted else None,
            keep_partial=not transmitted,
        )
        super().__init__([np.complex64] * channels, [])

    def opened(self) -> None:
        if self.resumed:
            self._writer.mark_gap()

    def step(self, inputs: list[np.ndarray], outputs: list[np.ndarray]) -> None:
        count = min(map(len, inputs))
        self._writer.write(np.stack([port[:count] for port in inputs], axis=1))
        self.consume_each(count)

    def closed(self, ended: bool) -> None:
        self._writer.close()
