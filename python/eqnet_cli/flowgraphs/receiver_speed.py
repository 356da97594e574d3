"""Measures the sample rate that the whole OFDM receiver holds."""

import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

from gnuradio import blocks, gr
from gnuradio.eqnet.blocks.file_receiver import file_receiver
from gnuradio.eqnet.blocks.ofdm_receiver import ofdm_receiver

from eqnet.link import Link
from eqnet.modem.file_listener import FileListener
from eqnet.modem.link_receiver import ReceiverChoices
from eqnet.ofdm import Mode
from eqnet.simulation.traffic import record_traffic
from eqnet_cli.flowgraphs.air import ListeningBlock, Receiver
from eqnet_cli.flowgraphs.runner import run


@dataclass(frozen=True)
class ReceiverSpeed:
    """samples_per_second counts one antenna's. failed: the share of attempts that failed."""

    mode: Mode
    detector: str
    quantizer: str
    samples_per_second: float
    cpu_seconds_per_sample: float
    failed: float


def measure_receiver(
    streams: int = 2,
    modulation: str = "64qam",
    code: str = "wifi-648-1/2",
    threads: int = 2,
    samples: int = 2_000_000,
) -> ReceiverSpeed:
    """Time the receiver of `eqnet rx` on a fully loaded link, from samples to a checked file."""
    mode = Mode.of(Link(streams, modulation, code))
    with tempfile.TemporaryDirectory() as folder:
        return replay(record_traffic(Path(folder), mode, samples), mode, threads)


def replay(paths: list[Path], mode: Mode, threads: int, as_blocks: bool = False) -> ReceiverSpeed:
    """Time a receiver on the files of `record_traffic`. `as_blocks` takes `ofdm_receiver`."""
    graph, target = gr.top_block(), paths[0].with_name("received")
    listener = FileListener(target, ReceiverChoices(threads=threads))
    prepared = listener.prepare(mode)
    methods = prepared.methods
    if as_blocks:
        receiver = ofdm_receiver(
            mode.streams, len(paths), mode.modulation, mode.code, *methods, threads=threads
        )
        sink = file_receiver(target, quiet=True)
        graph.connect(receiver, sink)
    else:
        receiver = Receiver(ListeningBlock(listener, len(paths)))
    for antenna, path in enumerate(paths):
        graph.connect(blocks.file_source(gr.sizeof_gr_complex, str(path)), (receiver, antenna))

    began, cpu_began = time.perf_counter(), time.process_time()
    run(graph)
    seconds, cpu_seconds = time.perf_counter() - began, time.process_time() - cpu_began
    receipt, harq = (
        (sink.receipt, receiver.harq) if as_blocks else (listener.close(), prepared.harq)
    )
    if not (receipt and receipt.complete):
        raise RuntimeError(f"the receiver did not deliver its test file on {mode}")
    samples = paths[0].stat().st_size // gr.sizeof_gr_complex
    return ReceiverSpeed(
        mode, *methods, samples / seconds, cpu_seconds / samples, harq.failures / harq.attempts
    )
