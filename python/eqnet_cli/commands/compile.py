"""`eqnet compile`: make the receiver's machine code now, so that no frame waits for it later."""

import time
from collections.abc import Iterator
from typing import TYPE_CHECKING, Annotated

from typer import Option

from eqnet_cli import output

if TYPE_CHECKING:
    from eqnet.link import Link

_CODE = "wifi-648-1/2"
USUAL_LINKS = (
    (2, "64qam", _CODE),
    (2, "qpsk", _CODE),
    (2, "16qam", _CODE),
    (2, "256qam", _CODE),
    (1, "qpsk", _CODE),
    (1, "16qam", _CODE),
    (1, "64qam", _CODE),
    (1, "256qam", _CODE),
    (2, "16qam", "nr"),  # the code of --modulation auto
)

_STEPS = 5  # of `_rehearse`
_FIRST_WEIGHT = 100  # links share nearly all their kernels, so the first takes nearly all the time
_SNR_DB = 40  # even 1024-QAM gets through
_SYMBOLS = 64  # the later half of such a frame lies well after its header and training


def command(
    streams: Annotated[
        int | None, Option(help="Compile one link, of this many streams.  [default: 2]")
    ] = None,
    modulation: Annotated[str | None, Option(help="Its modulation.  [default: 64qam]")] = None,
    code: Annotated[str | None, Option(help=f"Its code.  [default: {_CODE}]")] = None,
    json: output.JsonOption = False,
) -> None:
    """Compile the usual links, or one link, ahead of their first use. The result is kept."""
    from eqnet.link import Link
    from eqnet.ofdm import Mode

    wanted: tuple[tuple[int, str, str], ...] = USUAL_LINKS
    if (streams, modulation, code) != (None, None, None):
        wanted = ((2 if streams is None else streams, modulation or "64qam", code or _CODE),)
    seconds: dict[str, float] = {}
    with output.progress_bar() as bar:
        task = bar.add_task("", total=_STEPS * (_FIRST_WEIGHT + len(wanted) - 1))
        for fields in wanted:
            began, link = time.monotonic(), Link(*fields)
            name, done = str(Mode.of(link)), 0
            for step in _rehearse(link):
                bar.update(task, advance=done, description=f"{name}: {step}")
                done = 1 if seconds else _FIRST_WEIGHT
            seconds[name] = time.monotonic() - began
            bar.advance(task, done)
    if json:
        output.print_json({"seconds": seconds})
    else:
        output.print_summary({name: f"ready in {spent:.1f} s" for name, spent in seconds.items()})


def _rehearse(link: "Link") -> Iterator[str]:
    """Send a frame with a ruined half, and then its repeat, so that every stage gets to run.

    It yields the name of each step as that begins.
    """
    import numpy as np

    from eqnet.channels import SampleChannel
    from eqnet.modem import Receiver, Transmitter, TransmitterOptions
    from eqnet.ofdm import Framer, Mode

    yield "transmitter"
    transmitter = Transmitter(link, TransmitterOptions(max_attempts=2, symbols=_SYMBOLS, session=1))
    blocks = Framer(_SYMBOLS).blocks_per_frame(Mode.of(link))
    transmitter.write(bytes(blocks * link.payload_bytes))
    transmitter.close()
    frames = []
    while not transmitter.idle:
        frames += transmitter.next_frames()
    ruined = frames[0][len(frames[0]) // 2 :]
    ruined += np.random.default_rng(0).permutation(ruined)
    channel = SampleChannel("tdl-a", link.streams, link.streams, _SNR_DB)
    yield "front end"
    receiver = Receiver(link.streams)
    yield "decoder"
    link.warm_up()
    yield "detector"
    receiver.prepare(link)
    yield "tracking"
    for frame in frames:
        receiver.push(channel(frame))
    receiver.finish()
    if not receiver.frames:
        raise RuntimeError(
            f"the receiver found no frame of its own transmitter: {receiver.skipped}"
        )
