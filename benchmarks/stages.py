"""Where the receiver's processor time goes, and how far more cores can take it. For receiver.py."""

import cProfile
import gc
import pstats
import time
from collections import Counter
from collections.abc import Callable
from pathlib import Path
from typing import Any

from markdown import figure, table
from numba.core.registry import CPUDispatcher

from eqnet.decoding import Decoding
from eqnet.modem import Receiver
from eqnet.modem.passes import Passes
from eqnet.recordings import Recording

FRONT_END = "Front end: find, transform and estimate each frame"
PYTHON = "Of all that, outside the compiled kernels"
CORES = 8


def receive(path: Path) -> Counter[str]:
    """Processor ms for a million samples in each stage, on one thread and without GNU Radio."""
    seconds: Counter[str] = Counter()

    def timed(stage: str, function: Callable[..., Any]) -> Callable[..., Any]:
        def wrapper(*arguments: Any, **options: Any) -> Any:
            began = time.thread_time() - seconds.total()
            result = function(*arguments, **options)
            seconds[stage] += time.thread_time() - seconds.total() - began  # less inner stages
            return result

        return wrapper

    originals, samples = (Passes.run, Decoding.decode), 0
    Passes.run = timed("Detectors, and new estimates for failed blocks", Passes.run)  # type: ignore[method-assign]
    Decoding.decode = timed("Descrambling, decoder and CRC", Decoding.decode)  # type: ignore[method-assign]
    try:
        with Recording(path) as recording:
            recording.skip_checksums()
            receiver, chunks = Receiver(recording.channels), iter(recording)
            read, push = (
                timed("Reading the recording", next),
                timed(FRONT_END, receiver.deframer.push),
            )
            rest = timed("HARQ and bookkeeping", receiver.receive)
            while chunk := read(chunks, None):
                rest(push(chunk[0]))
                samples += len(chunk[0])
    finally:
        Passes.run, Decoding.decode = originals  # type: ignore[method-assign]
    return Counter({stage: spent * 1e9 / samples for stage, spent in seconds.items()})


def time_stages(path: Path) -> dict[str, float]:
    """The best of two runs, and from a third, profiled one, how much of it is not in a kernel."""
    best = min((receive(path) for _ in range(2)), key=Counter.total)
    profile = cProfile.Profile()
    profile.runcall(receive, path)
    codes = (each.py_func.__code__ for each in gc.get_objects() if type(each) is CPUDispatcher)
    kernels = {(code.co_filename, code.co_firstlineno, code.co_name) for code in codes}
    calls = pstats.Stats(profile).stats  # type: ignore[attr-defined]
    compiled = sum(own for place, (_, _, own, _, _) in calls.items() if place in kernels)
    with Recording(path) as recording:
        samples = (recording.size or 0) / (8 * recording.channels)
    return dict(best) | {PYTHON: best.total() - compiled * 1e9 / samples}


def stage_table(cases: dict[str, dict[str, float]]) -> str:
    stages = [stage for stage in next(iter(cases.values())) if stage != PYTHON]
    rows = [[stage, *(f"{case[stage]:.0f}" for case in cases.values())] for stage in stages]
    totals, serial, rates = ["**In all**"], [PYTHON], [f"Estimate for {CORES} cores, in MS/s"]
    for case in cases.values():
        total = sum(case[stage] for stage in stages)
        totals.append(f"**{total:.0f}**")
        serial.append(f"{case[PYTHON]:.0f} ({case[PYTHON] / total:.0%})")
        rates.append(figure(1e3 / max(total / CORES, case[FRONT_END], case[PYTHON])))
    note = (
        "One thread runs the front end, and Python's lock lets one thread at a time work outside "
        "the kernels. The larger of those two times sets the estimate, which is not a measurement."
    )
    headings = ["Processor ms for a million samples", *cases]
    return f"{table(headings, [*rows, totals, serial, rates])}\n\n{note}"
