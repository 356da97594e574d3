"""Timing for every benchmark. The peer's environment uses it too, so it imports nothing."""

import time
from collections.abc import Callable, Iterable
from typing import Any

SECONDS = 0.15
_FEWEST_RUNS = 2


def least_time(job: Callable[[], Any], seconds: float = SECONDS) -> float:
    """The least processor time of repeated runs, after one that warms up."""
    job()
    times: list[float] = []
    while len(times) < _FEWEST_RUNS or sum(times) < seconds:
        began = time.process_time()
        job()
        times.append(time.process_time() - began)
    return min(times)


def best_rate(job: Callable[[int], Any], batches: Iterable[int]) -> tuple[float, int]:
    """Items a second at the best batch size, and that size. job(n) works on n items."""
    return max((n / least_time(lambda n=n: job(n)), n) for n in batches)  # type: ignore[misc]
