"""`eqnet tx`: a file to a radio."""

import time
from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Option

from eqnet_cli import air_options, output

_RADIO_DRAIN_SECONDS = 1.0


def command(
    source: Annotated[Path, Argument(metavar="IN", help="The file to send.")],
    to: Annotated[str, Option(metavar="RADIO", help=air_options.RADIO_HELP)],
    frequency: air_options.Frequency = None,
    rate: air_options.Rate = 1e6,
    gain: air_options.Gain = None,
    port: air_options.Port = None,
    streams: Annotated[int, Option(help="Transmit antennas, 1 to 4.")] = 2,
    modulation: Annotated[str, Option(help="qpsk, 16qam, 64qam, 256qam or 1024qam.")] = "64qam",
    code: Annotated[
        str, Option(help="wifi-N-RATE, dvbs2-N-RATE, nr, nr-K-N, polar or polar-K-N.")
    ] = "wifi-648-1/2",
    symbols: Annotated[int, Option(help="Data symbols in a frame, at most.")] = 128,
    repeat: Annotated[
        int, Option(min=1, max=16, help="Without --acks: how often each block is sent.")
    ] = 1,
    acks: Annotated[
        str | None, Option(metavar="zmq:ADDRESS", help="Where the receiver offers its ACKs.")
    ] = None,
    max_attempts: Annotated[
        int, Option(min=1, max=16, help="With --acks: transmissions of a block before it is lost.")
    ] = 8,
    wait: Annotated[
        float, Option(min=0, help="Give up after this many seconds without progress. 0: never.")
    ] = 60,
    snr: Annotated[
        float | None, Option(help="For ZeroMQ and SigMF: simulate a channel of this SNR in dB.")
    ] = None,
    channel: Annotated[
        str | None, Option(help="With --snr: a channel's name or file.  [default: tdl-a]")
    ] = None,
    delay_spread: Annotated[float | None, Option(help="Of TDL and CDL, in seconds.")] = None,
    doppler: Annotated[float | None, Option(help="Of ETU, TDL and CDL, in Hz.")] = None,
    axes: Annotated[str | None, Option(help="A channel file's axes, in order.")] = None,
    variable: Annotated[str | None, Option(help="The array to read from a channel file.")] = None,
    impairments: air_options.ImpairmentsOption = None,
    receivers: Annotated[
        int | None, Option(help="With --snr: receive antennas.  [default: streams]")
    ] = None,
    seed: Annotated[int, Option(min=0, help="With --snr: the channel's seed.")] = 0,
    json: output.JsonOption = False,
) -> None:
    """Send a file over the air, as MIMO-OFDM. Transmit only where you may."""
    from gnuradio.eqnet.radios.radio import HARDWARE, Radio

    from eqnet.channels.factory import channel_options
    from eqnet.link import Link
    from eqnet.ofdm import Mode
    from eqnet_cli.flowgraphs.air import Simulation, TransmitGraph

    radio = Radio(to, rate, frequency, gain, port)
    mode = Mode.of(Link(streams, modulation, code))
    if acks and (repeat > 1 or radio.kind == "file"):
        raise ValueError("--acks needs a live receiver, and takes the place of --repeat")
    if radio.kind == "file" and _is_part_of(source, Path(to)):
        raise ValueError(f"{to} would overwrite the file to send; give it another name")
    fading = {"delay_spread": delay_spread, "doppler": doppler, "axes": axes, "variable": variable}
    fading = {key: value for key, value in fading.items() if value is not None}
    simulation = None
    if snr is not None:
        if radio.kind in HARDWARE:
            raise ValueError("--snr simulates a channel, so it is for ZeroMQ and SigMF alone")
        faults = air_options.read_impairments(impairments, sample_rate=rate)
        options = channel_options(channel or "tdl-a", **fading)
        simulation = Simulation(
            options, faults, streams if receivers is None else receivers, snr, seed
        )
    elif channel or impairments or receivers or fading:
        raise ValueError("a simulated channel needs --snr")

    attempts = max_attempts if acks else repeat
    graph = TransmitGraph(source, radio, mode, attempts, acks, symbols, simulation)
    if acks:
        _await_receiver(acks, wait)
    summary = _send(graph, bool(acks), wait) | {"link": str(mode)}
    if radio.kind in HARDWARE and not acks:
        time.sleep(_RADIO_DRAIN_SECONDS)
    if json:
        output.print_json(summary)
    else:
        rows = {
            "Link": "{link}",
            "Sent": "{bytes:,} bytes, in {blocks:,} blocks and {frames:,} frames",
            "Retransmissions": "{retransmissions:,}",
            "Acknowledged": "{acknowledged:,}, and {lost:,} lost" if acks else "not asked for",
        }
        output.print_summary({name: text.format(**summary) for name, text in rows.items()})
    if summary["problem"]:
        raise RuntimeError(f"{source} did not get through: {summary['problem']}")


def _is_part_of(source: Path, recording: Path) -> bool:
    parts = (recording, recording.parent / f"{recording.stem}.sigmf-data")
    return any(part.exists() and part.samefile(source) for part in parts)


def _await_receiver(address: str, wait: float) -> None:
    """Attempts are few, so none is spent before somebody listens."""
    from gnuradio import blocks, gr
    from gnuradio.eqnet.radios.radio import feedback_block

    from eqnet_cli.flowgraphs.runner import run

    graph, inbox, began = gr.top_block(), blocks.message_debug(), time.monotonic()
    graph.msg_connect(feedback_block("sub_msg_source", address), "out", inbox, "store")
    run(graph, lambda: inbox.num_messages() > 0 or 0 < wait < time.monotonic() - began)
    if not inbox.num_messages():
        raise RuntimeError(
            f'no receiver answered in {wait:g} s; run "eqnet rx" with --acks {address}'
        )


def _send(graph: Any, acks: bool, wait: float) -> dict[str, Any]:
    from eqnet_cli.flowgraphs.runner import run
    from eqnet_cli.transfer import HOPELESS_BLOCKS

    harq, file = graph.transmitter.harq, graph.sender.file
    blocks = -(-file.total // harq.link.payload_bytes)
    began = moved_at = time.monotonic()
    progress, lost_before, problem = 0, 0, None

    def watch() -> bool:
        nonlocal moved_at, progress, lost_before, problem
        done = harq.acknowledged + harq.lost if acks else harq.blocks
        bar.update(task, completed=done, description=f"{harq.retransmissions:,} retransmissions")
        if (now := harq.acknowledged if acks else graph.samples_sent()) != progress:
            progress, moved_at, lost_before = now, time.monotonic(), harq.lost
        if harq.lost - lost_before >= HOPELESS_BLOCKS or 0 < wait < time.monotonic() - moved_at:
            problem = "nothing was acknowledged" if acks else "nobody took the samples"
        return bool(problem) or (acks and done == blocks)

    with output.progress_bar() as bar:
        task = bar.add_task("", total=blocks)
        run(graph, watch)
    lost = blocks - harq.acknowledged if acks else None
    return {
        "problem": problem or (f"{lost:,} of {blocks:,} blocks were lost" if lost else None),
        "bytes": file.length,
        "blocks": blocks,
        "frames": graph.transmitter.framer.frames,
        "retransmissions": harq.retransmissions,
        "acknowledged": harq.acknowledged if acks else None,
        "lost": lost,
        "seconds": time.monotonic() - began,
    }
