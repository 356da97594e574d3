"""Watch the flowgraph of `eqnet tx`, decide when to end it, and sum it up."""

import time
from typing import Any

from gnuradio import blocks, gr
from gnuradio.eqnet.radios import ack_source

from eqnet_cli import output
from eqnet_cli.flowgraphs.air import TransmitGraph
from eqnet_cli.flowgraphs.runner import run
from eqnet_cli.transfer import HOPELESS_BLOCKS, blocks_in


def await_receiver(address: str, wait: float) -> None:
    """Attempts are few, so none is spent before somebody listens."""
    graph, inbox, began = gr.top_block(), blocks.message_debug(), time.monotonic()
    graph.msg_connect(ack_source(address), "out", inbox, "store")
    run(graph, lambda: inbox.num_messages() > 0 or 0 < wait < time.monotonic() - began)
    if not inbox.num_messages():
        raise RuntimeError(
            f'no receiver answered in {wait:g} s; run "eqnet rx" with --acks {address}'
        )


def send(graph: TransmitGraph, acks: bool, wait: float) -> dict[str, Any]:
    """Run it to its end, to Ctrl-C, or until nothing has moved for `wait` seconds."""
    transmitter, file, sink = graph.transmitter, graph.sender.file, graph.sink
    began = moved_at = time.monotonic()
    progress, lost_before, problem, interrupted = 0, 0, None, False

    def watch() -> bool:
        nonlocal moved_at, progress, lost_before, problem
        harq, now = transmitter.harq, time.monotonic()
        bar.update(task, **_progress(transmitter, file, acks))
        moved = harq.acknowledged if acks else sink.samples
        if moved != progress or (file.piped and harq.idle and not transmitter.done):
            progress, moved_at, lost_before = moved, now, harq.lost
        if harq.lost - lost_before >= HOPELESS_BLOCKS or 0 < wait < now - moved_at - sink.delay:
            problem = "nothing was acknowledged" if acks else "nobody took the samples"
        # The source of ACKs never ends, so that flowgraph does not end by itself.
        return bool(problem) or (acks and transmitter.done and sink.drained)

    with output.progress_bar() as bar:
        task = bar.add_task("", total=None)
        try:
            run(graph, watch)
        except KeyboardInterrupt:
            interrupted = True
    harq = transmitter.harq
    count = blocks_in(file, harq) if acks or transmitter.rounds else harq.blocks
    lost = count - harq.acknowledged if acks else None
    if lost and not problem:
        problem = f"{lost:,} of {count:,} blocks were lost"
    return {
        "problem": problem or sink.problem,
        "interrupted": interrupted,
        "bytes": file.length,
        "blocks": count,
        "frames": transmitter.frames,
        "retransmissions": harq.retransmissions,
        "acknowledged": harq.acknowledged if acks else None,
        "lost": lost,
        "seconds": time.monotonic() - began,
        "link": str(transmitter.mode),
        "rounds": transmitter.rounds + transmitter.done,
        "faults": sink.faults,
    }


def describe(summary: dict[str, Any]) -> dict[str, str]:
    """The summary, for people."""
    acks = summary["acknowledged"] is not None
    rows = {
        "Link": "{link}",
        "Sent": "{bytes:,} bytes, in {blocks:,} blocks and {frames:,} frames",
        "Retransmissions": "{retransmissions:,}",
        "Acknowledged": "{acknowledged:,}, and {lost:,} lost" if acks else "not asked for",
    }
    if summary["rounds"] != 1:
        rows["Whole rounds"] = "{rounds:,}"
    return {name: text.format(**summary) for name, text in rows.items()}


def _progress(transmitter: Any, file: Any, acks: bool) -> dict[str, Any]:
    harq = transmitter.harq
    status = f"{transmitter.mode}, {harq.retransmissions:,} retransmissions"
    return {
        "completed": harq.acknowledged + harq.lost if acks else harq.blocks,
        "total": None if file.piped else blocks_in(file, harq) * (1 + transmitter.redundancy),
        "description": status + f", round {transmitter.rounds + 1:,}" * (transmitter.rounds > 0),
    }
