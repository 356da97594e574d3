"""`eqnet wifi`: the Wi-Fi frames in a recording."""

from collections import Counter
from collections.abc import Iterator
from contextlib import ExitStack
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from eqnet_cli import output

if TYPE_CHECKING:
    from eqnet.recordings import Recording
    from eqnet.wifi import WifiFrame, WifiReceiver


def command(
    recording: Annotated[Path, typer.Argument(help="SigMF metadata or archive, or a raw file.")],
    pcap: Annotated[Path | None, typer.Option(help="Write the frames here, for Wireshark.")] = None,
    sample_format: Annotated[
        str | None, typer.Option("--format", help="A raw file's samples: ci16_le, cf32_le, ci8 …")
    ] = None,
    rate: Annotated[
        float | None, typer.Option(help="Samples a second, if not the recording's own or 20e6.")
    ] = None,
    antennas: Annotated[int, typer.Option(help="Channels interleaved in a raw file.")] = 1,
    demapper: Annotated[str, typer.Option(help="llrnet, exact or maxlog.")] = "llrnet",
    keep_bad: Annotated[
        bool, typer.Option("--keep-bad", help="Also write frames that fail their FCS, marked so.")
    ] = False,
    as_json: output.JsonOption = False,
) -> None:
    """Decode the 802.11a and single-stream 802.11n frames in a recording."""
    from eqnet.recordings import Recording
    from eqnet.wifi import PcapWriter, WifiReceiver
    from eqnet.wifi.receiver import CUT_OFF

    rates: Counter[float] = Counter()
    bad = 0
    with ExitStack() as stack:
        source = stack.enter_context(Recording(recording, sample_format, antennas))
        receiver = WifiReceiver(source.channels, demapper, rate or source.sample_rate or 20e6)
        writer = None
        if pcap:
            if any(pcap.exists() and pcap.samefile(path) for path in source.files):
                raise ValueError(f"{pcap}: is the recording itself; give --pcap another name")
            writer = PcapWriter(stack.enter_context(pcap.open("wb")), source.start_time or 0)
        for frame in _frames(source, receiver):
            bad += not frame.fcs_ok
            rates[round(frame.mode.mbps, 1)] += frame.fcs_ok
            if writer and (frame.fcs_ok or keep_bad):
                writer.write(frame)

    good, rates = rates.total(), +rates
    problem = source.damage
    if not problem and receiver.skipped[CUT_OFF]:
        problem = f"{recording} is cut off in the middle of a frame"
    if as_json:
        output.print_json(
            {
                "frames": good + bad,
                "fcs_ok": good,
                "fcs_failed": bad,
                "mbps": {f"{mbps:g}": count for mbps, count in sorted(rates.items())},
                "skipped": dict(receiver.skipped),
                "partial": bool(problem),
            }
        )
    else:
        rows = {
            "Frames": f"{good + bad}, of which {good} pass their FCS",
            "Rates": ", ".join(f"{n} at {mbps:g} Mbit/s" for mbps, n in sorted(rates.items())),
            "Skipped": ", ".join(f"{count} ({why})" for why, count in receiver.skipped.items()),
        }
        output.print_summary({name: text for name, text in rows.items() if text})
    if not good:
        raise RuntimeError(
            f"no good frame in {recording}; check --format and --rate, and that the radio was "
            "tuned to the centre of a 20 MHz channel"
        )
    if problem:
        raise RuntimeError(f"{problem}, so the result is partial")


def _frames(source: "Recording", receiver: "WifiReceiver") -> Iterator["WifiFrame"]:
    with output.progress_bar() as progress:
        task = progress.add_task("", total=source.size)
        for samples, gap in source:
            if gap:
                yield from receiver.flush()
            yield from receiver.push(samples)
            progress.update(task, completed=source.bytes_read)
        yield from receiver.flush()
