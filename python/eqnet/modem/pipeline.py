"""Decodes in a thread of its own, so that the front end goes on to the next samples meanwhile.

A clean signal is the exception. Its steps are all so short that two threads would spend more time
on handing each other the interpreter's lock than they could save, so the caller's thread does all.
"""

import threading
import time
from collections import deque
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor, wait

from eqnet.modem.receiver import Receiver
from eqnet.modem.sessions import Arrival
from eqnet.ofdm import Blocks, Frame, Mode

# Frames that come while the decoder is busy join one batch, which shares Python's work among them.
# It holds up to this many received values: 10 frames of the default link.
_BATCH_VALUES = 130_000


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
        self._next: list[Frame] = []  # the batch that waits for the decoder, if it has frames
        self._easy, self._compiled = False, set[Mode]()
        self._joining = threading.Lock()
        self._working: tuple[float, list[Frame]] | None = None

    def __len__(self) -> int:
        """The batches that have not been taken yet."""
        return len(self._batches)

    @property
    def full(self) -> bool:
        """Put no more while it is, to keep the memory flat."""
        return sum(frame.field.y.size for frame in self._next) >= _BATCH_VALUES

    def stuck_on(self, seconds: float) -> list[Frame]:
        """The frames that have been in work for longer than this, as when their link compiles."""
        since, frames = self._working or (0.0, [])
        return frames if time.monotonic() - since > seconds else []

    def put(self, frames: list[Frame]) -> None:
        if frames and self._is_light(frames):
            self._next, done = frames, Future[list[Arrival]]()
            done.set_result(self._decode())
            self._batches.append(done)
            return
        with self._joining:
            if frames and not self._next:
                self._batches.append(self._thread.submit(self._decode))
            self._next = self._next + frames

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

    def _is_light(self, frames: list[Frame]) -> bool:
        """Whether the last batch was easy, and no link among these may have to be compiled."""
        modes = {frame.header.mode for frame in frames if isinstance(frame.header, Blocks)}
        idle = all(batch.done() for batch in self._batches)
        return idle and self._easy and modes <= self._compiled

    def _note_effort(self) -> None:
        sessions = self._receiver.sessions
        if sessions.mode and sessions.mode not in self._compiled:
            sessions.warm_up(sessions.mode)
            self._compiled.add(sessions.mode)
        self._easy = bool(sessions.mode and sessions.passes.was_easy)

    def _decode(self) -> list[Arrival]:
        with self._joining:
            frames, self._next = self._next, []
        self._working = time.monotonic(), frames
        try:
            with self.lock:
                arrivals = self._receiver.receive(frames)
                self._at_once(arrivals)
                self._note_effort()
            return arrivals
        finally:
            self._working = None
