from itertools import pairwise
from pathlib import Path
from typing import Any

import numpy as np
import pmt
from gnuradio.eqnet.runtime.block import Block
from gnuradio.eqnet.runtime.harq_pmt import (
    BURST_TAG,
    LOST_BYTES_TAG,
    burst_from_pmt,
    feedback_to_pmt,
)
from gnuradio.eqnet.runtime.hier_block import EndWatcher
from gnuradio.eqnet.runtime.lifetime import log
from gnuradio.eqnet.runtime.links import link_fields, whole_link

from eqnet.harq import Burst, Delivery, HarqReceiver
from eqnet.harq.receiver import DEFAULT_LIMIT_BYTES
from eqnet.link import Link
from eqnet.quantization import make_quantizer


class harq_buffer(EndWatcher):
    """Tagged LLRs in; the good blocks' bytes out, in order, and ACKs and NACKs to `feedback`.

    A failed attempt waits compressed by `quantizer`, or as float32 with "none". The first byte
    after a loss has a tag. `options` go to `eqnet.make_code`. The counters are those of `harq`,
    a `HarqReceiver`, and `unnamed` for LLRs that belonged to no whole, tagged block.
    """

    def __init__(
        self,
        streams: int = 2,
        modulation: str = "64qam",
        code: str = "wifi-648-1/2",
        quantizer: str = "eqnet",
        bits_per_llr: float = 3,
        model: str | Path | None = None,
        *,
        limit_bytes: int = DEFAULT_LIMIT_BYTES,
        threads: int = 1,
        tuning: str = "throughput",
        link: Link | None = None,
        **options: Any,
    ) -> None:
        link = whole_link(link, streams, modulation, code, **options)
        link.decode(np.zeros((1, link.bits), np.float32))  # compiles it
        compressor = None
        if str(quantizer).strip().lower() != "none":
            compressor = make_quantizer(
                quantizer, link.streams, link.constellation, bits_per_llr, model or None
            )
        super().__init__(_Buffer(HarqReceiver(link, compressor, limit_bytes, threads), tuning))
        self._core.link_fields = link_fields(link.streams, link.constellation, link.code)

    def status(self) -> str:
        """The counters in a line, for a label."""
        harq, store = self.harq, self.harq.store
        return (
            f"{harq.delivered:,} blocks delivered, {harq.retransmissions:,} retransmissions, "
            f"{harq.lost:,} lost; holding {store.nbytes:,} bytes "
            f"(as float32: {len(store) * harq.link.bits * 4:,})"
        )


class _Buffer(Block):
    def __init__(self, harq: HarqReceiver, tuning: str) -> None:
        super().__init__([np.float32], [np.uint8], tuning=tuning)
        self.harq = harq
        self.unnamed = 0
        self._size = harq.link.bits
        self._expected = Burst(np.empty(0, np.int64), np.empty(0, np.int64))
        self._waiting = 0
        self.reserve(max(self._size, self.call_items([np.float32])), self.call_items([np.float32]))
        self.add_message_output("feedback")

    def needs(self, ninputs: int) -> list[int]:
        return [self._size if self._waiting else 1]

    def busy(self) -> bool:
        return self.harq.waiting > 0

    def flush(self) -> None:
        self._deliver(self.harq.finish())

    def closed(self, ended: bool) -> None:
        self.unnamed += self._waiting if ended else 0

    def step(self, inputs: list[np.ndarray], outputs: list[np.ndarray]) -> None:
        llr, origin = inputs[0], self.nitems_read(0)
        tags = self.get_tags_in_window(0, 0, len(llr), pmt.intern(BURST_TAG))
        starts = {tag.offset - origin: tag.value for tag in tags}
        if len(llr) and not (origin or starts):
            log.warning('harq_buffer: dropping LLRs until a transmitter\'s "%s" tag', BURST_TAG)
        edges = sorted({0, *starts, len(llr)})
        run: list[Burst] = []  # bursts whose LLRs follow each other, up to `taken`
        taken = 0
        for start, stop in pairwise(edges):
            burst = burst_from_pmt(starts[start]) if start in starts else self._expected
            if run and not (taken == start and run[-1].leads_to(burst)):
                self._receive(run, llr[:taken])
                run = []
            self.unnamed += start - taken
            blocks = min(len(burst), (stop - start) // self._size)
            run += [burst[:blocks]] if blocks else []
            self._expected, taken = burst[blocks:], start + blocks * self._size
        self._receive(run, llr[:taken])
        self._waiting = len(llr) - taken if len(self._expected) else 0
        self.unnamed += len(llr) - taken - self._waiting
        self.consume(0, len(llr) - self._waiting)

    def _receive(self, run: list[Burst], llr: np.ndarray) -> None:
        if run:
            burst = Burst.join(run)
            blocks = llr[-len(burst) * self._size :].reshape(len(burst), self._size)
            feedback, deliveries = self.harq.receive(burst, blocks)
            self.publish("feedback", feedback_to_pmt(feedback))
            self._deliver(deliveries)

    def _deliver(self, deliveries: list[Delivery]) -> None:
        for delivery in deliveries:
            tags = {LOST_BYTES_TAG: pmt.from_uint64(delivery.gap)} if delivery.gap else None
            self.emit(delivery.data, tags=tags)
