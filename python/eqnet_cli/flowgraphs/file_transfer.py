"""The flowgraphs of `eqnet link`: a file through a simulated link, with HARQ."""

from dataclasses import dataclass
from typing import Any

from gnuradio import eqnet, gr

from eqnet.channels import ChannelOptions, Impairments
from eqnet.link import Link
from eqnet_cli.ends import End
from eqnet_cli.flowgraphs.air import Simulation, connect_antennas, make_transmitter

# About this many coded bits are in flight, which makes the blocks' calls large.
_BITS_IN_FLIGHT = 1 << 22


@dataclass(frozen=True)
class LinkSettings:
    """What `eqnet link` lets its user choose. `receiving` goes to the receiver's block."""

    streams: int
    receivers: int
    modulation: str
    code: str
    channel: ChannelOptions
    snr_db: float
    seed: int
    max_attempts: int
    receiving: dict[str, Any]

    @property
    def harq(self) -> dict[str, Any]:
        return {"max_attempts": self.max_attempts, "session": self.seed % 2**32}


class _Transfer(gr.top_block):
    def __init__(self, source: End, target: End, transmitter: Any, receiver: Any) -> None:
        super().__init__("eqnet link")
        self.transmitter, self.receiver = transmitter, receiver
        self.sender = eqnet.file_sender(source, filler=transmitter.harq.link.payload_bytes)
        length = None if self.sender.file.piped else self.sender.file.length
        self.writer = eqnet.file_receiver(target, length=length, quiet=True)
        self.connect(self.sender, transmitter)
        self.connect(receiver, self.writer)
        self.msg_connect(receiver, "feedback", transmitter, "feedback")


class FileLink(_Transfer):
    """Channel uses cross a MIMO channel, and the receiver is told its matrix."""

    def __init__(self, source: End, target: End, settings: LinkSettings) -> None:
        link = Link(settings.streams, settings.modulation, settings.code)
        channel = eqnet.mimo_channel(
            link.streams, settings.receivers, settings.snr_db, settings.channel, settings.seed
        )
        transmitter = eqnet.harq_transmitter(
            link=link,
            processes=max(16, _BITS_IN_FLIGHT // link.bits),
            timeout=float("inf"),  # no answer is ever lost here, however slow the receiver
            **settings.harq,
        )
        receiver = eqnet.mimo_receiver(
            link, settings.receivers, channel.noise_var, **settings.receiving
        )
        super().__init__(source, target, transmitter, receiver)
        self.connect(transmitter, eqnet.mimo_mapper(link=link), channel, receiver)
        self.connect((channel, 1), (receiver, 1))


class OfdmFileLink(_Transfer):
    """Samples cross a channel, from the transmitter of `eqnet tx` to the receiver of `eqnet rx`."""

    def __init__(
        self, source: End, target: End, settings: LinkSettings, impairments: Impairments
    ) -> None:
        link, receivers = (settings.streams, settings.modulation, settings.code), settings.receivers
        # When a frame is missed, no answer comes.
        transmitter = make_transmitter(*link, feedback=True, timeout=3, **settings.harq)
        receiver = eqnet.ofdm_receiver(link[0], receivers, *link[1:], **settings.receiving)
        super().__init__(source, target, transmitter, receiver)
        air = Simulation(settings.channel, impairments, receivers, settings.snr_db, settings.seed)
        connect_antennas(self, air.after(self, transmitter, link[0]), receiver, receivers)
