"""The inside of `ofdm_receiver`: the library's receiver between GNU Radio's buffers and ports."""

import time
from collections import Counter
from typing import Any

import numpy as np
import pmt
from gnuradio.eqnet.runtime import modem_pmt
from gnuradio.eqnet.runtime.antennas import CALL_SAMPLES, AntennaBlock
from gnuradio.eqnet.runtime.harq_pmt import LOST_BYTES_TAG
from gnuradio.eqnet.runtime.lifetime import log
from gnuradio.eqnet.runtime.reports import Plotter, Reporter

from eqnet.detection import Detector
from eqnet.harq import Delivery, HarqReceiver
from eqnet.modem import Arrival, Receiver
from eqnet.modem.packets import PacketReader
from eqnet.modem.pipeline import Pipeline
from eqnet.ofdm import Blocks, Mode

# Far above the time that a batch takes, and far below a transmitter's timeout.
_KEEP_ALIVE_SECONDS = 0.2
_POLL_SECONDS = 0.002  # how long new samples may wait while the block waits for a batch
_BUFFER_BYTES = 1 << 17  # of one call; GNU Radio keeps room for two
# A radio's queue that holds this much is filling: one slow batch leaves far less behind.
_HURRY_SECONDS = 0.5


class FrameReceiver(AntennaBlock):
    """Finds frames in the block's own thread, and has a `Pipeline` decode them."""

    lossless = ends_link = True

    def __init__(self, receiver: Receiver, antennas: int, tuning: str) -> None:
        self.receiver = receiver
        self._pipeline = Pipeline(receiver, self._answer)
        super().__init__(antennas, [np.uint8], tuning)
        if self.tuning == "throughput":  # larger buffers would only cost memory and cache
            self.reserve(CALL_SAMPLES[self.tuning], _BUFFER_BYTES)
        self._session: int | None = None
        self._position = 0  # in the stream, after the last byte that has left
        self._logged: set[str] = set()
        self._ending, self._taken_at = False, np.inf
        self._snr_sum, self._measured = 0.0, 0
        for port in ("feedback", "pdus", "heard"):
            self.add_message_output(port)
        self._reporter, self._plotter = Reporter(self), Plotter(self)

    @property
    def frames(self) -> int:
        return self.receiver.frames

    @property
    def skipped(self) -> Counter[str]:
        return self.receiver.skipped

    @property
    def harq(self) -> HarqReceiver:
        return self.receiver.harq

    @property
    def packets(self) -> PacketReader:
        return self.receiver.sessions.packets

    @property
    def repaired(self) -> int:
        """The blocks that were rebuilt from repair data."""
        return self.receiver.sessions.repairer.repaired

    @property
    def realignments(self) -> int:
        """How often a late antenna was brought back into step."""
        return self.receiver.deframer.realignments

    @property
    def refusals(self) -> dict[str, str]:
        """A sentence for each reason in `skipped` that the user can remove."""
        return self.receiver.sessions.refusals

    @property
    def mode(self) -> Mode | None:
        return self.receiver.mode

    @property
    def detector(self) -> Detector | None:
        return self.receiver.detector

    @property
    def snr_db(self) -> float:
        """The mean over all frames."""
        return self._snr_sum / max(self._measured, 1)

    @property
    def last(self) -> dict[str, float]:
        """The last frame's measurements."""
        frame = self.receiver.last_frame
        return frame.measurements() if frame else {}

    @property
    def occupied(self) -> bool:
        """Whether frames are being decoded, or the front end is held up by a compilation."""
        return len(self._pipeline) > 0 or time.monotonic() - self._taken_at > _KEEP_ALIVE_SECONDS

    def report(self) -> dict[str, Any]:
        with self._pipeline.lock:
            return self.receiver.report()

    def diagnosis(self, ever: bool = False) -> str | None:
        with self._pipeline.lock:
            return self.receiver.diagnosis(ever)

    def announce(self, session: int = 0) -> None:
        """Send an empty answer. `eqnet tx --acks` waits for one before it starts."""
        self.publish("feedback", modem_pmt.answer_to_pmt(modem_pmt.no_feedback(session)))

    def end(self) -> None:
        """Act as if the samples had ended, so that all that can be saved still leaves."""
        self._ending = True

    def busy(self) -> bool:
        return super().busy() or len(self._pipeline) > 0

    def step(self, inputs: list[np.ndarray], outputs: list[np.ndarray]) -> None:
        pipeline = self._pipeline
        while pipeline.full and not pipeline.stuck_on(_KEEP_ALIVE_SECONDS):
            self._hand_on(pipeline.take(_KEEP_ALIVE_SECONDS))
        self._hand_on(pipeline.take(0 if len(inputs[0]) else _POLL_SECONDS))
        self._keep_alive()
        if self._ending:
            self.interrupt()
            self.finish()
        elif not pipeline.full:
            super().step(inputs, outputs)
        if not pipeline:
            self._reporter.offer(self.receiver)

    def take(self, samples: np.ndarray) -> None:
        if tags := self.get_tags_in_window(0, 0, len(samples), modem_pmt.BACKLOG_TAG):
            self.receiver.hurry = pmt.to_double(tags[-1].value) > _HURRY_SECONDS
        self._taken_at = time.monotonic()
        self._pipeline.put(self.receiver.deframer.push(samples))
        self._taken_at = np.inf

    def interrupt(self) -> None:
        self._pipeline.put(self.receiver.deframer.flush())

    def finish(self) -> None:
        self._pipeline.join()
        self._hand_on(self._pipeline.take())
        self._publish_packets(rest := self.receiver.finish())
        self._hand_on(rest)
        self._reporter.offer(self.receiver, last=True)
        super().finish()

    def closed(self, ended: bool) -> None:
        self._pipeline.join()
        self._ending = False

    def _keep_alive(self) -> None:
        """The first frame of a link can take a long compilation: hold off the sender's timeout."""
        for frame in self._pipeline.stuck_on(_KEEP_ALIVE_SECONDS)[-1:]:
            if isinstance(frame.header, Blocks):
                self.announce(frame.header.burst.session)
                self._hand_on(self._pipeline.take(_KEEP_ALIVE_SECONDS))

    def _answer(self, arrivals: list[Arrival]) -> None:
        """In the decoding thread, since somebody waits for these."""
        self._publish_packets(arrivals)
        for arrival in arrivals:
            self._snr_sum += sum(frame.field.snr_db for frame in arrival.frames)
            self._measured += len(arrival.frames)
            for port, message in (("feedback", arrival.feedback), ("heard", arrival.heard)):
                if message and modem_pmt.is_heard(self, port):
                    self.publish(port, modem_pmt.answer_to_pmt(message))
        self._reporter.offer(self.receiver)
        if self.receiver.last_frame:
            self._plotter.offer(self.receiver.last_frame)
        for reason, sentence in self.refusals.items():
            if reason not in self._logged:
                self._logged.add(reason)
                log.warning("%s", sentence)

    def _publish_packets(self, arrivals: list[Arrival]) -> None:
        for arrival in arrivals if modem_pmt.is_heard(self, "pdus") else ():
            for packet in arrival.pdus:
                self.publish("pdus", modem_pmt.packet_to_pdu(packet))

    def _hand_on(self, arrivals: list[Arrival]) -> None:
        for arrival in arrivals:
            for delivery in arrival.deliveries:
                if len(delivery.data):
                    self.emit(delivery.data, tags=self._tags(delivery, arrival.session))

    def _tags(self, delivery: Delivery, session: int | None) -> dict[str, Any]:
        numbers = {}
        if self._session not in (None, session):
            numbers[modem_pmt.SESSION_TAG], self._position = session, 0
        if delivery.gap:
            numbers[LOST_BYTES_TAG] = delivery.gap
        if delivery.position != self._position + delivery.gap:
            numbers[modem_pmt.POSITION_TAG] = delivery.position
        self._session, self._position = session, delivery.position + len(delivery.data)
        return {key: pmt.from_uint64(number) for key, number in numbers.items()}
