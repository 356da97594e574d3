"""The channel codes and the link beside the first release, on one core: python benchmarks/ldpc.py

Each version runs in a process of its own. They take turns on the same words, and the least
processor time of each counts.
"""

import argparse
import json
import math
import subprocess
import sys
import time
from collections.abc import Callable
from contextlib import ExitStack
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

import first_release
import numpy as np
from markdown import figure, table

TIMED_BITS = 1 << 21  # in each case
COUNTED_BITS = 1 << 25  # for a loss: some hundred lost words
WIFI = "wifi-648-1/2"

# A job does its work once, and returns how many words it took and how many of them it lost.
Job = Callable[[], tuple[int, int]]


def _noisy(bits: np.ndarray, snr_db: float) -> np.ndarray:
    """The LLRs of BPSK. At rate 1/2 this SNR is Eb/N0."""
    variance = 10 ** (-snr_db / 10)
    noise = np.random.default_rng(2).standard_normal(bits.shape, np.float32)
    return (2 * bits.astype(np.float32) - 1 + variance**0.5 * noise) * (2 / variance)


def _random_bits(rows: int, columns: int) -> np.ndarray:
    return np.random.default_rng(1).integers(0, 2, (rows, columns), np.uint8)


def decoding(name: str, snr_db: float, coded_bits: int) -> Job:
    from eqnet import make_code

    code = make_code(name)
    llr = _noisy(code.encode(_random_bits(coded_bits // code.n, code.k)), snr_db)
    return lambda: (len(llr), int(np.count_nonzero(~code.decode(llr)[1])))


def delivering(name: str, snr_db: float, coded_bits: int) -> Job:
    from eqnet.harq import Burst, HarqReceiver
    from eqnet.link import Link

    link = Link(2, "64qam", name)
    ids = np.arange(coded_bits // link.bits)
    llr = _noisy(link.encode(_random_bits(len(ids), link.payload_bits), ids), snr_db)

    def job() -> tuple[int, int]:
        feedback, _ = HarqReceiver(link, None).receive(Burst(ids, np.zeros_like(ids)), llr)
        return len(ids), int(np.count_nonzero(~feedback.ok))

    return job


def transmitting(name: str, snr_db: float, coded_bits: int) -> Job:
    from eqnet.link import Link

    link = Link(2, "64qam", name)
    ids = np.arange(coded_bits // link.bits)
    payload = _random_bits(len(ids), link.payload_bits)
    return lambda: (len(link.transmit(payload, ids)) // link.uses, 0)


class Case(NamedTuple):
    """step_db: near the limit, a fall in SNR that about triples the words lost."""

    title: str
    make: Callable[[str, float, int], Job]
    code: str
    snr_db: float
    step_db: float = 0


CASES = [
    Case("(648, 324), nearly every bit right", decoding, WIFI, 12),
    Case("(648, 324), clean", decoding, WIFI, 6),
    Case("(648, 324), near the limit", decoding, WIFI, 1.85, 0.25),
    Case("(648, 324), hopeless", decoding, WIFI, -3),
    Case("(1944, 1620), near the limit", decoding, "wifi-1944-5/6", 5.6, 0.15),
    Case("NR (8424, 16848), near the limit", decoding, "nr-8424-16848", 0.7, 0.05),
    Case("DVB-S2 16200 at rate 3/5, near the limit", decoding, "dvbs2-16200-3/5", 2.1, 0.05),
    Case("HARQ receiver, from LLRs to bytes, clean", delivering, WIFI, 6),
    Case("Transmitter, from bits to 2×2 64-QAM", transmitting, WIFI, 0),
]


def serve() -> None:
    """Run each job that standard input names."""

    @lru_cache(maxsize=1)
    def job_of(case: int, snr_db: float, coded_bits: int) -> Job:
        return CASES[case].make(CASES[case].code, snr_db, coded_bits)

    for line in sys.stdin:
        *which, runs = json.loads(line)
        job, seconds = job_of(*which), []
        for _ in range(runs):
            start = time.process_time()
            counts = job()
            seconds.append(time.process_time() - start)
        print(json.dumps([min(seconds), *counts]), flush=True)


def _ask(
    servers: list[subprocess.Popen], case: Case, snr_db: float, bits: int, runs: int = 1
) -> np.ndarray:
    """A row for each version: seconds, words and words lost."""
    answers = []
    for server in servers:
        print(json.dumps([CASES.index(case), snr_db, bits, runs]), file=server.stdin, flush=True)
        answers.append(json.loads(server.stdout.readline()))
    return np.array(answers)


def _row(servers: list[subprocess.Popen], case: Case, quick: bool) -> list[str]:
    # Three runs a turn, as the first finds the other version's data in the processor's cache.
    runs = [_ask(servers, case, case.snr_db, TIMED_BITS, 3) for _ in range(1 if quick else 4)]
    seconds, words, lost = np.min(runs, axis=0).T
    (then, now), loss = seconds / words * 1e6, ""
    if case.step_db and not quick:
        _, words, lost = _ask(servers, case, case.snr_db, COUNTED_BITS).T
        _, fewer, worse = _ask(servers[:1], case, case.snr_db - case.step_db, COUNTED_BITS // 2)[0]
        slope = math.log(worse / fewer / (lost[0] / words[0])) / case.step_db
        loss = f"{math.log(lost[1] / lost[0]) / slope:.3f}".replace("-", "−")
    snr, counts = f"{case.snr_db:g}".replace("-", "−"), f"{lost[0]:,.0f} and {lost[1]:,.0f}"
    errors = ["", ""] if case.make is transmitting else [snr, f"{counts} of {words[0]:,.0f}"]
    return [case.title, figure(then), figure(now), f"**{then / now:.1f}×**", *errors, loss]


def tables(then: Path, quick: bool, only: str = "") -> dict[str, str]:
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    command = [sys.executable, __file__, "--serve"]
    with ExitStack() as stack:
        servers = [
            stack.enter_context(subprocess.Popen(command, env=environment, **pipes))
            for environment in first_release.environments(then)
        ]
        rows = [_row(servers, case, quick) for case in CASES if only in case.title]
    speed = ["Words", "First release, µs each", "Now", "Ratio"]
    return {"codes": table([*speed, "SNR, dB", "Words lost, then and now", "dB lost"], rows)}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", default="", help="the cases whose title holds this text")
    parser.add_argument("--quick", action="store_true", help="one turn, and no losses")
    parser.add_argument("--then", type=Path, help="a folder with another eqnet to compare with")
    parser.add_argument("--serve", action="store_true", help=argparse.SUPPRESS)
    options = parser.parse_args()
    if options.serve:
        return serve()
    then = options.then or first_release.packages()
    return print(tables(then, options.quick, options.only)["codes"])


if __name__ == "__main__":
    main()
