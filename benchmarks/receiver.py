"""The whole modem beside the first release: sample rates, start-up, memory and time by stage.

Every run is the real command, or a flowgraph, in a process of its own. A rate is taken between a
long recording and a short one of the same link, which leaves out the start-up. Run it on a quiet
machine: python benchmarks/run.py --only receiver
"""

import json
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from first_release import environments
from markdown import figure, table
from stages import stage_table, time_stages

from eqnet.link import Link
from eqnet.modem.containers import OVERHEAD_BYTES
from eqnet.ofdm.frame.header import CARRIERS
from eqnet.ofdm.numerology import SYMBOL

TIMED = Path(__file__).with_name("timed_modem.py")
RADIOS = "carrier_offset=0.4,clock_offset_ppm=20,dc_offset_db=-25"
SHORT_SAMPLES = 30_000


@dataclass(frozen=True)
class Case:
    """A file sent once through TDL-A with 30 ns. With `fading` every frame has a new channel."""

    name: str
    streams: int
    modulation: str
    snr_db: float
    samples: int
    fading: bool = False
    motion: bool = False

    def record(self, folder: Path, samples: int, environment: dict[str, str]) -> "Recording":
        link, content = Link(self.streams, self.modulation), folder / f"{samples}.bin"
        blocks = samples * CARRIERS // SYMBOL // link.uses
        content.write_bytes(np.random.default_rng(0).bytes(blocks * link.payload_bytes))
        meta = content.with_suffix(".sigmf-meta")
        air = ["--snr", self.snr_db, "--delay-spread", 30e-9]
        air += ["--impairments", f"{RADIOS},redraw={self.fading},moving_hz={100 * self.motion}"]
        run(["tx", content, "--to", meta, *self.link_flags, *air], folder, environment)
        size = meta.with_suffix(".sigmf-data").stat().st_size
        return Recording(content, meta, size // (8 * self.streams))

    @property
    def link_flags(self) -> list[Any]:
        return ["--streams", self.streams, "--modulation", self.modulation]

    def arguments(self, job: str, recording: "Recording") -> list[Any]:
        return {
            "rx": ["rx", "received", "--from", recording.meta, "--json"],
            "receive": [job, recording.meta.with_suffix(".sigmf-data"), *self.link_flags[1::2]],
            "tx": ["tx", recording.content, "--to", "sent.sigmf-meta", *self.link_flags],
            "transmit": [job, recording.content, *self.link_flags[1::2]],
        }[job]


MAIN = Case("2×2 64-QAM, clean", 2, "64qam", 30, 25_000_000)
# On the weak signals, the first release loses about 5% of the blocks.
CASES = [
    MAIN,
    Case("2×2 64-QAM, weak and still", 2, "64qam", 17.1, 4_000_000),
    Case("2×2 64-QAM, weak and fading", 2, "64qam", 22.5, 4_000_000, fading=True),
    Case("2×2 64-QAM, moving at 100 Hz", 2, "64qam", 30, 1_000_000, motion=True),
    Case("1×1 QPSK, clean", 1, "qpsk", 20, 25_000_000),
    Case("4×4 16-QAM, clean", 4, "16qam", 30, 6_000_000),
]


@dataclass(frozen=True)
class Recording:
    content: Path
    meta: Path
    samples: int


@dataclass(frozen=True)
class Result:
    seconds: float
    megabytes: float
    summary: dict[str, Any]


@dataclass(frozen=True)
class Speed:
    """rate: samples a second on each antenna. lost: the share of the blocks, if a job says."""

    rate: float
    start_up: float
    megabytes: float
    lost: float | None


def run(arguments: Sequence[Any], folder: Path, environment: dict[str, str]) -> Result:
    for old in (*folder.glob("received*"), *folder.glob("sent.*")):
        old.unlink()
    # As for a user, Python keeps its byte code.
    environment = {key: value for key, value in environment.items() if "BYTECODE" not in key}
    command, began = [sys.executable, TIMED, *map(str, arguments)], time.perf_counter()
    done = subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True)
    seconds = time.perf_counter() - began
    summary = json.loads(done.stdout or "{}") if "--json" in arguments else {}
    if done.returncode and not summary.get("frames"):  # lost blocks are a result
        raise RuntimeError(f"{arguments} failed: {done.stderr}")
    return Result(seconds, int(done.stderr.split()[-1]) * 1024 / 1e6, summary)


def measure(
    case: Case,
    recordings: Sequence[Recording],
    sides: dict[str, tuple[str, dict[str, str]]],
    turns: int,
) -> dict[str, Speed]:
    """sides: for each name, a job and the environment of its release. The best turn counts."""
    short, long = recordings
    folder, results = long.meta.parent, {}
    for _ in range(turns):
        for name, (job, environment) in sides.items():
            for each in recordings:
                result = run(case.arguments(job, each), folder, environment)
                results.setdefault((name, each), []).append(result)
    speeds = {}
    blocks = -(-(long.content.stat().st_size + OVERHEAD_BYTES) // Link().payload_bytes)
    for name in sides:
        start, whole = (min(results[name, each], key=lambda r: r.seconds) for each in recordings)
        heard = whole.summary
        speeds[name] = Speed(
            (long.samples - short.samples) / (whole.seconds - start.seconds),
            start.seconds,
            whole.megabytes,
            1 - (heard["blocks"] - heard["lost"]) / blocks if heard else None,
        )
    return speeds


def tables(first_release: Path, quick: bool) -> dict[str, str]:
    """The first turn of a new checkout compiles kernels, so there are at least two."""
    old, new = environments(first_release)
    rows, stages = [], {}
    for case in CASES[:2] if quick else CASES:
        sides = {"old rx": ("rx", old), "rx": ("rx", new)}
        if case is MAIN:
            sides |= {"old tx": ("tx", old), "tx": ("tx", new)}
            sides |= {"block": ("receive", new), "tx block": ("transmit", new)}
        with tempfile.TemporaryDirectory() as name:
            recordings = [case.record(Path(name), n, new) for n in (SHORT_SAMPLES, case.samples)]
            os.sync()  # or the disk would still be busy with them
            speeds = measure(case, recordings, sides, 2 if quick else 4 if case is MAIN else 3)
            if case in CASES[:2]:
                stages[case.name] = time_stages(recordings[1].meta)
        if case is MAIN:
            parts = parts_table(speeds)
        before, now = speeds["old rx"], speeds["rx"]
        rates = [
            figure(now.rate / 1e6),
            figure(before.rate / 1e6),
            f"{now.rate / before.rate:.1f}×",
        ]
        losses = [f"{speed.lost:.1%}" for speed in (now, before)]
        memory = [f"{speed.megabytes:.0f}" for speed in (now, before)]
        rows.append([f"{case.name}, {case.snr_db:g} dB", *rates, *losses, *memory])
    headings = ["`eqnet rx`", "MS/s", "First release", "Ratio", "Blocks lost", "First release"]
    whole = table([*headings, "Memory, MB", "First release"], rows)
    return {"receiver": f"{whole}\n\n{parts}", "stages": stage_table(stages)}


def parts_table(speeds: dict[str, Speed]) -> str:
    names = {
        "rx": "`eqnet rx`",
        "block": "`ofdm_receiver` in a flowgraph",
        "tx": "`eqnet tx`, into a recording",
        "tx block": "`ofdm_transmitter` in a flowgraph",
        "old rx": "The first release's `eqnet rx`",
        "old tx": "The first release's `eqnet tx`",
    }
    rows = [
        [
            text,
            figure(speed.rate / 1e6),
            f"{speed.rate / speeds['rx'].rate:.0%}",
            f"{speed.start_up:.2f}",
        ]
        for speed, text in ((speeds[name], text) for name, text in names.items())
    ]
    return table([MAIN.name, "MS/s", "Of `eqnet rx`", "Start-up, s"], rows)
