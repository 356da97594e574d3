"""Ours beside each peer: the rates, the ratio that was promised, and a check of the outputs."""

import json
import os
import time
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import flowgraphs
import numpy as np
from gnuradio import eqnet as blocks
from inputs import Arrays
from kernels import USES, Kernel, detector_job
from timing import best_rate

STOCK_ITERATIONS = 20


class Comparison(NamedTuple):
    ours: str
    our_rate: float
    peer: str
    peer_rate: float
    promised: float
    outputs: str


def _require(holds: bool, finding: str) -> str:
    if not holds:
        raise RuntimeError(f"the outputs disagree: {finding}")
    return finding


def _same(ours: np.ndarray, theirs: np.ndarray) -> str:
    gap = np.abs(ours.ravel() - theirs.ravel()).max()
    return _require(gap < 0.01, f"within {gap:.0e}" if gap else "the same")


def _uncertainty(llrs: np.ndarray, bits: np.ndarray) -> float:
    """The cross-entropy against the bits that were sent, in bits."""
    return float(np.logaddexp(0, llrs.ravel() * (1 - 2.0 * bits.ravel())).mean() / np.log(2))


def _as_good(ours: np.ndarray, theirs: np.ndarray, bits: np.ndarray, slack: float = 0.01) -> str:
    mine, other = (_uncertainty(each, bits[: len(ours)]) for each in (ours, theirs))
    finding = f"cross-entropy {mine:.3f} and {other:.3f}"
    return _require(mine < other + slack and other < 2 * mine, finding)


def _signs(ours: np.ndarray, theirs: np.ndarray) -> str:
    """The stock decoder ignores the noise level, so only its quadrant's bits mean anything."""
    share = np.mean((ours.reshape(-1, 8)[:, :2] > 0) == (theirs.reshape(-1, 8)[:, :2] > 0))
    return _require(share > 0.97, f"{share:.0%} of quadrants agree")


def _lost(ours: np.ndarray, theirs: np.ndarray, bits: np.ndarray) -> str:
    mine, other = ((each != bits[: len(each)]).any(axis=1).mean() for each in (ours, theirs))
    return _require(mine < other + 0.005 and other < 0.3, f"{mine:.1%} and {other:.1%} lost")


def against_sionna(
    kernels: dict[str, Kernel], data: dict[str, Arrays], folder: Path
) -> Iterator[Comparison]:
    results = json.loads((folder / "sionna.json").read_text())
    for ours, peer, title, promised, inputs in (
        ("demapper llrnet", "demapper", "exact demapper", 500, "symbols"),
        ("exact 2x2", "exact 2x2", "exact detector", 300, "2x2"),
        ("eqnet 2x2", "ep 2x2", "EP", 20, "2x2"),
        ("eqnet 4x4", "ep 4x4", "EP", 10, "4x4"),
        ("ldpc", "ldpc", "decoder, 20 iterations", 300, "words"),
        ("nos", "polar", "list-16 polar decoder", 5, "packets"),
    ):
        kernel, bits = kernels[ours], data[inputs]["bits"]
        theirs = np.load(folder / f"sionna {peer}.npy")
        if peer == "demapper":
            theirs = theirs.reshape(-1, 8)
        mine = kernel.job(len(theirs))
        if peer in ("ldpc", "polar"):
            outputs = _lost(mine, theirs[:, : bits.shape[1]], bits)
        else:
            outputs = _same(mine, theirs) if ours == peer else _as_good(mine, theirs, bits)
        name = f"Sionna's {title}, batch {results[peer]['batch']:,}"
        yield Comparison(kernel.title, kernel.rate, name, results[peer]["rate"], promised, outputs)


def against_stock(
    kernels: dict[str, Kernel], data: dict[str, Arrays], folder: Path
) -> Iterator[Comparison]:
    y = data["symbols"]["y"]
    make = partial(blocks.soft_demapper, "256qam", "llrnet", float(data["symbols"]["noise_var"]))
    rate, ours = flowgraphs.block_rate(make, [y], 400), flowgraphs.block_output(make(), [y[:4096]])
    for table, title, promised, copies in ((False, "", 100, 1), (True, ", table mode", 5, 40)):
        stock = flowgraphs.stock_demapper(table)
        outputs = _signs(ours, flowgraphs.block_output(stock(), [y[:4096]]))
        peer = f"Stock soft decoder{title}", flowgraphs.block_rate(stock, [y], copies)
        yield Comparison("LLRnet block, 256-QAM", rate, *peer, promised, outputs)
    words, kernel = data["words"], kernels["ldpc"]
    stock = flowgraphs.stock_ldpc(words["checks"], folder, STOCK_ITERATIONS)

    def decode(llrs: np.ndarray) -> np.ndarray:
        return flowgraphs.block_output(stock(), [llrs.astype("f4").ravel()]).reshape(len(llrs), -1)

    # It picks its own 324 bits of each word to return. Clean words show which.
    clean = words["coded"][:64]
    places = (decode(8.0 * clean - 4)[:, :, None] == clean[:, None]).all(axis=0).argmax(axis=1)
    wrong = decode(words["llr"][:512]) != words["coded"][:512, places]
    outputs = _lost(kernel.job(512), words["bits"][:512] ^ wrong, words["bits"])
    rate = flowgraphs.block_rate(stock, [words["llr"][:256].ravel()]) / 648
    peer_title = f"Stock decoder, up to {STOCK_ITERATIONS} iterations"
    yield Comparison(kernel.title, kernel.rate, peer_title, rate, 20, outputs)


def among_ours(kernels: dict[str, Kernel], data: dict[str, Arrays]) -> Iterator[Comparison]:
    small, exact = kernels["eqnet 2x2"], kernels["exact 2x2"]
    outputs = _as_good(small.job(USES), exact.job(USES), data["2x2"]["bits"])
    yield Comparison(small.title, small.rate, "Our `exact`", exact.rate, 1.5, outputs)
    large, bits = kernels["eqnet 4x4"], data["4x4"]["bits"]
    ours = large.job(16384)
    # The longest list that is still behind, which is no slower than one of the same loss.
    behind = max(
        k
        for k in (8, 12, 16, 20, 24, 28, 32)
        if _uncertainty(detector_job(data["4x4"], "kbest", k=k)(16384), bits[:16384])
        >= _uncertainty(ours, bits[:16384])
    )
    job = detector_job(data["4x4"], "kbest", k=behind)
    peer = f"Our `kbest` at the same loss, k = {behind}", best_rate(job, [1024])[0]
    yield Comparison(large.title, large.rate, *peer, 1.5, _as_good(ours, job(16384), bits))
    quantizer = kernels["quantizer vector"]
    outputs = _as_good(quantizer.job(USES), small.job(USES), data["2x2"]["bits"])
    yield Comparison(
        quantizer.title, quantizer.rate, "Our `eqnet` detector", small.rate, 1, outputs
    )


def in_flowgraphs(
    kernels: dict[str, Kernel], data: dict[str, Arrays], cores: set[int]
) -> Iterator[Comparison]:
    link, llrs = data["2x2"], data["words"]["llr"]
    detector = partial(blocks.mimo_detector, noise_var=float(link["noise_var"]))
    heavy: list[tuple[str, Kernel, Any, list[np.ndarray], int, int]] = [
        ("Detector block, `eqnet`", kernels["eqnet 2x2"], detector, [link["y"], link["h"]], 1, 60),
        ("Decoder block", kernels["ldpc"], blocks.channel_decoder, [llrs.ravel()], 648, 30),
    ]
    for title, kernel, make, arrays, items, copies in heavy:
        rate = flowgraphs.block_rate(make, arrays, copies) / items
        some, expected = [each[: 1000 * items] for each in arrays], kernel.job(1000).astype(float)
        outputs = _same(flowgraphs.block_output(make(), some), expected)
        own = 1 / (1 / rate - items * flowgraphs.reading_seconds(arrays, copies))
        yield Comparison(title, own, "Its kernel, called directly", kernel.rate, 0.8, outputs)
        if len(cores) > 1:
            one_core = os.sched_getaffinity(0)
            os.sched_setaffinity(0, cores)
            pair = partial(make, threads=2)
            both = flowgraphs.block_rate(pair, arrays, copies, time.perf_counter) / items
            outputs = _same(flowgraphs.block_output(make(threads=2), some), expected)
            os.sched_setaffinity(0, one_core)
            yield Comparison(f"{title}, two threads", both, "One thread", rate, 1.7, outputs)
