from collections import deque
from pathlib import Path
from typing import Any

import numpy as np
import pmt
from gnuradio.eqnet.runtime.block import Block
from gnuradio.eqnet.runtime.chunk_tags import packed_source
from gnuradio.eqnet.runtime.harq_pmt import BURST_TAG
from gnuradio.eqnet.runtime.hier_block import EndWatcher
from gnuradio.eqnet.runtime.lifetime import log
from gnuradio.eqnet.runtime.links import link_fields, streams_and_modulation
from gnuradio.eqnet.runtime.savings import Savings

from eqnet.link import Link
from eqnet.quantization import Quantizer, make_quantizer
from eqnet.softbits import SoftBitWriter

# A chunk's header and name take about 100 bytes, which is under 1% of the larger of these.
_CHUNK_USES = {"throughput": 4096, "latency": 256}


class llr_quantizer(EndWatcher):
    """A plain stream of LLRs in; packed soft bits out, in chunks that name the model.

    A file sink after this block writes a file that `llr_dequantizer` and `eqnet.softbits` read.
    Tags come out of `llr_dequantizer` on the LLRs that had them.
    """

    def __init__(
        self,
        streams: int = 2,
        modulation: str = "64qam",
        method: str = "auto",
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
        self._writer = SoftBitWriter(quantizer, _CHUNK_USES[self.tuning], threads)
        self._chunk = _CHUNK_USES[self.tuning] * quantizer.streams * quantizer.bits_per_symbol
        self._awaited = False
        self.savings = Savings()

    def status(self) -> str:
        """The packed stream's bit rate and what it saves, for a label."""
        return self.savings.status()

    def busy(self) -> bool:
        return self._open

    def opened(self) -> None:
        self._open = True
        self._packed = 0  # the offset of the first LLR that is in no chunk yet
        self._tags: deque[Any] = deque()
        self._writer.discard()

    def step(self, inputs: list[np.ndarray], outputs: list[np.ndarray]) -> None:
        if not len(llr := inputs[0]):
            if self._awaited:  # HARQ sends no more until it has an answer, so no chunk would fill
                self._send_rest(self._writer.flush(), self._writer.leftover)
            return
        tags = self.get_tags_in_window(0, 0, len(llr))
        self._tags += sorted(tags, key=lambda tag: tag.offset)
        self._awaited |= any(pmt.eq(tag.key, pmt.intern(BURST_TAG)) for tag in tags)
        data = np.frombuffer(self._writer.write(llr), np.uint8)
        self.consume(0, len(llr))
        if len(data):
            for chunk in np.split(data, (self.nitems_read(0) - self._packed) // self._chunk):
                self._send(chunk, self._chunk)

    def flush(self) -> None:
        if leftover := self._writer.leftover:
            log.warning("llr_quantizer: the last %d LLRs did not fill a channel use", leftover)
        self._send_rest(self._writer.close(), leftover)
        self._open = False

    def _send_rest(self, data: bytes, leftover: int) -> None:
        if data:
            self._send(np.frombuffer(data, np.uint8), self.nitems_read(0) - leftover - self._packed)

    def _send(self, chunk: np.ndarray, llrs: int) -> None:
        self.emit(chunk)
        self._packed += llrs
        self.savings.llrs += llrs
        self.savings.packed_bytes += len(chunk)
        while self._tags and self._tags[0].offset < self._packed:
            tag = self._tags.popleft()
            source = packed_source(tag.srcid, self._packed - tag.offset)
            self.add_item_tag(0, self.emitted() - 1, tag.key, tag.value, source)
