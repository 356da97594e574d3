from pathlib import Path

import numpy as np
from gnuradio.eqnet.runtime.block import vector
from gnuradio.eqnet.runtime.harq_block import HarqBlock, store_quantizer
from gnuradio.eqnet.runtime.hier_block import EndWatcher
from gnuradio.eqnet.runtime.links import check_link

from eqnet.channels.base import MAX_ANTENNAS
from eqnet.decoding import DEFAULT_PASSES, MAX_PASSES, Decoding
from eqnet.detection import make_detector
from eqnet.harq import HarqReceiver
from eqnet.harq.receiver import DEFAULT_LIMIT_BYTES
from eqnet.link import Link, make_link
from eqnet.support.arrays import finite_noise_var, whole_number


class mimo_receiver(EndWatcher):
    """Tagged y and the row-major H in; bytes and `feedback` out, as from `harq_buffer`.

    It is `mimo_detector` and `harq_buffer` in one, so that a block that fails can be detected again
    with what the decoder has learned, up to `passes` times in all. `noise_var` also comes as a
    message. Without a link it takes `make_link()`, and without `receivers` one for each stream.
    """

    def __init__(
        self,
        link: Link | None = None,
        receivers: int | None = None,
        noise_var: float = 0.05,
        detector: str = "auto",
        passes: int = DEFAULT_PASSES,
        quantizer: str = "auto",
        bits_per_llr: float = 3,
        detector_model: str | Path | None = None,
        quantizer_model: str | Path | None = None,
        *,
        limit_bytes: int = DEFAULT_LIMIT_BYTES,
        threads: int = 1,
        tuning: str = "throughput",
    ) -> None:
        link = make_link() if link is None else link
        check_link(link)
        streams = link.streams
        receivers = streams if receivers is None else receivers
        self._shape = (whole_number(receivers, "receivers", streams, MAX_ANTENNAS), streams)
        self.passes = whole_number(passes, "passes", 1, MAX_PASSES)
        self.set_noise_var(noise_var)
        self.detector = make_detector(detector, streams, link.constellation, detector_model or None)
        silence = np.zeros((link.uses, *self._shape), np.complex64)
        link.receive(silence[..., 0], silence, 1.0, self.detector, min(passes, 2))  # compiles it
        compressor = store_quantizer(link, quantizer, bits_per_llr, quantizer_model)
        harq = HarqReceiver(link, compressor, limit_bytes, threads)
        ports = [vector(receivers), vector(receivers * streams)]
        core = HarqBlock(harq, ports, link.uses, self._decode, tuning)
        core.listen_for_number("noise_var", self.set_noise_var)
        super().__init__(core)

    def set_noise_var(self, noise_var: float) -> None:
        self.noise_var = finite_noise_var(noise_var)

    def _decode(self, decoding: Decoding, rows: slice, y: np.ndarray, h: np.ndarray) -> None:
        channel = h.reshape(-1, *self._shape)
        decoding.run(y, channel, self.noise_var, self.detector, self.passes, rows)
