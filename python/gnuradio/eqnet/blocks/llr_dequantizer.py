from pathlib import Path

import numpy as np
from gnuradio.eqnet.runtime.block import Block
from gnuradio.eqnet.runtime.hier_block import EndWatcher
from gnuradio.eqnet.runtime.links import link_fields, streams_and_modulation

from eqnet.link import Link
from eqnet.quantization import Quantizer, make_quantizer
from eqnet.softbits import SoftBitReader


class llr_dequantizer(EndWatcher):
    """What `llr_quantizer` wrote in; a plain stream of LLRs out.

    A stream that is damaged, cut off or from another model fails the flowgraph.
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
        super().__init__(_Dequantizer(quantizer, threads, tuning))
        self._core.link_fields = link_fields(streams, constellation)


class _Dequantizer(Block):
    def __init__(self, quantizer: Quantizer, threads: int, tuning: str) -> None:
        super().__init__([np.uint8], [np.float32], tuning=tuning)
        self.quantizer = quantizer
        self._reader = SoftBitReader(quantizer, threads)
        llrs = self.call_items([np.float32]) * threads
        uses = llrs // (quantizer.streams * quantizer.bits_per_symbol)
        self._call_bytes = max(4096, uses * quantizer.bits_per_use // 8)
        self.reserve(self._call_bytes, llrs)

    def busy(self) -> bool:
        return self._reader.midway

    def step(self, inputs: list[np.ndarray], outputs: list[np.ndarray]) -> None:
        if len(data := inputs[0][: self._call_bytes]):
            for llr in self._reader.read(data):
                self.emit(llr)
            self.consume(0, len(data))

    def flush(self) -> None:
        self._reader.close()
