"""`eqnet wifi` beside the first release, on a recording of short frames that is half idle."""

import json
import runpy
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import first_release
import numpy as np
from markdown import figure, table

SAMPLES = 10_000_000
SNR_DB = 30
_AMPLITUDE = 0.25  # of the test transmitter's frames
_SHORT_GAP = 320  # the 16 µs before an ACK


def traffic() -> np.ndarray:
    """Sixteen 150-byte frames, one at each 802.11a and single-stream 802.11n rate, with ACKs."""
    made = runpy.run_path(str(first_release.ROOT / "tests" / "wifi" / "transmitter.py"))
    data, ack = made["mac_frame"](150), made["legacy_frame"](made["mac_frame"](14), 24)
    frames = [made["legacy_frame"](data, mbps) for mbps in made["LEGACY_RATES"]]
    frames += [made["ht_frame"](data, mcs) for mcs in range(8)]
    parts = []
    for frame in frames:
        first, second = np.trim_zeros(frame[:, 0]), np.trim_zeros(ack[:, 0])
        idle = len(first) + len(second) - _SHORT_GAP
        parts += [np.zeros(idle), first, np.zeros(_SHORT_GAP), second]
    return np.concatenate([*parts, np.zeros(_SHORT_GAP)])


def record(path: Path, signal: np.ndarray, copies: int) -> Path:
    rng, deviation = np.random.default_rng(1), _AMPLITUDE * 10 ** (-SNR_DB / 20) / 2**0.5
    with path.open("wb") as file:
        for _ in range(copies):
            noisy = signal.view(float) + rng.normal(0, deviation, 2 * len(signal))
            np.rint(noisy * 2**14).astype("<i2").tofile(file)
    return path


def decode(path: Path, environment: dict[str, str]) -> tuple[float, int]:
    """The command's seconds from start to end, and its good frames."""
    command = [sys.executable, "-m", "eqnet_cli", "wifi", path, "--format", "ci16_le", "--json"]
    began = time.perf_counter()
    printed = subprocess.run(command, env=environment, stdout=subprocess.PIPE, check=True).stdout
    return time.perf_counter() - began, json.loads(printed)["fcs_ok"]


def tables(then: Path, quick: bool) -> dict[str, str]:
    signal, versions = traffic(), first_release.environments(then)
    copies = SAMPLES // len(signal)
    with tempfile.TemporaryDirectory() as folder:
        paths = [record(Path(folder, f"{n}.raw"), signal, n) for n in (1, 1 + copies)]
        runs = [
            [[decode(path, version) for path in paths] for version in versions]
            for _ in range(2 if quick else 3)
        ]
    # The short recording's time is the start-up, which the rate leaves out.
    seconds, good = np.moveaxis(np.min(runs, axis=0), 2, 0)
    rates = copies * len(signal) / (seconds[:, 1] - seconds[:, 0]) / 1e6
    rows = [
        ["MS/s", *map(figure, rates), f"**{rates[1] / rates[0]:.1f}×**"],
        [f"Good frames, of {32 * (1 + copies):,}", *(f"{n:,.0f}" for n in good[:, 1]), ""],
        ["Start-up, s", *(f"{each:.2f}" for each in seconds[:, 0]), ""],
    ]
    return {"wifi": table(["`eqnet wifi`", "First release", "Now", "Ratio"], rows)}
