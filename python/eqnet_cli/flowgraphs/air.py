"""The flowgraphs of `eqnet tx` and `eqnet rx`."""

from collections.abc import Sequence
from dataclasses import astuple, dataclass
from typing import Any

from gnuradio import eqnet, gr
from gnuradio.eqnet.radios import HARDWARE, RadioSettings, ack_sink, ack_source

from eqnet.channels import ChannelOptions, Impairments
from eqnet.harq.messages import MAX_PROCESSES
from eqnet.link import Link
from eqnet.modem import RateControl
from eqnet.modem.options import is_auto
from eqnet.ofdm import Mode
from eqnet.ofdm.frame.header import CARRIERS
from eqnet.ofdm.numerology import SYMBOL
from eqnet_cli.ends import End

_SAMPLES_IN_FLIGHT = (1 << 18) * SYMBOL / CARRIERS  # four bursts of about ten frames
_ANSWER_SECONDS = 2.0  # for the receiver to decode a burst and answer, on a busy computer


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
        channel = eqnet.ofdm_channel(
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


def make_transmitter(
    streams: int, modulation: str, code: str, samples_in_flight: float = 0, **options: Any
) -> Any:
    """An `ofdm_transmitter` with enough HARQ processes to fill so many samples, or ten frames."""
    samples = max(samples_in_flight, _SAMPLES_IN_FLIGHT)
    if is_auto(modulation):
        processes = RateControl.processes_for(samples)
    else:
        uses = Mode.of(Link(streams, modulation, code)).uses
        processes = max(round(samples * CARRIERS / SYMBOL) // uses, 16)
    processes = min(processes, MAX_PROCESSES)
    return eqnet.ofdm_transmitter(streams, modulation, code, processes=processes, **options)


class TransmitGraph(gr.top_block):
    """A file to a radio. `acks` is the address that the receiver's answers come from.

    link: streams, modulation and code. `options` go to `ofdm_transmitter`.
    """

    def __init__(
        self,
        source: End,
        radio: RadioSettings,
        link: tuple[int, str, str],
        acks: str | None,
        loop: bool,
        simulation: Simulation | None,
        **options: Any,
    ) -> None:
        super().__init__("eqnet tx")
        streams = link[0]
        antennas = simulation.receivers if simulation else streams
        name, *settings = astuple(radio)
        # A radio's delay sizes the transmitter. A recording comes last, so a mistake leaves none.
        sink = eqnet.radio_sink(name, antennas, *settings) if radio.kind in HARDWARE else None
        delay = sink.delay if sink else 0.0
        air_seconds = _SAMPLES_IN_FLIGHT / radio.sample_rate if sink else 0.0
        self.transmitter = make_transmitter(
            *link,
            samples_in_flight=2 * delay * radio.sample_rate if acks else 0,
            feedback=bool(acks),
            timeout=_ANSWER_SECONDS + air_seconds + 3 * delay,
            **options,
        )
        block_bytes = self.transmitter.harq.link.payload_bytes
        self.sender = eqnet.file_sender(source, loop=loop, filler=block_bytes)
        self.connect(self.sender, self.transmitter)
        if acks:
            self.msg_connect(ack_source(acks), "out", self.transmitter, "feedback")
        last = simulation.after(self, self.transmitter, streams) if simulation else self.transmitter
        self.sink = sink or eqnet.radio_sink(name, antennas, *settings)
        connect_antennas(self, last, self.sink, antennas)


class ReceiveGraph(gr.top_block):
    """A `radio_source` to a file. `acks` is the address at which the answers are offered.

    `options` go to `ofdm_receiver`.
    """

    def __init__(self, source: Any, target: End, acks: str | None = None, **options: Any) -> None:
        super().__init__("eqnet rx")
        self.source = source
        self.writer = eqnet.file_receiver(target, quiet=True)
        expected = None if source.recording else 2  # a recording can wait for its link to load
        self.receiver = eqnet.ofdm_receiver(expected, source.antennas, refill=True, **options)
        connect_antennas(self, source, self.receiver, source.antennas or 1)
        self.connect(self.receiver, self.writer)
        if acks:
            self.msg_connect(self.receiver, "feedback", ack_sink(acks), "in")


def open_source(origins: Sequence[str], antennas: int | None = None, **options: Any) -> Any:
    """The `radio_source` of every --from: a radio, or the files of one antenna after another."""
    return eqnet.radio_source(origins[0], antennas, other_paths=origins[1:], quiet=True, **options)
