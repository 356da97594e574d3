"""A busy link's samples, to time receivers on."""

from pathlib import Path

import numpy as np

from eqnet.channels import ChannelOptions, Impairments, SampleChannel
from eqnet.channels.taps import PAUSE
from eqnet.harq import HarqTransmitter
from eqnet.link import Link
from eqnet.modem.files import FileSender
from eqnet.modem.link_receiver import LinkReceiver, ReceiverChoices
from eqnet.ofdm.frame.deframer import Deframer
from eqnet.ofdm.frame.framer import Framer
from eqnet.ofdm.frame.header import Mode

_INDOORS = ChannelOptions(name="tdl-a", delay_spread=30e-9)
_RADIOS = Impairments(carrier_offset=0.4, clock_offset_ppm=20, dc_offset_db=-25)
# Above what capacity needs. About one attempt in ten then fails, as on a well-chosen link.
_MARGIN_DB = 10


def record_traffic(folder: Path, mode: Mode, samples: int) -> list[Path]:
    """Write about this many samples of a file's transfer with HARQ: raw complex64 for each antenna.

    The frames follow each other with the shortest pause after which the channel changes.
    """
    link, framer = Link(mode.streams, mode.modulation, mode.code), Framer(gap=PAUSE + 1)
    bits_per_symbol = link.bits_per_symbol * link.code.k / link.code.n
    snr_db = 10 * np.log10(2**bits_per_symbol - 1) + _MARGIN_DB
    channel = SampleChannel(_INDOORS, mode.streams, mode.streams, snr_db, _RADIOS)
    deframer, receiver = Deframer(mode.streams), LinkReceiver(mode, ReceiverChoices())
    sender = HarqTransmitter(link, 16 * framer.blocks_per_frame(mode), max_attempts=16, session=0)
    content = folder / "content"
    content.write_bytes(
        np.random.default_rng(0).bytes(samples // 2 // link.uses * link.payload_bytes)
    )
    file = FileSender(content)
    while data := file.read(1 << 20):
        sender.write(data)
    sender.close()

    paths = [folder / f"antenna{number}.cf32" for number in range(mode.streams)]
    while not sender.idle:
        if due := sender.next_burst():
            symbols = link.constellation.map(due[1]).reshape(-1, mode.streams)
            heard = channel(np.concatenate(framer.blocks(mode, due[0], symbols)))
        else:  # the last frame is still inside the filters
            heard = np.concatenate([channel.flush(), channel.flush(), channel.flush()])
        for path, stream in zip(paths, heard.T, strict=True):
            with path.open("ab") as output:
                output.write(stream.tobytes())
        if frames := deframer.push(heard):
            sender.receive(receiver.receive(frames)[0])
        elif not due:
            sender.time_out()
    return paths
