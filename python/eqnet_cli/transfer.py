"""Watch a simulated file transfer, and sum it up."""

import time
from typing import Any

from eqnet_cli.flowgraphs.runner import run
from eqnet_cli.listening import signal_summary
from eqnet_cli.output import progress_bar

HOPELESS_BLOCKS = 1000
"""A transfer is abandoned once this many blocks in a row are lost."""


def blocks_in(file: Any, harq: Any) -> int:
    """How many blocks a sender's stream takes, or for a pipe has taken so far."""
    return -(-file.total // harq.link.payload_bytes)


def run_transfer(graph: Any) -> dict[str, Any]:
    """Run a flowgraph that has a `sender`, a `transmitter`, a `receiver` and a `writer`."""
    sent, heard = graph.transmitter.harq, graph.receiver.harq
    file = graph.sender.file
    last_success = (0, 0)  # blocks acknowledged, and those lost by then
    hopeless = interrupted = False

    def watch() -> bool:
        nonlocal last_success, hopeless
        status = f"{sent.retransmissions:,} retransmissions, {sent.lost:,} lost"
        bar.update(task, completed=heard.delivered + heard.lost, description=status)
        if sent.acknowledged != last_success[0]:
            last_success = sent.acknowledged, sent.lost
        hopeless = sent.lost - last_success[1] >= HOPELESS_BLOCKS
        return hopeless or graph.writer.file.stalled

    began = time.perf_counter()
    with progress_bar() as bar:
        task = bar.add_task("", total=None if file.piped else blocks_in(file, sent))
        try:
            run(graph, watch)
        except KeyboardInterrupt:
            interrupted = True
    seconds = time.perf_counter() - began

    receipt, blocks = graph.writer.file.close(), blocks_in(file, sent)
    link, store = heard.link, heard.store
    problem = receipt.problem
    if problem and (hopeless or interrupted):
        problem += "; interrupted" if interrupted else "; gave up, as nothing was getting through"
    uses, measured = (sent.blocks + sent.retransmissions) * link.uses, {}
    if hasattr(graph.receiver, "diagnosis"):  # over OFDM
        uses, measured = graph.transmitter.uses, {"link": str(graph.transmitter.mode)}
        measured |= signal_summary(graph.receiver, None) if graph.receiver.frames else {}
        problem = problem and "; ".join(filter(None, [problem, measured.get("diagnosis")]))
    return measured | {
        "complete": receipt.complete,
        "interrupted": interrupted,
        "problem": problem or None,
        "output": None if receipt.path is None else str(receipt.path),
        "bytes": receipt.length,
        "missing": receipt.missing,
        "blocks": blocks,
        "retransmissions": sent.retransmissions,
        "lost": blocks - heard.delivered,
        "seconds": seconds,
        "goodput_bits_per_second": 8 * receipt.received / seconds,
        "goodput_bits_per_use": 8 * receipt.received / max(uses, 1),
        "harq_quantizer": store.identity,
        "harq_bits_per_llr": 8 * store.row_bytes / link.bits,
        "harq_peak_bytes": store.peak_bytes,
        "harq_float32_bytes": store.peak_attempts * link.bits * 4,
        "harq_evictions": store.evictions,
    }


def describe(summary: dict[str, Any]) -> dict[str, str]:
    """The summary, for people."""
    if summary["complete"]:
        outcome = "{output}: {bytes:,} bytes, hash checked"
    else:
        outcome = "incomplete, kept as {output}" if summary["output"] else "nothing arrived"
        outcome = "incomplete" if summary["output"] == "-" else outcome
    rows = {
        "File": outcome,
        "Blocks": "{blocks:,}",
        "Retransmissions": "{retransmissions:,}",
        "Lost": "{lost:,}",
        "Goodput": "{goodput_bits_per_use:.2f} bits a channel use; {rate:.2f} Mbit/s simulated",
        "HARQ memory": "{harq_peak_bytes:,} bytes at most, at {harq_bits_per_llr:.3g} bits an LLR",
        "As float32": "{harq_float32_bytes:,} bytes",
    }
    if "link" in summary:
        rows["Link"] = "{link}"
    if summary["harq_evictions"]:
        rows["Evicted"] = "{harq_evictions:,} attempts"
    rate = summary["goodput_bits_per_second"] / 1e6
    return {name: text.format(rate=rate, **summary) for name, text in rows.items()}
