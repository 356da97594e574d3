"""Share a batch among threads. The kernels release the interpreter's lock, so they overlap."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from itertools import pairwise
from typing import TypeVar

from eqnet.arrays import whole_number

MAX_THREADS = 256

Result = TypeVar("Result")


class Workers:
    """A number of threads, of which the caller's is one."""

    def __init__(self, threads: int = 1) -> None:
        self.threads = whole_number(threads, "threads", 1, MAX_THREADS)
        self._pool = ThreadPoolExecutor(max(1, self.threads - 1), "eqnet")

    def split(self, count: int, job: Callable[[slice], Result], least: int = 1) -> list[Result]:
        """Run `job` on slices that cover range(count), each at least `least` long, in order."""
        parts = max(1, min(self.threads, count // least))
        edges = [count * part // parts for part in range(parts + 1)]
        first, *rest = (slice(start, stop) for start, stop in pairwise(edges))
        futures = [self._pool.submit(job, part) for part in rest]
        try:
            return [job(first), *(future.result() for future in futures)]
        finally:
            if futures:  # even after an error, nothing may still write to the caller's arrays
                wait(futures)
