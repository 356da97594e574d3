"""The whole OFDM receiver: the rate that it holds in each mode, its memory, and its time by stage.

Prints Markdown. Run it on a quiet machine: python benchmarks/receiver.py
"""

import argparse
import multiprocessing
import re
import tempfile
import time
from collections import Counter
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Any

import numpy as np

from eqnet.modem.file_listener import FileListener
from eqnet.modem.link_receiver import ReceiverChoices
from eqnet.ofdm import Deframer, Mode
from eqnet.simulation.traffic import record_traffic
from eqnet_cli.flowgraphs.receiver_speed import ReceiverSpeed, replay

CODE = "wifi-648-1/2"
MODES = [
    Mode(streams, modulation, CODE)
    for streams, modulation in [
        (1, "qpsk"),
        (1, "64qam"),
        (1, "256qam"),
        (2, "16qam"),
        (2, "64qam"),
        (2, "256qam"),
        (3, "16qam"),
        (4, "16qam"),
    ]
]
MAIN_MODE = Mode(2, "64qam", CODE)
CALL_SAMPLES = 1 << 16
REPLAYS = 3


def speed_and_memory(*arguments: Any) -> tuple[ReceiverSpeed, float]:
    speed = replay(*arguments)
    # Unlike getrusage, this does not start from the parent's peak.
    peak = re.findall(r"VmHWM:\s*(\d+)", Path("/proc/self/status").read_text())
    return speed, int(peak[0]) * 1024 / 1e6


def in_new_process(*arguments: Any) -> tuple[ReceiverSpeed, float]:
    """The fastest of a few replays."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        runs = [pool.submit(speed_and_memory, *arguments).result() for _ in range(REPLAYS)]
    return max((speed for speed, _ in runs), key=lambda speed: speed.samples_per_second), runs[0][1]


def stage_seconds(paths: list[Path], mode: Mode) -> Counter[str]:
    """Processor seconds for a million samples, on one thread and without GNU Radio."""
    seconds: Counter[str] = Counter()

    def timed(stage: str, function: Callable[..., Any]) -> Callable[..., Any]:
        def wrapper(*arguments: Any, **options: Any) -> Any:
            began = time.thread_time() - seconds.total()
            result = function(*arguments, **options)
            seconds[stage] += time.thread_time() - seconds.total() - began  # less inner stages
            return result

        return wrapper

    listener = FileListener(paths[0].with_name("received"), ReceiverChoices())
    receiver = listener.prepare(mode)
    harq, code = receiver.harq, receiver.harq.link.code
    for stage, owner, name in [
        ("Detector", receiver, "detect"),
        ("Decoder", code, "decode_buffer"),
        ("Soft bits: compress and restore", harq.store, "add"),
        ("Soft bits: compress and restore", harq.store, "recall"),
        ("Descrambling and deinterleaving", harq.link, "to_buffer"),
    ]:
        setattr(owner, name, timed(stage, getattr(owner, name)))
    push = timed("Front end", Deframer(len(paths)).push)
    receive = timed("CRC, HARQ bookkeeping and the file", listener.receive)
    streams = [np.memmap(path, np.complex64, "r") for path in paths]
    for first in range(0, len(streams[0]), CALL_SAMPLES):
        receive(push(np.stack([x[first : first + CALL_SAMPLES] for x in streams], axis=1)))
    if not listener.close().complete:
        raise RuntimeError("the receiver did not deliver its test file")
    return Counter({stage: spent * 1e6 / len(streams[0]) for stage, spent in seconds.items()})


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--samples", type=int, default=4_000_000, help="for each mode")
    parser.add_argument("--threads", type=int, default=2)
    parser.add_argument("--quick", action="store_true", help="2×2 64-QAM alone")
    options = parser.parse_args()

    print(
        "| Link | Detector | Quantizer | Attempts that fail | `eqnet rx`, MS/s | Its memory, MB "
        "| `ofdm_receiver`, MS/s | Its memory, MB |\n" + "| --- " * 8 + "|"
    )
    for mode in [MAIN_MODE] if options.quick else MODES:
        with tempfile.TemporaryDirectory() as folder:
            paths = record_traffic(Path(folder), mode, options.samples)
            runs = [in_new_process(paths, mode, options.threads, form) for form in (False, True)]
            if mode == MAIN_MODE:
                stages = stage_seconds(paths, mode)
        speed = runs[0][0]
        cells = [
            f"{mode.streams}×{mode.streams} {mode.modulation}",
            speed.detector,
            speed.quantizer,
            f"{speed.failed:.0%}",
            *(f"{run.samples_per_second / 1e6:.2f} | {memory:.0f}" for run, memory in runs),
        ]
        print(f"| {' | '.join(cells)} |", flush=True)

    print(
        "\n| Stage, 2×2 64qam | Processor ms for a million samples | Share |\n| --- | --- | --- |"
    )
    for stage, spent in stages.most_common():
        print(f"| {stage} | {spent * 1e3:.0f} | {spent / stages.total():.0%} |")


if __name__ == "__main__":
    main()
