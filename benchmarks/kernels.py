"""Our own kernels, called directly: their rates, latency, share of the peak, and scaling."""

import sys
import tracemalloc
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

import inputs
import numpy as np
import peak
from timing import best_rate, least_time

import eqnet
from eqnet.detection import DETECTORS, StillLmmse

LATENCY_USES = (1, 16, 8192)
USES = 65536
_CARRIERS = 52


@dataclass
class Kernel:
    """job(n) works on the first n items, and returns the result."""

    title: str
    unit: str
    job: Callable[[int], Any]
    batches: tuple[int, ...]
    multiply_adds: int | None = None
    rate: float = 0.0

    def measure(self) -> None:
        self.rate = max(self.rate, best_rate(self.job, self.batches)[0])

    def latency(self) -> list[float]:
        return [least_time(lambda n=n: self.job(n)) for n in LATENCY_USES]  # type: ignore[misc]


def all_inputs() -> dict[str, inputs.Arrays]:
    return {
        "2x2": inputs.mimo(2, "64qam", 16.5, USES),
        "4x4": inputs.mimo(4, "16qam", 12, USES),
        "symbols": inputs.symbols(USES),
        "words": inputs.words(4096),
        "packets": inputs.packets(4096),
    }


def detector_job(data: inputs.Arrays, method: str, **options: Any) -> Callable[[int], Any]:
    y, h, noise_var = data["y"], data["h"], float(data["noise_var"])
    streams, bits = data["bits"].shape[1:]
    detector = eqnet.make_detector(method, streams, f"{1 << bits}qam", **options)
    out = np.empty(data["bits"].shape, np.float32)
    return lambda n: detector(y[:n], h[:n], noise_var, out=out[:n])


def _still_job(data: inputs.Arrays, modulation: str) -> Callable[[int], Any]:
    """A frame of OFDM symbols. Only its speed counts, so y need not match a carrier's H."""
    y, h, noise_var = data["y"], data["h"][:_CARRIERS], float(data["noise_var"])
    detector, out = StillLmmse(h.shape[2], modulation), np.empty(data["bits"].shape, np.float32)
    return lambda n: detector(y[:n].reshape(-1, _CARRIERS, y.shape[1]), h, noise_var, out[:n])


def _demapper_job(data: inputs.Arrays, method: str) -> Callable[[int], Any]:
    demapper, out = eqnet.make_demapper(method, "256qam"), np.empty((USES, 8), np.float32)
    return lambda n: demapper(data["y"][:n], float(data["noise_var"]), out=out[:n])


def _quantizer_job(llrs: np.ndarray, method: str) -> Callable[[int], Any]:
    quantizer, out = eqnet.make_quantizer(method, 2, "64qam", 3), np.empty_like(llrs)
    return lambda n: quantizer.decompress(quantizer.compress(llrs[:n]), n, out=out[:n])


@contextmanager
def _if_shipped(title: str) -> Iterator[None]:
    """Not every learned method has a model for every link."""
    try:
        yield
    except ValueError as error:
        print(f"Left out: {title}: {error}", file=sys.stderr)


def all_kernels(data: dict[str, inputs.Arrays]) -> dict[str, Kernel]:
    fast, slow, kernels = (8192,), (1024,), {}
    for link, streams, modulation, levels in (("2x2", 2, "64qam", 8), ("4x4", 4, "16qam", 4)):
        where = f"{streams}×{streams} {levels**2}-QAM"
        for method in (each for each in DETECTORS if each != "auto"):
            is_slow = method == "kbest" or (streams == 4 and method in ("exact", "maxlog"))
            title, sizes = f"`{method}`, {where}", slow if is_slow else fast
            work = peak.exact(streams, levels) if method == "exact" else None
            with _if_shipped(title):
                job = detector_job(data[link], method)
                kernels[f"{method} {link}"] = Kernel(title, "uses", job, sizes, work)
        title, job = f"`StillLmmse`, {where}", _still_job(data[link], modulation)
        kernels[f"still {link}"] = Kernel(title, "uses", job, (128 * _CARRIERS,))
    llrs = kernels["exact 2x2"].job(USES).copy()
    coder = 2 * peak.weights("eqnet-2x2-64qam", "encoder", "decoder")
    for method, work_each in (("vector", None), ("eqnet", coder), ("max-mi", None)):
        title = f"Quantizer `{method}`, compress and restore, 2×2 64-QAM"
        with _if_shipped(title):
            job = _quantizer_job(llrs, method)
            kernels[f"quantizer {method}"] = Kernel(title, "uses", job, fast, work_each)
    for method in ("llrnet", "exact", "maxlog"):
        job, title = _demapper_job(data["symbols"], method), f"Demapper `{method}`, 256-QAM"
        work_each = 2 * peak.weights("llrnet-256qam", "llrnet") if method == "llrnet" else None
        kernels[f"demapper {method}"] = Kernel(title, "symbols", job, fast, work_each)
    words, packets = data["words"]["llr"], data["packets"]
    code, nos = eqnet.make_code("wifi-648-1/2"), eqnet.make_nos(32)
    polar = eqnet.make_code("polar", k=21, n=64)

    def decode_nos(n: int) -> np.ndarray:
        return nos.decode(packets["y"][:n], packets["h"][:n], float(packets["noise_var"]))[0]

    def decode_polar(n: int) -> np.ndarray:
        return polar.decode(packets["llr"][:n])[0]

    sizes = (4096,)  # a few hard words take much of the time, so a smaller batch could be lucky
    kernels["ldpc"] = Kernel("LDPC (648, 324)", "words", lambda n: code.decode(words[:n])[0], sizes)
    kernels["nos"] = Kernel("NOS, 32 bits, 4×4 at 6 dB", "packets", decode_nos, sizes)
    kernels["polar"] = Kernel("Polar (64, 21), list 16", "packets", decode_polar, sizes)
    return kernels


def scaling() -> list[list[str]]:
    """For ten times the input: the time, and the memory beyond the input and the result."""
    data, rows = inputs.mimo(2, "64qam", 16.5, 20 * USES), []
    words, code = np.tile(inputs.words(2048)["llr"], (10, 1)), eqnet.make_code("wifi-648-1/2")
    llrs = detector_job(data, "lmmse")(20 * USES)
    quantizer = eqnet.make_quantizer("eqnet", 2, "64qam")
    for title, job, size in (
        ("`eqnet` detector", detector_job(data, "eqnet"), 2 * USES),
        ("`exact` detector", detector_job(data, "exact"), 2 * USES),
        ("`eqnet` quantizer, compress", lambda n: quantizer.compress(llrs[:n]), 2 * USES),
        ("LDPC decoder", lambda n: code.decode(words[:n])[0], 2048),
    ):
        memory = (f"{_working_bytes(job, n) / 1e6:.1f}" for n in (size, 10 * size))
        rows.append([title, f"{size:,}", f"{_growth(job, size):.1f}×", *memory])
    return rows


def _growth(job: Callable[[int], Any], size: int) -> float:
    """Ten small calls take turns with one large: a lone short call would dodge more noise."""
    runs = (lambda: [job(size) for _ in range(10)], lambda: job(10 * size))
    small, large = np.min([[least_time(run, 0) for run in runs] for _ in range(3)], axis=0)
    return 10 * large / small


def _working_bytes(job: Callable[[int], Any], size: int) -> int:
    tracemalloc.start()
    _result = job(size)
    kept, most = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    return most - kept
