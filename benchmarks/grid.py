"""Set each detector's worst loss on the grid against its speed, for docs/detectors.md.

It reads the losses that `eqnet sim grid` found, and times each detector on each case's channel at
the SNR that the exact one needs there. It takes about a minute.
"""

import argparse
import csv
import math
import time
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from markdown import fill, table
from matplotlib.figure import Figure
from run import machine

import eqnet
from eqnet.channels import Noise, noise_variance
from eqnet.simulation import load_study

DOCS = Path(__file__).resolve().parents[1] / "docs"
LINKS = ("2×2 64-QAM", "4×4 16-QAM")
USES = 8192
# A slow detector is timed on as many uses as take it about this long.
SECONDS = 0.01
ROUNDS = 5
FLOOR_DB = 0.02  # of the plot: less cannot be told from 0
CROWDED = ("mmse-sic", "zf-sic", "hard-zf-sic", "eqnet for one link")  # they would hide others

Row = dict[str, str]


class Result(NamedTuple):
    """rates: million uses a second, over all cases and then in the slowest and the fastest."""

    worst_db: float
    reach_db: float
    rates: tuple[float, float, float]
    learned: bool


def read_losses(folder: Path) -> list[Row]:
    rows = []
    for path in (folder / "grid-loss.csv", folder / "grid-measured-loss.csv"):
        if path.exists():
            with path.open(encoding="utf-8", newline="") as file:
                rows += csv.DictReader(file)
    if not rows:
        raise SystemExit(f'{folder} has no grid-loss.csv; make it with "eqnet sim grid"')
    return rows


def received(scenario: Any, snr_db: float) -> tuple[np.ndarray, np.ndarray, float]:
    points, streams = eqnet.make_constellation(scenario.modulation).points, scenario.streams
    h = eqnet.make_channel(scenario.channel, streams, streams, seed=1).draw(USES)
    x = np.random.default_rng(1).choice(points, (USES, streams, 1))
    noise_var = noise_variance(snr_db, streams)
    return Noise(1).add((h @ x)[..., 0], noise_var), h, noise_var


def seconds_a_use(detectors: dict[str, Any], y: Any, h: Any, noise_var: float) -> dict[str, float]:
    """The best of several rounds, taken in turns so that all meet the same load."""
    best = dict.fromkeys(detectors, math.inf)
    for _ in range(ROUNDS):
        for name, detector in detectors.items():
            uses = int(np.clip(SECONDS / best[name], 256, USES))
            began = time.process_time()
            detector(y[:uses], h[:uses], noise_var)
            best[name] = min(best[name], (time.process_time() - began) / uses)
    return best


def measure(link: str, rows: list[Row]) -> dict[str, Result]:
    cases = {k: case for k, case in load_study("grid").cases.items() if k.startswith(link)}
    rows, first = [row for row in rows if row["case"] in cases], next(iter(cases.values()))
    detectors = {
        name: eqnet.make_detector(r.detector, first.streams, first.modulation, r.model, **r.options)
        for name, r in first.compare.items()
        if not r.quantizer and any(row["receiver"] == name for row in rows)
    }
    times = []
    for label, case in cases.items():
        exact = next(row for row in rows if (row["case"], row["receiver"]) == (label, "exact"))
        times.append(seconds_a_use(detectors, *received(case, float(exact["snr_db"]))))
    results = {}
    for name, detector in detectors.items():
        each = 1e6 * np.array([seconds[name] for seconds in times])
        rates = 1 / each.mean(), 1 / each.max(), 1 / each.min()
        worst = max(loss(row) for row in rows if row["receiver"] == name)
        results[name] = Result(*worst, rates, "sha256" in detector.identity)
    return results


def loss(row: Row) -> tuple[float, float]:
    """In dB, and the reach of its interval. A curve that never meets the target loses all."""
    if not row["reference"]:
        return 0.0, 0.0
    value = float(row["loss_db"] or "inf")
    return value, float(row["loss_db_high"] or "nan") - value


def cells(name: str, result: Result | None) -> list[str]:
    if result is None:
        return ["", ""]
    worst, reach, (mean, slowest, fastest), _ = result
    lost = "error floor" if math.isinf(worst) else f"{worst:.{2 if worst < 1 else 1}f}"
    lost += f" ± {reach:.2f}" if worst < 1 and reach > 0 else ""
    adapts = name in ("eqnet", "eqnet for one link")
    return [lost, f"{mean:.3g}" + f" ({slowest:.2g} to {fastest:.2g})" * adapts]


def rival(link: str, results: dict[str, Result]) -> str:
    ours = results["eqnet"]
    as_good = [n for n, r in results.items() if not r.learned and r.worst_db <= ours.worst_db]
    name = max(as_good, key=lambda name: results[name].rates[0])
    mean, slowest, fastest = np.divide(ours.rates, results[name].rates[0])
    return (
        f"At {link}, the fastest classical detector whose worst loss is no greater than `eqnet`'s "
        f"is {name}. `eqnet` is **{mean:.1f} times** as fast over the grid, and from "
        f"{slowest:.1f} to {fastest:.1f} times case by case."
    )


def as_markdown(results: dict[str, dict[str, Result]]) -> str:
    small = results[LINKS[0]]
    headings = [f"{link}: {what}" for link in LINKS for what in ("worst dB lost", "million uses/s")]
    rows = [
        [name, *(cell for link in LINKS for cell in cells(name, results[link].get(name)))]
        for name in sorted(small, key=lambda name: small[name].worst_db)
    ]
    rivals = [rival(link, results[link]) for link in LINKS]
    return "\n\n".join([table(["Detector", *headings], rows), *rivals, machine()])


def draw(path: Path, results: dict[str, dict[str, Result]]) -> None:
    figure = Figure((11, 5), layout="constrained")
    for axes, link in zip(figure.subplots(1, 2, sharey=True), LINKS, strict=True):
        axes.set(title=link, xscale="log", yscale="log", ylim=(0.8 * FLOOR_DB, 40))
        axes.set_xlabel("Million channel uses a second, on one core")
        axes.axhspan(0, 0.1, color="C2", alpha=0.1, linewidth=0)
        axes.grid(alpha=0.25)
        axes.margins(x=0.2)
        for axis in (axes.xaxis, axes.yaxis):
            axis.set_major_formatter("{x:g}")
            axis.set_minor_formatter("")
        shown = {name: r for name, r in results[link].items() if name not in CROWDED}
        shown = {name: r for name, r in shown.items() if math.isfinite(r.worst_db)}
        for name, (worst, _, (mean, slowest, fastest), learned) in shown.items():
            place = mean, max(worst, FLOOR_DB)
            spread = [[mean - slowest], [fastest - mean]] if name == "eqnet" else None
            axes.errorbar(*place, xerr=spread, fmt="C3D" if learned else "C0o", capsize=3)
            axes.annotate(name, place, fontsize=8, **_label_place(name))
    figure.axes[0].set_ylabel("Worst loss on the grid (dB)")
    figure.suptitle("Learned (red) and classical (blue) detectors; the green band is within 0.1 dB")
    figure.savefig(path, dpi=110)


def _label_place(name: str) -> dict[str, Any]:
    left = name in ("oampnet2", "kbest 16", "kbest 32", "kbest 48", "kbest 64")
    offset = {"eqnet": (10, -11), "kbest 32": (-4, 10)}.get(name, (-8 if left else 8, 0))
    side = "right" if left else "left"
    return {"xytext": offset, "textcoords": "offset points", "ha": side, "va": "center"}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--results", type=Path, default=DOCS / "results", help="the losses' folder")
    parser.add_argument("--write", action="store_true", help="put the table into the manual")
    options = parser.parse_args()
    rows = read_losses(options.results)
    results = {link: measure(link, rows) for link in LINKS}
    print(text := as_markdown(results))
    if options.write:
        draw(DOCS / "results" / "grid-speed.png", results)
        fill(DOCS / "detectors.md", {"grid": text})


if __name__ == "__main__":
    main()
