"""The flowgraph of `eqnet link`."""

from dataclasses import dataclass
from pathlib import Path

from gnuradio import eqnet, gr

from eqnet.channels import ChannelOptions
from eqnet.link import Link

# About this many coded bits are in flight, which makes the blocks' calls large.
_BITS_IN_FLIGHT = 1 << 22


@dataclass(frozen=True)
class LinkSettings:
    """What `eqnet link` lets its user choose."""

    streams: int
    receivers: int
    modulation: str
    code: str
    detector: str
    quantizer: str
    bits_per_llr: float
    detector_model: str | None
    quantizer_model: str | None
    channel: ChannelOptions
    snr_db: float
    seed: int
    max_attempts: int
    buffer_bytes: int
    threads: int


class FileLink(gr.top_block):
    """A file through HARQ, a simulated MIMO channel and a detector."""

    def __init__(self, source: Path, target: Path, settings: LinkSettings) -> None:
        super().__init__("eqnet link")
        streams, receivers, modulation = settings.streams, settings.receivers, settings.modulation
        self.sender = eqnet.file_sender(source)
        self.receiver = eqnet.file_receiver(target, length=self.sender.file.length, quiet=True)
        link = Link(streams, modulation, settings.code)
        channel = eqnet.mimo_channel(
            streams, receivers, settings.snr_db, settings.channel, settings.seed
        )
        detector = eqnet.mimo_detector(
            streams,
            receivers,
            modulation,
            settings.detector,
            channel.noise_var,
            settings.detector_model,
            threads=settings.threads,
        )
        self.transmitter = eqnet.harq_transmitter(
            streams,
            modulation,
            settings.code,
            processes=max(16, _BITS_IN_FLIGHT // link.bits),
            max_attempts=settings.max_attempts,
            timeout=float("inf"),  # no answer is ever lost here, however slow the receiver
            session=settings.seed % 2**32,
        )
        self.buffer = eqnet.harq_buffer(
            streams,
            modulation,
            settings.code,
            settings.quantizer,
            settings.bits_per_llr,
            settings.quantizer_model,
            limit_bytes=settings.buffer_bytes,
            threads=settings.threads,
        )
        mapper = eqnet.mimo_mapper(streams, modulation)
        self.connect(self.sender, self.transmitter, mapper, channel, detector)
        self.connect((channel, 1), (detector, 1))
        self.connect(detector, self.buffer, self.receiver)
        self.msg_connect(self.buffer, "feedback", self.transmitter, "feedback")
