from pathlib import Path
from typing import Any

import numpy as np
from gnuradio.eqnet.blocks.harq_buffer import harq_buffer
from gnuradio.eqnet.blocks.mimo_detector import mimo_detector
from gnuradio.eqnet.blocks.ofdm_deframer import ofdm_deframer
from gnuradio.eqnet.runtime.hier_block import HierBlock

from eqnet.harq.receiver import DEFAULT_LIMIT_BYTES


class ofdm_receiver(HierBlock):
    """A stream for each antenna in; the bytes of an `ofdm_transmitter` out, in order.

    ACKs and NACKs leave by the message port `feedback`, and PDUs for plots by `constellation` and
    `channel`. The counters are those of `deframer`, and of `harq`, a `HarqReceiver`.
    """

    def __init__(
        self,
        streams: int = 2,
        receivers: int = 2,
        modulation: str = "64qam",
        code: str = "wifi-648-1/2",
        detector: str = "eqnet",
        quantizer: str = "eqnet",
        bits_per_llr: float = 3,
        *,
        detector_model: str | Path | None = None,
        quantizer_model: str | Path | None = None,
        limit_bytes: int = DEFAULT_LIMIT_BYTES,
        threads: int = 1,
        tuning: str = "throughput",
    ) -> None:
        self.deframer = ofdm_deframer(streams, receivers, modulation, code, tuning=tuning)
        super().__init__([np.complex64] * receivers, [np.uint8])
        work: dict[str, Any] = {"threads": threads, "tuning": tuning}
        soft = mimo_detector(streams, receivers, modulation, detector, model=detector_model, **work)
        self._buffer = harq_buffer(
            streams,
            modulation,
            code,
            quantizer,
            bits_per_llr,
            quantizer_model,
            limit_bytes=limit_bytes,
            **work,
        )
        self._counted = (0, 0)
        for antenna in range(receivers):
            self.connect((self, antenna), (self.deframer, antenna))
        for port in range(3):
            self.connect((self.deframer, port), (soft, port))
        self.connect(soft, self._buffer, self)
        ports = {"feedback": self._buffer, "constellation": self.deframer, "channel": self.deframer}
        for name, block in ports.items():
            self.message_port_register_hier_out(name)
            self.msg_connect(block, name, self, name)

    @property
    def harq(self) -> Any:
        return self._buffer.harq

    def signal_status(self) -> str:
        """The last frame's SNR, offsets and conditioning, for a label."""
        return self.deframer.status()

    def error_status(self) -> str:
        """The block error rate since the last call, and the totals, for a label."""
        harq, (attempts, failures) = self.harq, self._counted
        self._counted = harq.attempts, harq.failures
        heard = harq.attempts - attempts
        rate = f"{(harq.failures - failures) / heard:.1%} now" if heard else "no blocks now"
        return f"{rate}; {harq.delivered:,} blocks delivered, {harq.lost:,} lost"
