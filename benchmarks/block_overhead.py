"""Heavy blocks in a flowgraph, beside the same kernel called directly. Prints Markdown.

Each run has one core for each thread. "The block" is the processor time of the block's own thread,
the scheduler's work included. The next two columns are wall time for the whole flowgraph, with the
Vector Source that copies the input in, so they need a quiet machine.
"""

import argparse
import os
import statistics
import time
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
from gnuradio import blocks, gr
from gnuradio import eqnet as palette

import eqnet
from eqnet.channels import Noise, noise_variance
from eqnet.link import Link

CORES = sorted(os.sched_getaffinity(0))


@dataclass
class Case:
    """`inputs` have one row for each `unit`, and `kernel` works through them once."""

    unit: str
    inputs: list[np.ndarray]
    kernel: Callable[[], Any]
    block: Callable[..., Any]
    vectors: bool = False


def cases() -> dict[str, Case]:
    link, rng = Link(crc=False, shuffle=False), np.random.default_rng(0)
    x = link.transmit(rng.integers(0, 2, (800, link.payload_bits)))
    h = eqnet.make_channel("rayleigh", 2, 2).draw(len(x))
    noise_var = noise_variance(16.5, 2)
    y = Noise().add(np.einsum("urs,us->ur", h, x), noise_var)
    llr = eqnet.make_detector("exact", 2, "64qam")(y, h, noise_var)
    words = llr.reshape(-1, link.bits)
    symbols = Noise().add(rng.choice(eqnet.make_constellation("256qam").points, 65536), 0.01)
    demapper, soft = eqnet.make_demapper("llrnet", "256qam"), np.empty((len(symbols), 8), "f4")
    return {
        **{
            f"`mimo_detector`, {method}": Case(
                "uses",
                [y, h],
                partial(eqnet.make_detector(method, 2, "64qam"), y, h, noise_var, out=llr.copy()),
                partial(palette.mimo_detector, method=method, noise_var=noise_var),
                vectors=True,
            )
            for method in ("eqnet", "exact")
        },
        "`soft_demapper`, LLRnet": Case(
            "symbols",
            [symbols],
            partial(demapper, symbols, 0.01, out=soft),
            partial(palette.soft_demapper, "256qam", "llrnet", 0.01),
        ),
        "`channel_decoder`": Case(
            "words", [words], partial(link.code.decode, words), palette.channel_decoder
        ),
    }


def direct_rate(case: Case, seconds: float) -> float:
    clock = time.thread_time
    os.sched_setaffinity(0, CORES[:1])
    case.kernel()
    start, calls = clock(), 0
    while clock() - start < seconds:
        case.kernel()
        calls += 1
    return calls * len(case.inputs[0]) / (clock() - start)


def block_rate(
    case: Case, seconds: float, clock: Callable[[], float], **options: Any
) -> tuple[float, float]:
    """Units a second, and the seconds that one call takes."""
    os.sched_setaffinity(0, CORES[: options.get("threads", 1)])
    graph, block, calls = gr.top_block(), case.block(**options), []
    for port, data in enumerate(case.inputs):
        source = blocks.vector_source_c if np.iscomplexobj(data) else blocks.vector_source_f
        length = data[0].size if case.vectors else 1
        graph.connect(source(data.ravel().tolist(), True, length), (block, port))
    graph.connect(block, blocks.null_sink(block.output_types[0].itemsize))

    def timed(*ports: Any, step: Callable[..., Any] = block.step) -> Any:
        calls.append((clock(), block.nitems_read(0)))
        return step(*ports)

    block.step = timed
    graph.start()
    while len(calls) < 6 or calls[-1][0] - calls[3][0] < seconds:
        block.raise_if_failed()
        time.sleep(0.1)
    graph.stop()
    graph.wait()
    duration, items = np.subtract(calls[-1], calls[3])  # the first calls fault the buffers in
    return items / block.takes / duration, duration / (len(calls) - 4)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=float, default=1.0, help="for each measurement")
    parser.add_argument("--rounds", type=int, default=3, help="the median is reported")
    arguments = parser.parse_args()
    seconds = arguments.seconds
    print(
        "| Block | Direct call | The block | With its source and sink | Two threads against one "
        '| A call takes | With `tuning="latency"` | A call takes |'
    )
    print("| --- " * 8 + "|")
    for name, case in cases().items():
        rounds = [
            (
                direct_rate(case, seconds),
                *block_rate(case, seconds, time.thread_time),
                block_rate(case, seconds, time.perf_counter)[0],
                block_rate(case, seconds, time.perf_counter, threads=2)[0],
                *block_rate(case, seconds, time.thread_time, tuning="latency"),
            )
            for _ in range(arguments.rounds)
        ]
        medians = map(statistics.median, zip(*rounds, strict=True))
        direct, own, call, one, two, quick, quick_call = medians
        print(
            f"| {name} | {direct:,.0f} {case.unit}/s | {own / direct:.2f}× | {one / direct:.2f}× "
            f"| {two / one:.2f}× | {1e3 * call:.1f} ms "
            f"| {quick / direct:.2f}× | {1e3 * quick_call:.2f} ms |",
            flush=True,
        )


if __name__ == "__main__":
    main()
