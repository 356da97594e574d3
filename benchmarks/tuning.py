"""The two ends of the blocks' `tuning`: the rate, and how long one call takes.

Both are the processor time of the block's own thread, the scheduler's work included.
"""

import statistics
import time
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
from gnuradio import blocks, gr
from gnuradio import eqnet as palette
from markdown import figure, table

import eqnet
from eqnet.channels import Noise, noise_variance
from eqnet.link import Link

_SECONDS = 0.4  # of the block's own time, for each measurement


@dataclass
class Case:
    """`inputs` have one row for each `unit`."""

    unit: str
    inputs: list[np.ndarray]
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
    return {
        **{
            f"`mimo_detector`, {method}": Case(
                "uses",
                [y, h],
                partial(palette.mimo_detector, method=method, noise_var=noise_var),
                vectors=True,
            )
            for method in ("eqnet", "exact")
        },
        "`soft_demapper`, LLRnet": Case(
            "symbols",
            [symbols],
            partial(palette.soft_demapper, "256qam", "llrnet", 0.01),
        ),
        "`channel_decoder`": Case("words", [words], palette.channel_decoder),
    }


def block_rate(case: Case, seconds: float, tuning: str) -> tuple[float, float]:
    """Units a second, and the seconds that one call takes."""
    graph, block, calls = gr.top_block(), case.block(tuning=tuning), []
    for port, data in enumerate(case.inputs):
        source = blocks.vector_source_c if np.iscomplexobj(data) else blocks.vector_source_f
        length = data[0].size if case.vectors else 1
        graph.connect(source(data.ravel().tolist(), True, length), (block, port))
    graph.connect(block, blocks.null_sink(block.output_types[0].itemsize))

    def timed(*ports: Any, step: Callable[..., Any] = block.step) -> Any:
        calls.append((time.thread_time(), block.nitems_read(0)))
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


def tables(quick: bool) -> dict[str, str]:
    rows = []
    for name, case in cases().items():
        rows.append([name])
        for tuning in ("throughput", "latency"):
            rounds = [block_rate(case, _SECONDS, tuning) for _ in range(1 if quick else 3)]
            rate, call = map(statistics.median, zip(*rounds, strict=True))
            rows[-1] += [f"{figure(rate)} {case.unit}", f"{1e3 * call:.2f}"]
    ends = [[f"`{tuning}`, a second", "A call, ms"] for tuning in ("throughput", "latency")]
    return {"tuning": table(["Block", *ends[0], *ends[1]], rows)}
