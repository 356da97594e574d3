"""Decodes in a thread of its own, so that the front end goes on to the next samples meanwhile."""

import threading
import time
from collections import deque
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor, wait

from eqnet.modem.receiver import Receiver
from eqnet.modem.sessions import Arrival
from eqnet.ofdm import Frame

_DEPTH = 2  # one batch being decoded and one ready, so that neither thread waits for the other


class Pipeline:
    """`put` frames, and `take` their arrivals later and in order.

    at_once: is given each batch's arrivals in the decoding thread, for what must not wait.
    Hold `lock` to ask the receiver for its report from another thread.
    """

    def __init__(self, receiver: Receiver, at_once: Callable[[list[Arrival]], None]) -> None:
        self.lock = threading.RLock()
        self._receiver, self._at_once = receiver, at_once
        self._thread = ThreadPoolExecutor(1, "eqnet")
        self._batches: deque[Future[list[Arrival]]] = deque()
        self._working: tuple[float, list[Frame]] | None = None

    def __len__(self) -> int:
        """The batches that have not been taken yet."""
        return len(self._batches)

    @property
    def full(self) -> bool:
        """Put no more while it is, to keep the memory flat."""
        return len(self._batches) >= _DEPTH

    def stuck_on(self, seconds: float) -> list[Frame]:
        """The frames that have been in work for longer than this, as when their link compiles."""
        since, frames = self._working or (0.0, [])
        return frames if time.monotonic() - since > seconds else []

    def put(self, frames: list[Frame]) -> None:
        if frames:
            self._batches.append(self._thread.submit(self._decode, frames))

    def take(self, patience: float = 0.0) -> list[Arrival]:
        """What is ready, after waiting so many seconds for the oldest. Raises what decoding did."""
        if patience and self._batches:
            wait([self._batches[0]], patience)
        arrivals = []
        while self._batches and self._batches[0].done():
            arrivals += self._batches.popleft().result()
        return arrivals

    def join(self) -> None:
        """Wait until all is decoded."""
        wait(self._batches)

    def _decode(self, frames: list[Frame]) -> list[Arrival]:
        self._working = time.monotonic(), frames
        try:
            with self.lock:
                arrivals = self._receiver.receive(frames)
                self._at_once(arrivals)
            return arrivals
        finally:
            self._working = None
