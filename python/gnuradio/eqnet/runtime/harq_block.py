"""What the blocks at the receiving end of HARQ share: bursts named by tags, answers and bytes."""

from collections.abc import Callable, Sequence
from itertools import pairwise
from pathlib import Path

import numpy as np
import pmt
from gnuradio.eqnet.runtime.block import Block
from gnuradio.eqnet.runtime.chains import disagreements_with_sender
from gnuradio.eqnet.runtime.chunk_tags import LLR_GAP_TAG
from gnuradio.eqnet.runtime.harq_pmt import (
    BURST_TAG,
    LOST_BYTES_TAG,
    burst_from_pmt,
    feedback_to_pmt,
    link_of,
)
from gnuradio.eqnet.runtime.lifetime import log
from gnuradio.eqnet.runtime.links import link_fields
from numpy.typing import DTypeLike

from eqnet.harq import Burst, Delivery, HarqReceiver
from eqnet.link import Link
from eqnet.quantization import Quantizer, make_quantizer

_NO_BLOCKS = Burst(np.empty(0, np.int64), np.empty(0, np.int64))


def store_quantizer(
    link: Link, method: str, bits_per_llr: float, model: str | Path | None
) -> Quantizer | None:
    """The quantizer of failed attempts. The method "none" keeps them as float32."""
    if str(method).strip().lower() == "none":
        return None
    return make_quantizer(method, link.streams, link.constellation, bits_per_llr, model or None)


class HarqBlock(Block):
    """Cuts its inputs into the blocks that the tags of the first one name, `size` items each.

    decode(decoding, rows, *inputs) gets those rows' items. `unnamed` counts the items that belonged
    to no whole, tagged block.
    """

    lossless = ends_link = True

    def __init__(
        self,
        harq: HarqReceiver,
        inputs: Sequence[DTypeLike],
        size: int,
        decode: Callable[..., None],
        tuning: str,
    ) -> None:
        super().__init__(inputs, [np.uint8], tuning=tuning)
        link = harq.link
        link.warm_up()
        self.harq = harq
        self.unnamed = 0
        self.link_fields = link_fields(link.streams, link.constellation, link.code)
        self._size, self._decode = size, decode
        self._session: int | None = None
        self.opened()
        self.reserve(max(size, self.call_items(inputs)), self.call_items([np.float32]))
        self.add_message_output("feedback")

    def status(self) -> str:
        """The counters in a line, for a label."""
        harq, store = self.harq, self.harq.store
        return (
            f"{harq.delivered:,} blocks delivered, {harq.retransmissions:,} retransmissions, "
            f"{harq.lost:,} lost; holding {store.nbytes:,} bytes "
            f"(as float32: {len(store) * harq.link.bits * 4:,})"
        )

    def opened(self) -> None:
        self._expected = _NO_BLOCKS
        self._waiting = 0  # the items of a block that is not whole yet
        self._input_ended = self._lopsided = False

    def needs(self, ninputs: int) -> list[int]:
        return [self._size if self._waiting else 1] * ninputs

    def busy(self) -> bool:
        # While another input lags, let the scheduler wait for it, and end the block if it ends.
        return self.harq.waiting > 0 and not self._lopsided

    def flush(self) -> None:
        self._deliver(self.harq.finish())

    def closed(self, ended: bool) -> None:
        self.unnamed += self._waiting if ended else 0

    def step(self, inputs: list[np.ndarray], outputs: list[np.ndarray]) -> None:
        count, origin = min(map(len, inputs)), self.nitems_read(0)
        self._lopsided = count < len(inputs[0])
        # The end was seen before these inputs were measured, so no more can follow them.
        last = self._input_ended and not self._lopsided
        self._input_ended = self.end_probe.detail().done()
        starts = self._starts(origin, count)
        if count and not (origin or starts or self.resumed):
            log.warning('HARQ: dropping the input until a transmitter\'s "%s" tag', BURST_TAG)
        run: list[Burst] = []  # bursts whose items follow each other, up to `taken`
        taken = 0
        for start, stop in pairwise(sorted({0, *starts, count})):
            burst = starts.get(start, self._expected)
            if run and not (taken == start and run[-1].leads_to(burst)):
                self._receive(run, inputs, taken)
                run = []
            self.unnamed += start - taken
            blocks = min(len(burst), (stop - start) // self._size)
            run += [burst[:blocks]] if blocks else []
            self._expected, taken = burst[blocks:], start + blocks * self._size
        if run:
            self._receive(run, inputs, taken)
        self._waiting = count - taken if len(self._expected) and not last else 0
        self.unnamed += count - taken - self._waiting
        self.consume_each(count - self._waiting)

    def _starts(self, origin: int, count: int) -> dict[int, Burst]:
        """Where in the input each burst begins. What follows a gap belongs to none."""
        gaps = self.get_tags_in_window(0, 0, count, pmt.intern(LLR_GAP_TAG))
        starts = {tag.offset - origin: _NO_BLOCKS for tag in gaps}
        for tag in self.get_tags_in_window(0, 0, count, pmt.intern(BURST_TAG)):
            burst = starts[tag.offset - origin] = burst_from_pmt(tag.value)
            if burst.session != self._session:
                self._session = burst.session
                for sentence in disagreements_with_sender(self, link_of(tag.value)):
                    log.error("%s", sentence)
        return starts

    def _receive(self, run: list[Burst], inputs: list[np.ndarray], end: int) -> None:
        burst, size = Burst.join(run), self._size
        start = end - len(burst) * size

        def decode(decoding: object, rows: slice) -> None:
            part = slice(start + rows.start * size, start + rows.stop * size)
            self._decode(decoding, rows, *(items[part] for items in inputs))

        feedback, deliveries = self.harq.receive_by(burst, decode)
        self.publish("feedback", feedback_to_pmt(feedback))
        self._deliver(deliveries)

    def _deliver(self, deliveries: list[Delivery]) -> None:
        for delivery in deliveries:
            tags = {LOST_BYTES_TAG: pmt.from_uint64(delivery.gap)} if delivery.gap else None
            self.emit(delivery.data, tags=tags)
