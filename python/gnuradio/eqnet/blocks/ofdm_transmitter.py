from typing import Any

import numpy as np
from gnuradio.eqnet.blocks.harq_transmitter import harq_transmitter
from gnuradio.eqnet.blocks.mimo_mapper import mimo_mapper
from gnuradio.eqnet.blocks.ofdm_framer import ofdm_framer
from gnuradio.eqnet.runtime.hier_block import HierBlock


class ofdm_transmitter(HierBlock):
    """Bytes in; OFDM frames out, as a stream for each antenna.

    With `feedback`, a block is sent until an ACK comes to that message port, at most
    `max_attempts` times. Without, it is sent that many times. `framing` goes to `ofdm_framer`.
    The counters are those of `harq`, a `HarqTransmitter`.
    """

    def __init__(
        self,
        streams: int = 2,
        modulation: str = "64qam",
        code: str = "wifi-648-1/2",
        *,
        feedback: bool = False,
        max_attempts: int = 1,
        processes: int = 1024,
        timeout: float = 2.0,
        session: int | None = None,
        tuning: str = "throughput",
        **framing: Any,
    ) -> None:
        self.framer = ofdm_framer(streams, modulation, code, tuning=tuning, **framing)
        super().__init__([np.uint8], [np.complex64] * streams)
        self._encoder = harq_transmitter(
            streams,
            modulation,
            code,
            processes=processes,
            max_attempts=max_attempts,
            feedback=feedback,
            timeout=timeout,
            session=session,
            tuning=tuning,
        )
        mapper = mimo_mapper(streams, modulation, tuning=tuning)
        self.connect(self, self._encoder, mapper, self.framer)
        for antenna in range(streams):
            self.connect((self.framer, antenna), (self, antenna))
        self.message_port_register_hier_in("feedback")
        self.msg_connect(self, "feedback", self._encoder, "feedback")

    @property
    def harq(self) -> Any:
        return self._encoder.harq
