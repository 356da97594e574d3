from pathlib import Path
from typing import Any

import numpy as np
import pmt
from gnuradio.eqnet.runtime.block import Block, vector
from gnuradio.eqnet.runtime.lifetime import log

from eqnet.channels.base import MAX_ANTENNAS
from eqnet.kernels.workers import Workers
from eqnet.nos import Decoded, bits_to_bytes, make_nos
from eqnet.support.arrays import finite_noise_var, whole_number

# A packet of noise takes the longest list, so a large call could hold up a request to stop.
_PACKETS_A_THREAD = 256
_MOST_CHANGE = 0.25  # of a channel's power, within one packet


class nos_decoder(Block):
    """For each slot y, the row-major H and optionally the noise variance in; PDUs out.

    Packets follow each other with no gap, and H and the variance are averaged over each. Good ones
    go to "pdus". The others are counted in `failures`, and only their metadata goes to "failed".
    The optional stream has a byte for each packet, 1 if good. `options` go to `eqnet.make_nos`.
    """

    def __init__(
        self,
        bits: int = 64,
        streams: int = 4,
        receivers: int = 4,
        crc: str | None = "crc11",
        noise_var: float = 1.0,
        model: str | Path | None = None,
        *,
        threads: int = 1,
        tuning: str = "throughput",
        **options: Any,
    ) -> None:
        self.nos = nos = make_nos(bits, streams, crc, model or None, **options)
        receivers = whole_number(receivers, "receivers", 1, MAX_ANTENNAS)
        self._shape, self._workers = (receivers, streams), Workers(threads)
        self.set_noise_var(noise_var)
        nos.decode(np.ones((1, receivers, nos.slots)), np.ones((1, *self._shape)), 1)  # compiles it
        self.packets = self.failures = self.erasures = 0
        self._partial, self._warned = 0, False
        inputs = [vector(receivers), vector(receivers * streams), np.dtype(np.float32)]
        super().__init__(inputs, [np.uint8], optional_inputs=1, optional_outputs=1, tuning=tuning)
        self._most = _PACKETS_A_THREAD * threads
        self.reserve(nos.slots * (self._most if self.tuning == "throughput" else 1), self._most)
        self.listen_for_number("noise_var", self.set_noise_var)
        self.add_message_output("pdus")
        self.add_message_output("failed")

    def set_noise_var(self, noise_var: float) -> None:
        self.noise_var = finite_noise_var(noise_var)

    def needs(self, ninputs: int) -> list[int]:
        # Any item is worth a look, so that a last partial packet is noticed.
        return [self.nos.slots if self._partial else 1] * ninputs

    def step(self, inputs: list[np.ndarray], outputs: list[np.ndarray]) -> None:
        slots, available = self.nos.slots, min(map(len, inputs))
        count = min(available // slots, self._most)
        self._partial = min(available - count * slots, slots) % slots
        if not count:
            return
        y, h, *variances = (port[: count * slots].reshape(count, slots, -1) for port in inputs)
        with np.errstate(all="ignore"):  # the decoder erases what is not finite
            channel = self._held(h).reshape(count, *self._shape)
            variance = (
                variances[0].mean(axis=(1, 2)) if variances else np.full(count, self.noise_var)
            )
        y, decode = y.swapaxes(1, 2), self.nos.decode_in_detail
        for part in self._workers.split(count, lambda s: decode(y[s], channel[s], variance[s])):
            self._deliver(part)
        self.consume_each(count * slots)

    def closed(self, ended: bool) -> None:
        if ended and self._partial and not self.error:
            log.warning("nos_decoder: the input ended %d slots into a packet", self._partial)

    def _held(self, h: np.ndarray) -> np.ndarray:
        if not self._warned and (h.var(axis=1).mean() > _MOST_CHANGE * np.mean(abs(h) ** 2)):
            self._warned = True
            log.warning(
                "nos_decoder: the channel changes within a packet; it must hold for %d slots",
                self.nos.slots,
            )
        return h.mean(axis=1)

    def _deliver(self, decoded: Decoded) -> None:
        for payload, ok, confidence, residual, list_size in zip(*decoded, strict=True):
            fields = {
                "packet": pmt.from_uint64(self.packets),
                "confidence": pmt.from_double(float(confidence)),
                "residual": pmt.from_double(float(residual)),
                "list_size": pmt.from_long(int(list_size)),
            }
            metadata = pmt.make_dict()
            for key, value in fields.items():
                metadata = pmt.dict_add(metadata, pmt.intern(key), value)
            message = list(bits_to_bytes(payload)) if ok else []
            pdu = pmt.cons(metadata, pmt.init_u8vector(len(message), message))
            self.publish("pdus" if ok else "failed", pdu)
            self.packets += 1
            self.failures += not ok
            self.erasures += not list_size
        self.emit(decoded.ok.view(np.uint8))
