"""The flowgraphs of `eqnet tx` and `eqnet rx`."""

import time
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from gnuradio import gr
from gnuradio.eqnet.blocks.file_sender import file_sender
from gnuradio.eqnet.blocks.ofdm_channel import ofdm_channel
from gnuradio.eqnet.blocks.ofdm_transmitter import ofdm_transmitter
from gnuradio.eqnet.radios.radio import HARDWARE, Radio, feedback_block
from gnuradio.eqnet.runtime.antennas import AntennaBlock, AntennaEndWatcher
from gnuradio.eqnet.runtime.harq_pmt import feedback_to_pmt

from eqnet.channels import ChannelOptions, Impairments
from eqnet.harq import Feedback
from eqnet.harq.messages import MAX_PROCESSES
from eqnet.modem.file_listener import FileListener
from eqnet.ofdm import Blocks, Deframer, Frame, Mode
from eqnet.ofdm.frame.deframer import warm_up
from eqnet.ofdm.frame.interleaved import InterleavedDeframer

_USES_IN_FLIGHT = 1 << 18  # about half a million samples
_RADIO_BUFFER_SAMPLES = 1 << 21  # rides out the pause while a new mode is prepared


@dataclass(frozen=True)
class Simulation:
    """A channel between the transmitter and the receiver."""

    channel: ChannelOptions
    impairments: Impairments
    receivers: int
    snr_db: float
    seed: int

    def after(self, graph: gr.top_block, source: Any, transmitters: int) -> Any:
        """The channel's block, fed from `source`."""
        channel = ofdm_channel(
            transmitters,
            self.receivers,
            self.snr_db,
            self.channel,
            self.seed,
            **self.impairments.model_dump(),
        )
        connect_antennas(graph, source, channel, transmitters)
        return channel


def connect_antennas(graph: gr.top_block, source: Any, sink: Any, antennas: int) -> None:
    for antenna in range(antennas):
        graph.connect((source, antenna), (sink, antenna))


def processes_for(mode: Mode) -> int:
    return min(max(_USES_IN_FLIGHT // mode.uses, 16), MAX_PROCESSES)


class TransmitGraph(gr.top_block):
    """A file to a radio. `acks` is the address that the receiver's answers come from."""

    def __init__(
        self,
        source: Path,
        radio: Radio,
        mode: Mode,
        attempts: int,
        acks: str | None,
        symbols: int,
        simulation: Simulation | None,
    ) -> None:
        super().__init__("eqnet tx")
        self.sender = file_sender(source)
        air_seconds = 2 * _USES_IN_FLIGHT / radio.rate if radio.kind in HARDWARE else 0
        self.transmitter = ofdm_transmitter(
            mode.streams,
            mode.modulation,
            mode.code,
            feedback=bool(acks),
            max_attempts=attempts,
            processes=processes_for(mode),
            timeout=2 + air_seconds,
            symbols=symbols,
            **radio.framing(mode.streams),
        )
        self.connect(self.sender, self.transmitter)
        if acks:
            self.msg_connect(
                feedback_block("sub_msg_source", acks), "out", self.transmitter, "feedback"
            )
        last, antennas = self.transmitter, mode.streams
        if simulation:
            last, antennas = simulation.after(self, last, antennas), simulation.receivers
        self._sink = radio.sink(self, antennas)  # last, so that a mistake overwrites no recording
        connect_antennas(self, last, self._sink, antennas)

    def samples_sent(self) -> int:
        return self._sink.nitems_read(0)


class ReceiveGraph(gr.top_block):
    """A radio to a file. `acks` is the address at which the answers are offered."""

    def __init__(
        self,
        listener: FileListener,
        radio: Radio,
        antennas: int | None = None,
        sample_format: str | None = None,
        acks: str | None = None,
    ) -> None:
        super().__init__("eqnet rx")
        answers = feedback_block("pub_msg_sink", acks) if acks else None
        self.source, ports = radio.source(self, antennas, sample_format)
        self.reader = ListeningBlock(listener, ports)
        if radio.kind in HARDWARE:
            self.reader.reserve(_RADIO_BUFFER_SAMPLES, 1)
        enclosure = Receiver(self.reader)
        connect_antennas(self, self.source, enclosure, ports or 1)
        if answers:
            self.msg_connect(enclosure, "feedback", answers, "in")


class Receiver(AntennaEndWatcher):
    """A `ListeningBlock`, under the name that its errors show."""


class ListeningBlock(AntennaBlock):
    """The whole receiver. It is one block, as the link is not known until a header has come."""

    def __init__(self, listener: FileListener, antennas: int | None) -> None:
        warm_up()
        self.deframer = Deframer(antennas) if antennas else InterleavedDeframer()
        super().__init__(antennas or 1, [], "throughput")
        self._listener = listener
        self._busy_with = 0
        self._decoder = ThreadPoolExecutor(1, "eqnet")
        self._decoding: Future = self._decoder.submit(int)
        self.heard_at: float | None = None
        """When the last frame had been dealt with. In the future while one is."""
        self.add_message_output("feedback")

    def announce(self) -> None:
        """Send an empty answer. A transmitter waits for one before it starts.

        While frames are being dealt with it names their session, which holds off that
        transmitter's timeout: the first frame of a new mode can take a long compilation.
        """
        nothing = np.empty(0, np.int64)
        answer = Feedback(nothing, nothing, nothing > 0, self._busy_with)
        self.publish("feedback", feedback_to_pmt(answer))

    def take(self, samples: np.ndarray) -> None:
        self._hand_on(self.deframer.push(samples))

    def interrupt(self) -> None:
        self._hand_on(self.deframer.flush())

    def closed(self, ended: bool) -> None:
        # GNU Radio ends a block without outputs as soon as its input ends.
        self.interrupt()
        self._decoding.result()

    def _hand_on(self, frames: list[Frame]) -> None:
        # The front end goes on to the next samples while these frames are decoded.
        if frames and not self.error:
            self._decoding.result()
            self._decoding = self._decoder.submit(self._guard, self._answer, frames)

    def _answer(self, frames: list[Frame]) -> None:
        before, heard_at = self._listener.frames, self.heard_at
        header = frames[-1].header
        self.heard_at = np.inf
        self._busy_with = header.burst.session if isinstance(header, Blocks) else 0
        for feedback in self._listener.receive(frames):
            self.publish("feedback", feedback_to_pmt(feedback))
        self._busy_with = 0
        self.heard_at = time.monotonic() if self._listener.frames > before else heard_at
