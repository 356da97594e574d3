"""Watch the flowgraph of `eqnet rx`, decide when to end it, and sum it up."""

import math
import time
from collections import deque
from typing import Any

from eqnet.modem.sessions import TOO_MANY_STREAMS
from eqnet.modem.wording import signal_rows
from eqnet.ofdm.frame.deframer import NEWER
from eqnet.recordings import Recording
from eqnet_cli import output
from eqnet_cli.flowgraphs.air import ReceiveGraph
from eqnet_cli.flowgraphs.runner import run

# After the last block, repeats are still answered until the air has been quiet for this long.
_LINGER_SECONDS = 1.0


class Listener:
    """wait, timeout: the seconds before the first frame and each later one. 0 is for ever."""

    def __init__(self, graph: ReceiveGraph, acks: bool, wait: float, timeout: float) -> None:
        self._graph, self._acks = graph, acks
        self._live = graph.source.recording is None
        self._limits = (wait, timeout) if self._live else (0, 0)
        self._frames, self._quiet, self._looked = 0, 0.0, time.monotonic()

    def listen(self) -> None:
        receiver, writer = self._graph.receiver, self._graph.writer

        def watch() -> bool:
            status = f"{receiver.mode}, SNR {receiver.snr_db:.1f} dB" if receiver.frames else ""
            file = writer.file
            bar.update(
                task, total=file.length, completed=file.received, description=status or "listening"
            )
            if self._acks:
                receiver.announce()
            return self._is_over(self._quiet_seconds())

        def wind_down() -> bool:
            receiver.end()
            return writer.file.whole or writer.ended or not receiver.frames

        with output.progress_bar() as bar:
            task = bar.add_task("", total=None)
            run(self._graph, watch, wind_down)

    def _quiet_seconds(self) -> float:
        """Since the last frame, without the time in which the receiver could not listen."""
        receiver, now = self._graph.receiver, time.monotonic()
        if receiver.frames != self._frames:
            self._frames, self._quiet = receiver.frames, 0.0
        elif not (receiver.occupied or self._graph.writer.file.writing):
            self._quiet += now - self._looked
        self._looked = now
        return self._quiet

    def _is_over(self, quiet: float) -> bool:
        receiver, file = self._graph.receiver, self._graph.writer.file
        if self._acks and file.finished:
            return quiet > _LINGER_SECONDS
        # A file with gaps is not over, since a loop may fill them. A live pipe never comes again.
        if file.whole or (self._live and (file.stalled or _obstacle(receiver, file))):
            return True
        return 0 < self._limits[receiver.frames > 0] < quiet


def summarise(graph: ReceiveGraph, sample_rate: float | None) -> dict[str, Any]:
    """The result as JSON has it. This closes the file."""
    receiver, receipt = graph.receiver, graph.writer.file.close()
    summary = {
        "complete": receipt.complete,
        "problem": None if receipt.complete else _problem(graph, receipt.problem),
        "output": None if receipt.path is None else str(receipt.path),
        "bytes": receipt.length,
        "missing": receipt.missing,
        "frames": receiver.frames,
        "skipped": dict(receiver.skipped),
        "gaps": max(receiver.gaps, graph.source.gaps),
        "realignments": receiver.realignments,
    }
    if not receiver.frames:
        return summary
    harq = receiver.harq
    return summary | {
        "link": str(receiver.mode),
        "detector": receiver.detector.identity,
        **signal_summary(receiver, sample_rate),
        "blocks": harq.delivered + harq.lost,
        "retransmissions": harq.retransmissions,
        "failures": harq.failures,
        "lost": harq.lost,
        "repaired": receiver.repaired,
        "harq_quantizer": harq.store.identity,
        "harq_bits_per_llr": 8 * harq.store.row_bytes / harq.link.bits,
        "harq_peak_bytes": harq.store.peak_bytes,
    }


def signal_summary(receiver: Any, sample_rate: float | None) -> dict[str, Any]:
    """What an `ofdm_receiver` that has had frames measured. `snr_db` is the mean over them all."""
    report = receiver.report() | {"snr_db": receiver.snr_db}
    report["doppler_hz"] = report["doppler"] * sample_rate if sample_rate else None
    return {name: _finite(value) for name, value in report.items()} | {
        "diagnosis": receiver.diagnosis(ever=True)
    }


def describe(summary: dict[str, Any], sample_rate: float | None) -> dict[str, str]:
    """The summary, for people."""
    outcome = "partial, kept as {output}" if summary["output"] else "nothing arrived"
    if summary["output"] == "-":
        outcome = "incomplete"
    rows = {
        "File": "{output}: {bytes:,} bytes, hash checked" if summary["complete"] else outcome,
        "Link": "{link}",
        "Detector": "{detector}",
        "Frames": "{frames:,}, with {gaps:,} gaps in the samples",
        "Blocks": "{blocks:,}",
        "Retransmissions": "{retransmissions:,}",
        "Lost": "{lost:,}" + "; {repaired:,} rebuilt from repair data" * bool(summary["repaired"]),
        "HARQ memory": "{harq_peak_bytes:,} bytes at most, at {harq_bits_per_llr:.3g} bits an LLR",
    }
    if summary["realignments"]:
        rows["Realigned"] = "{realignments:,} times, as an antenna was late"
    signal = signal_rows(summary, sample_rate) | {"diagnosis": summary["diagnosis"]}
    return {name: text.format(**summary) for name, text in rows.items()} | {
        name[0].upper() + name[1:]: text for name, text in signal.items() if text
    }


def damage_of(paths: list[str], sample_format: str | None) -> str | None:
    """Read a recording once more, for its checksum."""
    with Recording(paths, sample_format) as recording:
        deque(recording, maxlen=0)
    return recording.damage


def _obstacle(receiver: Any, file: Any) -> str | None:
    """Why the frames that arrive can give no file at all."""
    if not receiver.frames:
        return receiver.refusals.get(TOO_MANY_STREAMS)
    if receiver.packets.delivered and file.length is None and not file.received:
        return "the transmitter sends packets and no file; take them with the OFDM Receiver block"
    return None


def _problem(graph: ReceiveGraph, damage: str) -> str:
    receiver, recording = graph.receiver, graph.source.recording
    if obstacle := _obstacle(receiver, graph.writer.file):
        return obstacle
    if receiver.frames:
        causes = [damage]
    elif receiver.skipped[NEWER]:
        return "the frames are of a newer format; upgrade gr-eqnet"
    else:
        causes = [f"no frame was found in {receiver.samples:,} samples"]
        causes += [f"{count:,} skipped ({why})" for why, count in receiver.skipped.items()]
        causes += [recording.assumptions()] if recording else []
    causes.append(receiver.diagnosis(ever=True))
    if graph.source.gaps:
        causes.append(f"samples were lost {graph.source.gaps:,} times: lower --rate")
    return "; ".join(filter(None, causes))


def _finite(value: Any) -> Any:
    if isinstance(value, list):
        return list(map(_finite, value))
    return float(value) if value is not None and math.isfinite(value) else None
