"""The flowgraph of `eqnet link --ofdm`."""

from pathlib import Path

from gnuradio import eqnet, gr

from eqnet.channels import Impairments
from eqnet.link import Link
from eqnet.ofdm import Mode
from eqnet_cli.flowgraphs.air import Simulation, connect_antennas, processes_for
from eqnet_cli.flowgraphs.file_transfer import LinkSettings


class OfdmFileLink(gr.top_block):
    """A file through the OFDM transmitter, a channel of samples and the whole receiver."""

    def __init__(
        self, source: Path, target: Path, settings: LinkSettings, impairments: Impairments
    ) -> None:
        super().__init__("eqnet link")
        mode = Mode.of(Link(settings.streams, settings.modulation, settings.code))
        self.sender = eqnet.file_sender(source)
        self.receiver = eqnet.file_receiver(target, length=self.sender.file.length, quiet=True)
        self.transmitter = eqnet.ofdm_transmitter(
            mode.streams,
            mode.modulation,
            mode.code,
            feedback=True,
            max_attempts=settings.max_attempts,
            processes=processes_for(mode),
            timeout=3,  # when a frame is missed, no answer comes
            session=settings.seed % 2**32,
        )
        self.buffer = eqnet.ofdm_receiver(
            mode.streams,
            settings.receivers,
            mode.modulation,
            mode.code,
            settings.detector,
            settings.quantizer,
            settings.bits_per_llr,
            detector_model=settings.detector_model,
            quantizer_model=settings.quantizer_model,
            limit_bytes=settings.buffer_bytes,
            threads=settings.threads,
        )
        air = Simulation(
            settings.channel, impairments, settings.receivers, settings.snr_db, settings.seed
        )
        self.connect(self.sender, self.transmitter)
        channel = air.after(self, self.transmitter, mode.streams)
        connect_antennas(self, channel, self.buffer, settings.receivers)
        self.connect(self.buffer, self.receiver)
        self.msg_connect(self.buffer, "feedback", self.transmitter, "feedback")
