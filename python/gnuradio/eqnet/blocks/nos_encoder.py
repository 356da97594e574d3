import time
from collections import deque
from pathlib import Path
from typing import Any

import numpy as np
import pmt
from gnuradio.eqnet.runtime.block import POLL_SECONDS, Block, vector
from gnuradio.eqnet.runtime.lifetime import log

from eqnet.nos import bytes_to_bits, make_nos
from eqnet.support.arrays import Bits

MAX_WAITING = 100_000


class nos_encoder(Block):
    """PDUs in; for each slot of each packet a vector of one sample a stream out.

    A PDU is the payload as a big-endian number in the fewest bytes. One that does not fit, or that
    finds `MAX_WAITING` others ahead of it, is logged, counted in `refused` and sent on to the port
    of that name. A packet's first item has the tag "packet_len", and the PDU's metadata as tags.
    """

    def __init__(
        self,
        bits: int = 64,
        streams: int = 4,
        crc: str | None = "crc11",
        model: str | Path | None = None,
        *,
        tuning: str = "throughput",
    ) -> None:
        self.nos = make_nos(bits, streams, crc, model or None)
        self.nos.encode(np.zeros((1, self.nos.payload_bits), np.uint8))  # compiles it
        self.packets = self.refused = 0
        self._waiting: deque[tuple[Bits, Any]] = deque()
        super().__init__([], [vector(streams)], tuning=tuning)
        self.listen("pdus", self._accept)
        self.add_message_output("refused")

    def step(self, inputs: list[np.ndarray], outputs: list[np.ndarray]) -> None:
        count = min(len(self._waiting), max(1, len(outputs[0]) // self.nos.slots))
        if not count:
            time.sleep(POLL_SECONDS)  # the scheduler would call a source again at once
            return
        payloads, metadata = zip(*(self._waiting.popleft() for _ in range(count)), strict=True)
        length = {"packet_len": pmt.from_long(self.nos.slots)}
        for packet, fields in zip(self.nos.encode(payloads), metadata, strict=True):
            self.emit(packet.T, tags=_as_tags(fields) | length)
        self.packets += count

    def _accept(self, pdu: Any) -> None:
        try:
            if not (pmt.is_pair(pdu) and pmt.is_u8vector(pmt.cdr(pdu))):
                raise ValueError("a message must be a PDU of bytes")
            if len(self._waiting) >= MAX_WAITING:
                raise ValueError(f"{MAX_WAITING:,} packets are waiting already")
            message = bytes(pmt.u8vector_elements(pmt.cdr(pdu)))
            self._waiting.append((bytes_to_bits(message, self.nos.payload_bits), pmt.car(pdu)))
        except ValueError as error:
            self.refused += 1
            if self.refused <= 10 or self.refused.bit_count() == 1:
                log.error("nos_encoder refused a PDU (%d so far): %s", self.refused, error)
            self.publish("refused", pdu)


def _as_tags(metadata: Any) -> dict[str, Any]:
    if pmt.is_null(metadata) or not pmt.is_dict(metadata):
        return {}
    items = pmt.dict_items(metadata)
    pairs = (pmt.nth(index, items) for index in range(pmt.length(items)))
    return {str(pmt.car(pair)): pmt.cdr(pair) for pair in pairs}
