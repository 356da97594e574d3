"""A busy link's samples, to time receivers on."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np

from eqnet.channels import ChannelOptions, Impairments, SampleChannel
from eqnet.channels.taps import PAUSE
from eqnet.link import Link
from eqnet.modem import Receiver, Transmitter, TransmitterOptions
from eqnet.modem.containers import FileSender
from eqnet.ofdm.frame.header import CARRIERS
from eqnet.ofdm.numerology import SYMBOL
from eqnet.support.arrays import Complex

_INDOORS = ChannelOptions(name="tdl-a", delay_spread=30e-9)
_RADIOS = Impairments(carrier_offset=0.4, clock_offset_ppm=20, dc_offset_db=-25)
# Above what capacity needs. Some attempts then fail, as on a well-chosen link.
_MARGIN_DB = 10
_FRAMES_IN_FLIGHT = 16


def record_traffic(folder: Path, link: Link, samples: int) -> list[Path]:
    """Write about so many samples of a transfer with HARQ, as raw complex64 for each antenna."""
    content = folder / "content"
    blocks = samples * CARRIERS // SYMBOL * 3 // 4 // link.uses  # the rest is headers and repeats
    content.write_bytes(np.random.default_rng(0).bytes(blocks * link.payload_bytes))
    paths = [folder / f"antenna{number}.cf32" for number in range(link.streams)]
    for heard in _transfer(FileSender(content), link):
        for path, stream in zip(paths, heard.T, strict=True):
            with path.open("ab") as output:
                output.write(stream.tobytes())
    return paths


def _transfer(file: FileSender, link: Link) -> Iterator[Complex]:
    """The frames follow each other with the shortest pause after which the channel changes."""
    bits_per_symbol = link.bits_per_symbol * link.code.k / link.code.n
    snr_db = 10 * np.log10(2**bits_per_symbol - 1) + _MARGIN_DB
    channel = SampleChannel(_INDOORS, link.streams, link.streams, snr_db, _RADIOS)
    processes = _FRAMES_IN_FLIGHT * max(1, TransmitterOptions.symbols * CARRIERS // link.uses)
    options = TransmitterOptions(True, 16, processes, session=0, gap=PAUSE + 1)
    transmitter, receiver = Transmitter(link, options), Receiver(link.streams)
    while data := file.read(1 << 20):
        transmitter.write(data)
    transmitter.close()
    while not transmitter.idle:
        if frames := transmitter.next_frames():
            heard = channel(np.concatenate(frames))
        else:  # the last frame is still inside the filters
            heard = np.concatenate([channel.flush(), channel.flush(), channel.flush()])
        yield heard
        answers = [arrival.feedback for arrival in receiver.push(heard) if arrival.feedback]
        for answer in answers:
            transmitter.hear(answer)
        if not (frames or answers):
            transmitter.time_out()
