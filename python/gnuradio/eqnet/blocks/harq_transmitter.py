import time
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from gnuradio.eqnet.runtime.block import Block
from gnuradio.eqnet.runtime.harq_pmt import BURST_TAG, burst_to_pmt, feedback_from_pmt, with_link
from gnuradio.eqnet.runtime.hier_block import EndWatcher
from gnuradio.eqnet.runtime.links import link_fields, whole_link

from eqnet.harq import HarqTransmitter
from eqnet.link import Link

# Waiting this long for a full burst makes the result independent of how the input is cut.
_PATIENCE_SECONDS = {"throughput": 0.5, "latency": 0.0}


class harq_transmitter(EndWatcher):
    """Bytes in; coded bits, one to a byte, out, with a tag that names each burst's blocks.

    ACKs and NACKs come to the message port `feedback`. After `timeout` seconds without any, what is
    in flight is sent again. With `feedback=False` every block is sent `max_attempts` times.
    `options` go to `eqnet.make_code`. The counters are those of `harq`, a `HarqTransmitter`.
    """

    def __init__(
        self,
        streams: int = 2,
        modulation: str = "64qam",
        code: str = "wifi-648-1/2",
        *,
        processes: int = 1024,
        max_attempts: int = 4,
        feedback: bool = True,
        timeout: float = 5.0,
        session: int | None = None,
        tuning: str = "throughput",
        link: Link | None = None,
        **options: Any,
    ) -> None:
        if not timeout > 0:
            raise ValueError(f"timeout must be more than 0 seconds, not {timeout}")
        link = whole_link(link, streams, modulation, code, **options)
        link.encode(np.zeros((1, link.payload_bits), np.uint8))  # compiles it
        make = partial(HarqTransmitter, link, processes, max_attempts, feedback)
        super().__init__(_Transmitter(make, session, timeout, tuning))
        self._core.link_fields = link_fields(link.streams, link.constellation, link.code)


class _Transmitter(Block):
    lossless = starts_link = True

    def __init__(
        self, make: Callable[..., HarqTransmitter], session: int | None, timeout: float, tuning: str
    ) -> None:
        self.harq = make(session)
        super().__init__([np.uint8], [np.uint8], tuning=tuning)
        self._make, self._timeout = make, timeout
        self._ended = False
        self._quiet_since: float | None = None
        self._starved_since: float | None = None
        self.listen("feedback", self._hear)

    def opened(self) -> None:
        self._quiet_since = None
        if self.resumed:
            self.harq.take_back()
        elif self._ended:  # the flowgraph is run again, on a new stream
            self.harq, self._ended = self._make(), False

    def closed(self, ended: bool) -> None:
        self._ended = ended

    def busy(self) -> bool:
        return not self.harq.idle

    def flush(self) -> None:
        self.harq.close()

    def step(self, inputs: list[np.ndarray], outputs: list[np.ndarray]) -> None:
        harq, now = self.harq, time.monotonic()
        if len(data := inputs[0][: harq.room]):
            harq.write(data)
            self.consume(0, len(data))
        self._quiet_since = self._quiet_since or now
        if now - self._quiet_since > self._timeout:
            harq.time_out()
        if not harq.room:
            self._starved_since = None
        elif harq.starved:
            self._starved_since = self._starved_since or now
            if now - self._starved_since < _PATIENCE_SECONDS[self.tuning]:
                return
        if due := harq.next_burst():
            burst, bits = due
            self.emit(bits, tags={BURST_TAG: with_link(burst_to_pmt(burst), self.link_fields)})
            self._quiet_since = None  # the clock starts once the burst has left

    def _hear(self, message: Any) -> None:
        feedback = feedback_from_pmt(message)
        self.harq.receive(feedback)
        if feedback.session == self.harq.session:
            self._quiet_since = None
