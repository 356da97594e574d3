from pathlib import Path

import numpy as np
from gnuradio.eqnet.runtime.block import Block
from gnuradio.eqnet.runtime.hier_block import EndWatcher
from gnuradio.eqnet.runtime.lifetime import log
from gnuradio.eqnet.runtime.links import link_fields, streams_and_modulation

from eqnet.link import Link
from eqnet.quantization import Quantizer, make_quantizer
from eqnet.softbits import SoftBitWriter


class llr_quantizer(EndWatcher):
    """A plain stream of LLRs in; packed soft bits out, in chunks that name the model.

    A file sink after this block writes a file that `llr_dequantizer` and `eqnet.softbits` read.
    """

    def __init__(
        self,
        streams: int = 2,
        modulation: str = "64qam",
        method: str = "eqnet",
        bits_per_llr: float = 3,
        model: str | Path | None = None,
        *,
        threads: int = 1,
        tuning: str = "throughput",
        link: Link | None = None,
    ) -> None:
        streams, constellation = streams_and_modulation(link, streams, modulation)
        quantizer = make_quantizer(method, streams, constellation, bits_per_llr, model or None)
        super().__init__(_Quantizer(quantizer, threads, tuning))
        self._core.link_fields = link_fields(streams, constellation)


class _Quantizer(Block):
    def __init__(self, quantizer: Quantizer, threads: int, tuning: str) -> None:
        super().__init__([np.float32], [np.uint8], tuning=tuning)
        self.quantizer = quantizer
        chunk_uses = 4096 if self.tuning == "throughput" else 256
        self._writer = SoftBitWriter(quantizer, chunk_uses, threads)
        self._open = True

    def busy(self) -> bool:
        return self._open

    def opened(self) -> None:
        self._open = True

    def step(self, inputs: list[np.ndarray], outputs: list[np.ndarray]) -> None:
        if len(inputs[0]):
            self.emit(np.frombuffer(self._writer.write(inputs[0]), np.uint8))
            self.consume(0, len(inputs[0]))

    def flush(self) -> None:
        if leftover := self._writer.leftover:
            log.warning("llr_quantizer: the last %d LLRs did not fill a channel use", leftover)
        self.emit(np.frombuffer(self._writer.close(), np.uint8))
        self._open = False
