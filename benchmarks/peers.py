"""Our kernels and blocks beside Sionna and GNU Radio's own, on one core and the same inputs."""

import json
import os
import subprocess
import sys
import tempfile
import venv
from pathlib import Path

import kernels as ours
import numpy as np
import peak
from markdown import figure, table

HERE = Path(__file__).resolve().parent
PEER_REQUIREMENTS = ("sionna-no-rt==2.2.*", "-c", str(HERE.parent / "scripts" / "constraints.txt"))


def sionna_python() -> Path:
    """Sionna needs NumPy 2, which GNU Radio may not run with, so it has its own environment."""
    folder = HERE.parent / ".venv-sionna"
    if not (folder / "ready").exists():
        print(f"Installing Sionna into {folder}", file=sys.stderr)
        venv.create(folder, with_pip=True)
        install = [folder / "bin" / "python", "-m", "pip", "install", "-q", *PEER_REQUIREMENTS]
        subprocess.run(install, check=True)
        (folder / "ready").touch()
    return folder / "bin" / "python"


def own_tables(kernels: dict[str, ours.Kernel]) -> dict[str, str]:
    most = peak.multiply_adds_a_second()
    rows = []
    for kernel in kernels.values():
        work = kernel.multiply_adds
        share = [f"{work:,}", f"{work * kernel.rate / most:.0%}"] if work else ["", ""]
        rows.append([kernel.title, f"{figure(kernel.rate)} {kernel.unit}", *share])
    rates = table(["Kernel", "A second", "Multiply-adds each", "Share of the peak"], rows)
    headings = ["Call", "Items", "Time for 10× the items", "Working MB", "Working MB at 10×"]
    return {
        "kernels": f"{rates}\n\nThe peak is {most / 1e9:.0f} billion multiply-adds a second.",
        "scaling": table(headings, ours.scaling()),
    }


def compare(
    kernels: dict[str, ours.Kernel], data: dict, python: Path, cores: set[int]
) -> tuple[list, dict]:
    """One round of every comparison, and Sionna's own report."""
    import comparisons

    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for key, arrays in data.items():
            np.savez(folder / key, **arrays)
        found = [
            *comparisons.among_ours(kernels, data),
            *comparisons.in_flowgraphs(kernels, data, cores),
            *comparisons.against_stock(kernels, data, folder),
        ]
        subprocess.run([python, HERE / "sionna_peer.py", folder], check=True, stdout=sys.stderr)
        found = [*comparisons.against_sionna(kernels, data, folder), *found]
        return found, json.loads((folder / "sionna.json").read_text())


def peer_tables(kernels: dict[str, ours.Kernel], rounds: list[tuple[list, dict]]) -> dict[str, str]:
    # Each side gets its best round: other work on the machine can only slow one down.
    found = [
        max(row, key=lambda each: each.peer_rate)._replace(our_rate=max(r.our_rate for r in row))
        for row in zip(*(each for each, _ in rounds), strict=True)
    ]
    sionna = rounds[-1][1]
    rows = []
    for each in found:
        ratio = each.our_rate / each.peer_rate
        if ratio < each.promised:
            promise = f"{each.ours} should be {each.promised:g} times as fast as {each.peer}"
            print(f"SLOWER THAN PROMISED: {promise}, and is {figure(ratio)}", file=sys.stderr)
        rates = figure(each.our_rate), figure(each.peer_rate)
        rows.append([each.ours, each.peer, *rates, f"**{figure(ratio)}×**", each.outputs])
    times = [
        [kernels[key].title, *kernels[key].latency()]
        for key in ("eqnet 2x2", "exact 2x2", "lmmse 2x2", "eqnet 4x4")
    ]
    peers = {
        "lmmse 2x2": "LMMSE, 2×2 64-QAM",
        "ep 2x2": "EP, 2×2 64-QAM",
        "ep 4x4": "EP, 4×4 16-QAM",
    }
    times += [[f"Sionna's {title}", *sionna[key]["latency"]] for key, title in peers.items()]
    headings = ["Ours", "Against", "Ours, a second", "Theirs", "Ratio", "Outputs"]
    return {
        "peers": f"{table(headings, rows)}\n\nSionna is version {sionna['version']}.",
        "latency": table(
            ["Detector", *(f"{n:,} use{'s' * (n > 1)}, µs" for n in ours.LATENCY_USES)],
            ([title, *(figure(each * 1e6) for each in rest)] for title, *rest in times),
        ),
    }


def tables(sionna: Path | None, alone: bool, turns: int) -> dict[str, str]:
    python = None if alone else sionna or sionna_python()
    cores = os.sched_getaffinity(0)
    os.sched_setaffinity(0, {max(cores)})
    try:
        data = ours.all_inputs()
        kernels, rounds = ours.all_kernels(data), []
        for _ in range(turns):
            for kernel in kernels.values():
                kernel.measure()
            if python:
                rounds.append(compare(kernels, data, python, set(sorted(cores)[-2:])))
        return (peer_tables(kernels, rounds) if rounds else {}) | own_tables(kernels)
    finally:
        os.sched_setaffinity(0, cores)
