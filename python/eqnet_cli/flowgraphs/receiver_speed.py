"""Measures the sample rate that the whole OFDM receiver holds."""

import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

from eqnet.link import Link
from eqnet.simulation.traffic import record_traffic
from eqnet_cli.flowgraphs.air import ReceiveGraph, open_source
from eqnet_cli.flowgraphs.runner import run


@dataclass(frozen=True)
class ReceiverSpeed:
    """samples_per_second counts one antenna's. failed: the share of attempts that failed."""

    detector: str
    samples_per_second: float
    failed: float


def measure_receiver(
    streams: int = 2,
    modulation: str = "64qam",
    code: str = "wifi-648-1/2",
    threads: int = 0,
    samples: int = 4_000_000,
) -> ReceiverSpeed:
    """Time the receiver of `eqnet rx` on a fully loaded link, from samples to a checked file."""
    link = Link(streams, modulation, code)
    with tempfile.TemporaryDirectory() as folder:
        paths = record_traffic(Path(folder), link, samples)
        source = open_source(list(map(str, paths)), streams, sample_format="cf32_le")
        graph = ReceiveGraph(source, Path(folder, "received"), link=link, threads=threads)
        began = time.perf_counter()
        run(graph)
        seconds = time.perf_counter() - began
    receiver, harq = graph.receiver, graph.receiver.harq
    if not graph.writer.file.close().complete:
        raise RuntimeError(f"the receiver did not deliver its test file on {receiver.mode}")
    return ReceiverSpeed(
        receiver.detector.method,
        receiver.samples / seconds,
        harq.failures / harq.attempts,
    )
