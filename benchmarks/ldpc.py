"""The channel codes and the link beside the first release, on one core: python benchmarks/ldpc.py

Each version runs in a process of its own. They take turns on the same words, and the least
processor time of each counts. The first release comes from this repository's history.
"""

import argparse
import io
import json
import os
import subprocess
import sys
import tarfile
import tempfile
import time
from collections.abc import Callable
from contextlib import ExitStack
from functools import cache
from pathlib import Path

import numpy as np

FIRST_RELEASE = "1cb8fde"
ROOT = Path(__file__).resolve().parents[1]
CODED_BITS = 1 << 21  # in each case
WIFI = "wifi-648-1/2"

# A job does its work once, and returns how many words it took and how many of them it lost.
Job = Callable[[], tuple[int, int]]


def _noisy(bits: np.ndarray, snr_db: float) -> np.ndarray:
    """The LLRs of BPSK. At rate 1/2 this SNR is Eb/N0."""
    variance = 10 ** (-snr_db / 10)
    y = 2.0 * bits - 1 + np.random.default_rng(2).normal(0, variance**0.5, bits.shape)
    return (2 * y / variance).astype(np.float32)


def _random_bits(rows: int, columns: int) -> np.ndarray:
    return np.random.default_rng(1).integers(0, 2, (rows, columns), np.uint8)


def decoding(name: str, snr_db: float) -> Job:
    from eqnet import make_code

    code = make_code(name)
    llr = _noisy(code.encode(_random_bits(CODED_BITS // code.n, code.k)), snr_db)
    return lambda: (len(llr), int(np.count_nonzero(~code.decode(llr)[1])))


def delivering(snr_db: float) -> Job:
    from eqnet.harq import Burst, HarqReceiver
    from eqnet.link import Link

    link = Link(2, "64qam", WIFI)
    ids = np.arange(CODED_BITS // link.bits)
    llr = _noisy(link.encode(_random_bits(len(ids), link.payload_bits), ids), snr_db)

    def job() -> tuple[int, int]:
        feedback, _ = HarqReceiver(link, None).receive(Burst(ids, np.zeros_like(ids)), llr)
        return len(ids), int(np.count_nonzero(~feedback.ok))

    return job


def transmitting() -> Job:
    from eqnet.link import Link

    link = Link(2, "64qam", WIFI)
    ids = np.arange(CODED_BITS // link.bits)
    payload = _random_bits(len(ids), link.payload_bits)
    return lambda: (len(link.transmit(payload, ids)) // link.uses, 0)


CASES: dict[str, Callable[[], Job]] = {
    "(648, 324) at 12 dB: few words have a wrong bit": lambda: decoding(WIFI, 12),
    "(648, 324) at 6 dB: clean": lambda: decoding(WIFI, 6),
    "(648, 324) at 1.85 dB: near the limit": lambda: decoding(WIFI, 1.85),
    "(648, 324) at −3 dB: hopeless": lambda: decoding(WIFI, -3),
    "(1944, 1620) at 5.6 dB": lambda: decoding("wifi-1944-5/6", 5.6),
    "NR (8424, 16848) at 1.1 dB": lambda: decoding("nr-8424-16848", 1.1),
    "DVB-S2 16200, rate 3/5, at 2.2 dB": lambda: decoding("dvbs2-16200-3/5", 2.2),
    "HARQ, from LLRs to bytes, at 6 dB": lambda: delivering(6),
    "Link, from bits to 2 × 64-QAM": transmitting,
}


def serve() -> None:
    """Run each case that standard input names."""
    job_of = cache(lambda title: CASES[title]())
    for line in sys.stdin:
        job = job_of(json.loads(line))
        start = time.process_time()
        counts = job()
        print(json.dumps([time.process_time() - start, *counts]), flush=True)


def unpack_first_release(folder: Path) -> Path:
    command = ["git", "-C", str(ROOT), "archive", FIRST_RELEASE, "python/eqnet"]
    archive = subprocess.run(command, stdout=subprocess.PIPE, check=True).stdout
    with tarfile.open(fileobj=io.BytesIO(archive)) as files:
        for member in filter(tarfile.TarInfo.isfile, files):
            (folder / member.name).parent.mkdir(parents=True, exist_ok=True)
            (folder / member.name).write_bytes(files.extractfile(member).read())
    return folder / "python"


def compare(then: Path, now: Path, titles: list[str], turns: int) -> None:
    with ExitStack() as stack:
        pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
        servers = [
            stack.enter_context(
                subprocess.Popen(
                    [sys.executable, __file__, "--serve"],
                    env=os.environ | {"PYTHONPATH": str(packages)},
                    **pipes,
                )
            )
            for packages in (then, now)
        ]

        def ask(server: subprocess.Popen, title: str) -> list[float]:
            print(json.dumps(title), file=server.stdin, flush=True)
            return json.loads(server.stdout.readline())

        print("| Case | First release, µs a word | Now | Ratio | Words lost, then and now |")
        print("| --- | --- | --- | --- | --- |")
        for title in titles:
            runs = [[ask(server, title) for server in servers] for _ in range(turns)]
            (old, words, old_lost), (new, _, new_lost) = np.min(runs, axis=0)
            times = f"{old / words * 1e6:.3g} | {new / words * 1e6:.3g} | {old / new:.1f}×"
            print(f"| {title} | {times} | {old_lost:.0f} and {new_lost:.0f} of {words:.0f} |")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", default="", help="the cases whose title holds this text")
    parser.add_argument("--turns", type=int, default=15)
    parser.add_argument("--then", type=Path, help="a folder with another eqnet to compare with")
    parser.add_argument("--serve", action="store_true", help=argparse.SUPPRESS)
    options = parser.parse_args()
    if options.serve:
        return serve()
    titles = [title for title in CASES if options.only in title]
    with tempfile.TemporaryDirectory() as folder:
        then = options.then or unpack_first_release(Path(folder))
        return compare(then, ROOT / "python", titles, options.turns)


if __name__ == "__main__":
    main()
