"""Measure every figure of docs/performance.md, and print its tables as Markdown.

It takes about 10 minutes on a quiet machine with two cores, once --prepare has been run.
"""

import argparse
import os
import re
import sys
import time
import traceback
from collections.abc import Callable
from importlib import import_module
from pathlib import Path

os.environ["OMP_NUM_THREADS"] = os.environ["OPENBLAS_NUM_THREADS"] = "1"
os.environ["GR_CONF_LOG_LOG_LEVEL"] = "warn"  # GNU Radio logs to standard output

import first_release
from markdown import fill

PAGE = first_release.ROOT / "docs" / "performance.md"

# Each part is a module here. Its `tables` returns Markdown, by the name of its place in the page.
PARTS: dict[str, Callable[[argparse.Namespace], tuple]] = {
    "receiver": lambda options: (first_release.packages(), options.quick),
    "packets": lambda options: (options.quick,),
    "wifi": lambda options: (first_release.packages(), options.quick),
    "ldpc": lambda options: (first_release.packages(), options.quick),
    "peers": lambda options: (options.sionna, options.alone, options.rounds),
    "tuning": lambda options: (options.quick,),
}


def machine() -> str:
    import numba
    from gnuradio import gr
    from llvmlite import binding

    name = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    features = binding.get_host_cpu_features()
    vectors = "AVX-512" if features.get("avx512f") else "AVX2 alone" if features.get("avx2") else ""
    kind = ", ".join(filter(None, [binding.get_host_cpu_name(), vectors]))
    return (
        f"Measured on {len(os.sched_getaffinity(0))} cores of {name[1] if name else 'a processor'} "
        f"({kind}), with GNU Radio {gr.version()} and numba {numba.__version__}."
    )


def parse() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--write", action="store_true", help="update docs/performance.md")
    parser.add_argument("--only", action="append", choices=PARTS, help="one part; may repeat")
    parser.add_argument("--quick", action="store_true", help="fewer turns, for a rough look")
    parser.add_argument("--prepare", action="store_true", help="install Sionna, and do no more")
    parser.add_argument("--alone", action="store_true", help="leave out Sionna and stock blocks")
    parser.add_argument("--sionna", type=Path, help="an interpreter that has Sionna 2.2")
    parser.add_argument("--rounds", type=int, help="how often ours and the peers take turns")
    options = parser.parse_args()
    options.rounds = options.rounds or (1 if options.quick else 2)
    return options


def main() -> None:
    options, failed = parse(), []
    if options.prepare:
        print(first_release.packages(), import_module("peers").sionna_python(), sep="\n")
        return
    for part in options.only or PARTS:
        began = time.monotonic()
        try:
            tables = import_module(part).tables(*PARTS[part](options))
        except Exception:  # the other parts are still worth having
            traceback.print_exc()
            failed.append(part)
            continue
        print(*tables.values(), sep="\n\n", end="\n\n", flush=True)
        print(f"{part} took {time.monotonic() - began:.0f} s", file=sys.stderr)
        if options.write:
            fill(PAGE, tables | {"machine": machine()})
    print(machine())
    if failed:
        raise SystemExit(f"these parts failed: {', '.join(failed)}")


if __name__ == "__main__":
    main()
