import time
from typing import Any

import numpy as np
from gnuradio.eqnet.runtime import modem_pmt
from gnuradio.eqnet.runtime.frame_sender import LENGTH_TAG, Bursts, FrameSender
from gnuradio.eqnet.runtime.hier_block import EndWatcher
from gnuradio.eqnet.runtime.lifetime import log
from gnuradio.eqnet.runtime.links import link_fields, whole_link

from eqnet.harq import HarqTransmitter
from eqnet.link import Link
from eqnet.modem import RateControl, Transmitter, TransmitterOptions
from eqnet.modem.options import is_auto
from eqnet.modem.packets import QUEUE_BYTES, PacketQueue
from eqnet.ofdm import Mode
from eqnet.ofdm.frame.framer import AMPLITUDE, GAP, SYMBOLS

# Waiting this long for a full burst makes the result independent of how the input is cut.
_PATIENCE_SECONDS = {"throughput": 0.5, "latency": 0.0}
# Repair data helps only across many frames. A receiver waits 10 s for the next one.
_SEGMENT_PATIENCE_SECONDS = 3.0


class ofdm_transmitter(EndWatcher):
    """Bytes in, or with the payload "pdus" packets at the port `pdus`; OFDM frames out.

    With `feedback`, a block is sent until an ACK comes to that port, at most `max_attempts` times,
    and the modulation "auto" chooses streams, modulation and code from the receiver's reports.
    Without, a block is sent that many times, and `redundancy` adds a share of repair data. What
    comes to the port `answer` goes over the air to the transmitter at the other end.

    A packet that is not 1 to 65,535 bytes, or finds `queue_bytes` ahead of it, is dropped. The
    framing is that of `ofdm_framer`. The counters are `frames`, and those of `harq` and `packets`.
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
        symbols: int = SYMBOLS,
        gap: int = GAP,
        amplitude: float = AMPLITUDE,
        length_tag: str = LENGTH_TAG,
        timed_rate: float = 0.0,
        tail: int = 0,
        link: Link | None = None,
        payload: str = "bytes",
        queue_bytes: int = QUEUE_BYTES,
        redundancy: float = 0.0,
    ) -> None:
        if not timeout > 0:
            raise ValueError(f"timeout must be more than 0 seconds, not {timeout}")
        options = TransmitterOptions(
            *(feedback, max_attempts, processes, session),
            *(payload, queue_bytes, redundancy),
            *(symbols, gap, amplitude),
        )
        if link is not None or not is_auto(modulation):
            link = whole_link(link, streams, modulation, code)
        transmitter = Transmitter(link or RateControl(streams), options)
        transmitter.warm_up()
        core = _Sender(transmitter, timeout, Bursts(length_tag, timed_rate, tail), tuning)
        if link:
            core.link_fields = link_fields(link.streams, link.constellation, link.code)
        super().__init__(core)

    @property
    def framer(self) -> Any:
        """Has the number of `frames`."""
        return self


class _Sender(FrameSender):
    lossless = starts_link = True

    def __init__(
        self, transmitter: Transmitter, timeout: float, bursts: Bursts, tuning: str
    ) -> None:
        takes_packets = transmitter.options.payload == "pdus"
        super().__init__([] if takes_packets else [np.uint8], transmitter.antennas, bursts, tuning)
        self.transmitter = transmitter
        self.redundancy = transmitter.options.redundancy
        self.rounds = 0
        """How often a looped stream has been sent whole."""
        self._timeout = timeout
        self._input_ended = self._ended = self._round_begun = False
        self._quiet_since: float | None = None
        self._starved_since: float | None = None
        self.listen("feedback", self._hear)
        self.listen("answer", lambda answer: transmitter.answer(modem_pmt.answer_from_pmt(answer)))
        if takes_packets:
            self.listen("pdus", self._accept)
            # When its source of messages ends, GNU Radio would drop the packets that still wait.
            self.listen("system", lambda _: self.flush())
            self.listens.remove("system")

    @property
    def harq(self) -> HarqTransmitter:
        return self.transmitter.harq

    @property
    def mode(self) -> Mode:
        """The link in use."""
        return self.transmitter.mode

    @property
    def uses(self) -> int:
        return self.transmitter.uses

    @property
    def packets(self) -> PacketQueue:
        return self.transmitter.queue

    @property
    def done(self) -> bool:
        """Whether the input has ended, and all of it is acknowledged or given up."""
        return (self._input_ended or self._ended) and self.transmitter.idle

    def opened(self) -> None:
        self._quiet_since = None
        if self.resumed:
            self.transmitter.take_back()
        elif self._ended:  # the flowgraph is run again, on a new stream
            self.transmitter.restart()
            self._input_ended = self._ended = self._round_begun = False

    def closed(self, ended: bool) -> None:
        self._ended = ended

    def busy(self) -> bool:
        return not self.transmitter.idle or super().busy()

    def flush(self) -> None:
        self.transmitter.close()
        self._input_ended = True

    def step(self, inputs: list[np.ndarray], outputs: list[np.ndarray]) -> None:
        transmitter, now = self.transmitter, time.monotonic()
        if inputs:
            self._take(inputs[0])
        self._quiet_since = self._quiet_since or now
        if now - self._quiet_since > self._timeout:
            transmitter.time_out()
        if not self._waits_for_bytes(now):
            questions = transmitter.questions
            self.send(transmitter.next_frames())
            if transmitter.questions > questions:
                self._quiet_since = None  # the clock starts once the frames have left
        if self.done:
            self.send_tail()
            self.finish()

    def _take(self, data: np.ndarray) -> None:
        """Write as much as there is room for, and start again where a looped stream does."""
        transmitter, origin, count = self.transmitter, self.nitems_read(0), len(data)
        for tag in self.get_tags_in_window(0, 0, count, modem_pmt.ROUND_TAG):
            if tag.offset > origin:
                count = min(count, tag.offset - origin)
            elif self._round_begun:
                transmitter.close()
                if not transmitter.idle:
                    return
                transmitter.restart(same_session=True)
                self.rounds, self._round_begun = self.rounds + 1, False
        if count := min(count, transmitter.room):
            transmitter.write(data[:count])
            self.consume(0, count)
            self._round_begun = True

    def _waits_for_bytes(self, now: float) -> bool:
        transmitter, protected = self.transmitter, self.redundancy > 0
        if not transmitter.room or (protected and not transmitter.starved):
            self._starved_since = None
        if not transmitter.starved:
            return False
        self._starved_since = self._starved_since or now
        if protected and transmitter.idle:
            self._starved_since = now
        patience = _SEGMENT_PATIENCE_SECONDS if protected else _PATIENCE_SECONDS[self.tuning]
        return now - self._starved_since < patience

    def _hear(self, message: Any) -> None:
        answer = modem_pmt.answer_from_pmt(message)
        self.transmitter.hear(answer)
        if answer.session == self.harq.session:
            self._quiet_since = None

    def _accept(self, pdu: Any) -> None:
        queue = self.packets
        dropped, reason = queue.dropped, f"{queue.limit_bytes:,} bytes are waiting already"
        try:
            self.transmitter.write(modem_pmt.packet_from_pdu(pdu))
        except ValueError as error:
            queue.dropped, reason = dropped + 1, str(error)
        if queue.dropped > dropped and queue.dropped.bit_count() == 1:  # ever more seldom
            log.warning("ofdm_transmitter dropped a packet (%d so far): %s", queue.dropped, reason)
