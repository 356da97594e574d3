"""`eqnet rx`: a file from a radio."""

import time
from contextlib import suppress
from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Option

from eqnet_cli import air_options, output

# After the last block, repeats are still answered until the air has been quiet for this long.
_LINGER_SECONDS = 1.0


def command(
    target: Annotated[Path, Argument(metavar="OUT", help="Where the file arrives.")],
    origin: Annotated[str, Option("--from", metavar="RADIO", help=air_options.RADIO_HELP)],
    frequency: air_options.Frequency = None,
    rate: air_options.Rate = 1e6,
    gain: air_options.Gain = None,
    port: air_options.Port = None,
    antennas: Annotated[
        int | None,
        Option(
            "--antennas",
            "--receivers",
            min=1,
            max=16,
            help="Receive antennas.  [default: 2 for UHD and Soapy, else found from the samples]",
        ),
    ] = None,
    sample_format: Annotated[
        str | None, Option("--format", help="A raw file's samples: cf32_le, ci16_le, ci8 …")
    ] = None,
    acks: Annotated[
        str | None, Option(metavar="zmq:ADDRESS", help="Offer ACKs to the transmitter here.")
    ] = None,
    detector: Annotated[
        str,
        Option(help="auto, eqnet, exact, maxlog, kbest, ep, ep-pairs, lmmse, mmse-sic or zf-sic."),
    ] = "auto",
    quantizer: Annotated[
        str, Option(help="For the HARQ buffer: auto, eqnet, max-mi, uniform or none.")
    ] = "auto",
    bits_per_llr: Annotated[float, Option(help="The quantizer's rate.")] = 3,
    detector_model: Annotated[str | None, Option(help="A model's name or folder.")] = None,
    quantizer_model: Annotated[str | None, Option(help="A model's name or folder.")] = None,
    threads: Annotated[int, Option(help="For the detector and for the decoder.")] = 2,
    wait: Annotated[
        float, Option(min=0, help="Seconds to wait for a first frame. 0: for ever.")
    ] = 60,
    timeout: Annotated[float, Option(min=0, help="Seconds to wait for each later one.")] = 10,
    json: output.JsonOption = False,
) -> None:
    """Receive a file that "eqnet tx" sends. The link is learned from the frames."""
    from gnuradio.eqnet.radios.radio import Radio

    from eqnet.link import Link
    from eqnet.modem.file_listener import FileListener
    from eqnet.modem.link_receiver import ReceiverChoices
    from eqnet.ofdm import Mode
    from eqnet_cli.flowgraphs.air import ReceiveGraph

    radio = Radio(origin, rate, frequency, gain, port)
    choices = ReceiverChoices(
        detector, quantizer, bits_per_llr, detector_model, quantizer_model, threads
    )
    listener = FileListener(target, choices)
    with suppress(ValueError):  # the choices may be meant for another mode
        listener.prepare(Mode.of(Link(1 if antennas == 1 else 2)))
    graph = ReceiveGraph(listener, radio, antennas, sample_format, acks)
    recording = getattr(graph.source, "recording", None)
    if recording and target.exists() and any(map(target.samefile, recording.files)):
        raise ValueError(f"{target} is the recording itself; give the file another name")

    began, interrupted = time.monotonic(), False
    try:
        _listen(graph, listener, bool(acks), (0, 0) if recording else (wait, timeout))
    except KeyboardInterrupt:
        interrupted = True
    finally:
        receipt = listener.close()
    summary = _summarise(graph, listener, receipt)
    summary["seconds"] = time.monotonic() - began
    if summary["problem"] and recording and recording.damage:
        summary["problem"] += f"; {recording.damage}"
    if json:
        output.print_json(summary)
    elif listener.frames:
        output.print_summary(_describe(summary))
    if interrupted and not receipt.complete:
        raise KeyboardInterrupt
    if not receipt.complete:
        kept = f"; the partial file is {receipt.path}" if receipt.path else ""
        raise RuntimeError(f"{target} was not written: {summary['problem']}{kept}")


def _listen(graph: Any, listener: Any, acks: bool, limits: tuple[float, float]) -> None:
    from eqnet_cli.flowgraphs.runner import run

    began = time.monotonic()

    def watch() -> bool:
        file, heard_at = listener.file, graph.reader.heard_at
        status = (
            f"{listener.mode}, SNR {listener.snr_db:.1f} dB" if listener.frames else "listening"
        )
        bar.update(task, total=file.length, completed=file.received, description=status)
        if acks:
            graph.reader.announce()
        quiet, limit = time.monotonic() - (heard_at or began), limits[heard_at is not None]
        if file.finished and (limit or file.received == file.length):
            return quiet > _LINGER_SECONDS or not acks
        return 0 < limit < quiet

    with output.progress_bar() as bar:
        task = bar.add_task("", total=None)
        run(graph, watch)


def _summarise(graph: Any, listener: Any, receipt: Any) -> dict[str, Any]:
    from eqnet.ofdm.frame.deframer import NEWER

    skipped = listener.skipped + graph.reader.deframer.skipped
    problem = receipt.problem or None
    if not listener.frames:
        problem = f"no frame was found in {graph.reader.samples:,} samples"
        if skipped[NEWER]:
            problem = "the frames are of a newer format; upgrade gr-eqnet"
    summary = {
        "complete": receipt.complete,
        "problem": problem,
        "output": None if receipt.path is None else str(receipt.path),
        "bytes": receipt.length,
        "missing": receipt.missing,
        "frames": listener.frames,
        "skipped": dict(skipped),
        "gaps": graph.reader.gaps,
    }
    if not listener.frames:
        return summary
    harq = listener.link.harq
    return summary | {
        "link": str(listener.mode),
        "detector": listener.link.detector.identity,
        "snr_db": listener.snr_db,
        "blocks": harq.delivered + harq.lost,
        "retransmissions": harq.retransmissions,
        "failures": harq.failures,
        "lost": harq.lost,
        "harq_quantizer": harq.store.identity,
        "harq_bits_per_llr": 8 * harq.store.row_bytes / harq.link.bits,
        "harq_peak_bytes": harq.store.peak_bytes,
    }


def _describe(summary: dict[str, Any]) -> dict[str, str]:
    outcome = "partial, kept as {output}" if summary["output"] else "nothing arrived"
    rows = {
        "File": "{output}: {bytes:,} bytes, hash checked" if summary["complete"] else outcome,
        "Link": "{link}",
        "Detector": "{detector}",
        "Frames": "{frames:,}, at {snr_db:.1f} dB SNR, with {gaps:,} gaps in the samples",
        "Blocks": "{blocks:,}",
        "Retransmissions": "{retransmissions:,}",
        "Lost": "{lost:,}",
        "HARQ memory": "{harq_peak_bytes:,} bytes at most, at {harq_bits_per_llr:.3g} bits an LLR",
    }
    return {name: text.format(**summary) for name, text in rows.items()}
