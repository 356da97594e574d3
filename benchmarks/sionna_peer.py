"""Sionna's side of the benchmark, run by its own interpreter on the inputs in a folder."""

import json
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import sionna
import torch
from sionna.phy import mapping, mimo
from sionna.phy.fec import ldpc, polar
from timing import best_rate, least_time

Job = Callable[[int], Any]
CHECKED = 1024
LATENCY_USES = (1, 16, 8192)


def detection(detector: Any, data: dict[str, torch.Tensor]) -> Job:
    y, h = data["y"], data["h"]
    noise = (data["noise_var"] * torch.eye(y.shape[1], dtype=y.dtype)).expand(len(y), -1, -1)
    return lambda n: detector(y[:n], h[:n], noise[:n])


def jobs(folder: Path) -> dict[str, tuple[Job, tuple[int, ...]]]:
    def load(name: str) -> dict[str, torch.Tensor]:
        return {
            key: torch.from_numpy(each) for key, each in np.load(folder / f"{name}.npz").items()
        }

    small, large, symbols, words, packets = map(load, ("2x2", "4x4", "symbols", "words", "packets"))
    demapper = mapping.Demapper("app", "qam", 8)
    decoder = ldpc.LDPCBPDecoder(words["checks"].numpy(), num_iter=20)
    lists = polar.Polar5GDecoder(polar.Polar5GEncoder(21, 64), "SCL", list_size=16)
    exact = mimo.MaximumLikelihoodDetector("bit", "app", 2, "qam", 6)
    lmmse = mimo.LinearDetector("lmmse", "bit", "app", "qam", 6)
    usual = (256, 1024, 4096)
    return {
        "demapper": (lambda n: demapper(symbols["y"][:n], symbols["noise_var"]), usual),
        "exact 2x2": (detection(exact, small), (16, 64, 256)),
        "lmmse 2x2": (detection(lmmse, small), (*usual, 16384)),
        "ep 2x2": (detection(mimo.EPDetector("bit", 6), small), (*usual, 16384)),
        "ep 4x4": (detection(mimo.EPDetector("bit", 4), large), usual),
        "ldpc": (lambda n: decoder(words["llr"][:n]), (16, 64, 256)),
        "polar": (lambda n: lists(packets["llr"][:n]), usual),
    }


def main(folder: Path) -> None:
    torch.set_num_threads(1)
    results: dict[str, Any] = {"version": sionna.__version__}
    with torch.no_grad():
        for name, (job, batches) in jobs(folder).items():
            print(f"Sionna: {name}", file=sys.stderr)
            rate, batch = best_rate(job, batches)
            results[name] = {"rate": rate, "batch": batch}
            np.save(folder / f"sionna {name}.npy", job(CHECKED).numpy())
            if name in ("lmmse 2x2", "ep 2x2", "ep 4x4"):
                times = [least_time(lambda n=n, job=job: job(n)) for n in LATENCY_USES]
                results[name]["latency"] = times
    (folder / "sionna.json").write_text(json.dumps(results))


if __name__ == "__main__":
    main(Path(sys.argv[1]))
