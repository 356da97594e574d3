"""`eqnet wifi`: the Wi-Fi frames in a recording."""

from collections import Counter
from collections.abc import Generator
from contextlib import ExitStack, closing
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Option

from eqnet.support.machine import cores
from eqnet_cli import output

if TYPE_CHECKING:
    from eqnet.recordings import Recording
    from eqnet.support.arrays import Complex
    from eqnet.wifi import WifiReceiver

_MOST_WORKERS = 8  # by default: one process reads the recording for them all


def command(
    recording: Annotated[
        list[Path], Argument(help="SigMF, WAV or raw. Several files are one antenna after another.")
    ],
    pcap: Annotated[Path | None, Option(help="Write the frames here, for Wireshark.")] = None,
    sample_format: Annotated[
        str | None, Option("--format", help="A raw file's samples: ci16_le, cf32_le, ci8 …")
    ] = None,
    rate: Annotated[
        float | None,
        Option(help="The recording's samples a second, if not its own or the bandwidth."),
    ] = None,
    antennas: Annotated[int, Option(help="Channels interleaved in a raw file.")] = 1,
    demapper: Annotated[str, Option(help="For one stream: llrnet, exact or maxlog.")] = "llrnet",
    keep_bad: Annotated[
        bool, Option("--keep-bad", help="Also write frames that fail their FCS, marked so.")
    ] = False,
    as_json: output.JsonOption = False,
    detector: Annotated[
        str, Option(help="For several streams: auto, exact, kbest, ep-pairs, lmmse …")
    ] = "auto",
    bandwidth: Annotated[
        float | None,
        Option(help="20e6, 10e6 for 802.11p, or 5e6. By default the widest that the rate holds."),
    ] = None,
    offset: Annotated[
        float | None, Option(help="How many Hz the channel lies above the recording's centre.")
    ] = None,
    frequency: Annotated[
        float | None,
        Option("--freq", "--frequency", help="The channel's centre in Hz, in place of --offset."),
    ] = None,
    workers: Annotated[
        int, Option(min=0, help="Processes that share a long recording. 0: one for each core.")
    ] = 0,
) -> None:
    """Decode the 802.11a, g, p and n frames in a recording."""
    from eqnet.recordings import Recording
    from eqnet.support.writing import refuse_overwrite, replacing
    from eqnet.wifi import PcapWriter, WifiReceiver
    from eqnet.wifi.bandwidths import choose_bandwidth
    from eqnet.wifi.skipping import CUT_OFF

    good: Counter[float] = Counter()
    bad, interrupt = 0, None
    with ExitStack() as stack:
        source = stack.enter_context(
            Recording(
                recording,
                sample_format,
                antennas,
                offset=offset,
                link_frequency=frequency,
                sample_rate=rate,
            )
        )
        if frequency and offset is None and not source.frequency:
            raise ValueError(f"{source.path}: does not say where it was tuned; give --offset")
        bandwidth = choose_bandwidth(bandwidth, source.sample_rate)
        source.set_link_rate(bandwidth)
        receiver = WifiReceiver(source.channels, demapper, detector=detector, bandwidth=bandwidth)
        workers, writer = workers or min(cores(), _MOST_WORKERS), None
        if pcap:
            refuse_overwrite(pcap, source.files)
            writer = PcapWriter(stack.enter_context(replacing(pcap)))
        try:
            for frame in receiver.read(stack.enter_context(closing(_shown(source))), workers):
                if frame.fcs_ok:
                    good[frame.mode.mbps] += 1
                bad += not frame.fcs_ok
                if writer and (frame.fcs_ok or keep_bad):
                    writer.write(frame, source.time_at(frame.position))
        except KeyboardInterrupt as error:  # the frames so far are kept
            interrupt = error

    problem = source.damage
    if not problem and receiver.skipped[CUT_OFF]:
        problem = f"{source.path} is cut off in the middle of a frame"
    _report(good, bad, receiver.skipped, bool(problem or interrupt), as_json)
    if interrupt:
        raise interrupt
    if not good:
        raise RuntimeError(f"no good frame in {source.path}: {_why_none(source, receiver, bad)}")
    if problem:
        raise RuntimeError(f"{problem}, so the result is partial")


def _shown(source: "Recording") -> Generator[tuple["Complex", bool], None, None]:
    with output.progress_bar() as progress:
        task = progress.add_task("", total=source.size)
        for chunk in source:
            yield chunk
            progress.update(task, completed=source.bytes_read)


def _report(
    good: Counter[float], bad: int, skipped: Counter[str], partial: bool, as_json: bool
) -> None:
    rates: Counter[str] = Counter()
    for mbps, count in sorted(good.items()):
        rates[f"{round(mbps, 2 if mbps < 3 else 1):g}"] += count
    if as_json:
        counts = {"frames": good.total() + bad, "fcs_ok": good.total(), "fcs_failed": bad}
        output.print_json(counts | {"mbps": rates, "skipped": skipped, "partial": partial})
        return
    rows = {
        "Frames": f"{good.total() + bad}, of which {good.total()} pass their FCS",
        "Rates": ", ".join(f"{count} at {mbps} Mbit/s" for mbps, count in rates.items()),
        "Skipped": ", ".join(f"{count} ({why})" for why, count in skipped.items()),
    }
    output.print_summary({name: text for name, text in rows.items() if text})


def _why_none(source: "Recording", receiver: "WifiReceiver", bad: int) -> str:
    from eqnet.wifi.skipping import explain

    reasons = explain(receiver.skipped)
    if bad:
        reasons.append(
            f"{bad} failed their FCS, as frames do that are too weak, clipped, or of 802.11ax"
        )
    if reasons:
        return "; ".join(reasons)
    return (
        f"none was found. {source.assumptions()}; if that is wrong, give --format, --antennas, "
        "--rate, --offset, or --bandwidth 10e6 for 802.11p"
    )
