from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import numpy as np
import pmt
from gnuradio.eqnet.runtime.block import Block
from gnuradio.eqnet.runtime.chunk_tags import LLR_GAP_TAG, unpacked_source
from gnuradio.eqnet.runtime.hier_block import EndWatcher
from gnuradio.eqnet.runtime.lifetime import log
from gnuradio.eqnet.runtime.links import link_fields, streams_and_modulation
from gnuradio.eqnet.runtime.savings import Savings

from eqnet.link import Link
from eqnet.quantization import Quantizer, make_quantizer
from eqnet.softbits import SoftBitReader
from eqnet.support.names import simplified


class llr_dequantizer(EndWatcher):
    """What `llr_quantizer` wrote in; a plain stream of LLRs out, with the tags that they had.

    With the method "auto" it follows the method, size and model that the stream names. Any other
    method refuses a stream of another. A stream that is damaged or cut off fails the flowgraph,
    unless it is `live`, as from a network: then the block may join it anywhere, and after a break
    it says so, counts it in `gaps`, tags the next LLR "llr_gap" and reads on from the next chunk.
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
        live: bool = False,
    ) -> None:
        streams, constellation = streams_and_modulation(link, streams, modulation)
        expected = make_quantizer(method, streams, constellation, bits_per_llr, model or None)
        reader = SoftBitReader(expected, threads)  # which compiles what is likeliest to come
        if simplified(method) == "auto":
            shape = (streams, constellation)
            reader = SoftBitReader(None, threads, model=model or None, shape=shape)
        super().__init__(_Dequantizer(reader, expected, live, threads, tuning))
        self._core.link_fields = link_fields(streams, constellation)


class _Dequantizer(Block):
    def __init__(
        self, reader: SoftBitReader, expected: Quantizer, live: bool, threads: int, tuning: str
    ) -> None:
        super().__init__([np.uint8], [np.float32], tuning=tuning)
        self._reader, self._expected, self._live = reader, expected, live
        self._complaint = ""
        self.savings = Savings()
        self.gaps = 0
        llrs = self.call_items([np.float32]) * threads
        uses = llrs // (expected.streams * expected.bits_per_symbol)
        self._call_bytes = max(4096, uses * expected.bits_per_use // 8)
        self.reserve(self._call_bytes, llrs)

    @property
    def quantizer(self) -> Quantizer:
        return self._reader.quantizer or self._expected

    def status(self) -> str:
        """The packed stream's bit rate and what it saves, for a label."""
        return self.savings.status()

    def busy(self) -> bool:
        return self._reader.midway

    def opened(self) -> None:
        if self.resumed:
            log.warning("llr_dequantizer: the restart lost what was in flight; reading on after it")
        if self.resumed or self._live:
            self._reader.resync()

    def step(self, inputs: list[np.ndarray], outputs: list[np.ndarray]) -> None:
        if not len(data := inputs[0][: self._call_bytes]):
            return
        origin, first, taken = self.nitems_read(0), self.emitted(), 0
        for tag in sorted(self.get_tags_in_window(0, 0, len(data)), key=lambda tag: tag.offset):
            if (end := tag.offset - origin + 1) > taken:
                self._restore(data[taken : end - 1])
                chunk_start, taken = self.emitted(), end
                self._restore(data[end - 1 : end])
            source, distance = unpacked_source(tag.srcid)
            if self.emitted() - distance >= chunk_start:  # or else its chunk was lost
                self.add_item_tag(0, self.emitted() - distance, tag.key, tag.value, source)
        self._restore(data[taken:])
        self.consume(0, len(data))
        self.savings.packed_bytes += len(data)
        self.savings.llrs += self.emitted() - first

    def flush(self) -> None:
        with self._mended():
            self._reader.close()

    def _restore(self, data: np.ndarray) -> None:
        with self._mended():
            for llr in self._reader.read(data):
                self.emit(llr)

    @contextmanager
    def _mended(self) -> Iterator[None]:
        try:
            yield
        except ValueError as error:
            if not self._live:
                raise
            if str(error) != self._complaint:  # a sender of another link would repeat it for ever
                self._complaint = str(error)
                log.error("llr_dequantizer: %s; waiting for a chunk that it can read", error)
            self.gaps += 1
            self.emit(tags={LLR_GAP_TAG: pmt.PMT_T})
            self._reader.resync()
