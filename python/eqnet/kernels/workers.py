"""Share a batch among threads. The kernels release the interpreter's lock, so they overlap."""

from collections import deque
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from itertools import pairwise
from typing import TypeVar

from eqnet.support.arrays import whole_number

MAX_THREADS = 256
_FINEST_SHARE = 12  # no slice is less than this fraction of a thread's work: each costs a call

Result = TypeVar("Result")


class Workers:
    """A number of threads, of which the caller's is one."""

    def __init__(self, threads: int = 1) -> None:
        self.threads = whole_number(threads, "threads", 1, MAX_THREADS)
        self._pool = ThreadPoolExecutor(max(1, self.threads - 1), "eqnet")

    def split(self, count: int, job: Callable[[slice], Result], least: int = 1) -> list[Result]:
        """Run `job` on slices that cover range(count), each at least `least` long, in order."""
        parts = self._slices(count, least)
        if len(parts) == 1:
            return [job(parts[0])]
        waiting, results = deque(enumerate(parts)), {}

        def work() -> None:
            while True:
                try:
                    index, part = waiting.popleft()
                except IndexError:
                    return
                results[index] = job(part)

        futures = [self._pool.submit(work) for _ in range(min(self.threads, len(parts)) - 1)]
        try:
            work()
        finally:
            waiting.clear()
            # Even after an error, nothing may still write to the caller's arrays.
            started = [future for future in futures if not future.cancel()]
            wait(started)
        for future in started:
            future.result()
        return [results[index] for index in range(len(parts))]

    def _slices(self, count: int, least: int) -> list[slice]:
        """Ever shorter, so that the threads end together even if one loses its core a while."""
        least = max(least, count // (_FINEST_SHARE * self.threads))
        edges = [0]
        while self.threads > 1 and (left := count - edges[-1]) >= 2 * least:
            edges.append(edges[-1] + max(least, left // (2 * self.threads)))
        return [slice(*pair) for pair in pairwise([*edges, count])]
