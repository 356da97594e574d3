"""The receiver's front end: finds frames in a stream of samples, for any protocol."""

from collections.abc import Callable, Generator
from typing import Generic, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from eqnet.ofdm.numerology import PREAMBLE
from eqnet.ofdm.reception import Reception
from eqnet.ofdm.sync import acquisition, trigger
from eqnet.support.arrays import Complex, checked, whole_number

MAX_OFDM_ANTENNAS = 16
_SLICE = 1 << 16  # samples taken in at once, so that the buffer does not grow with the call
_LATE = 64  # a symbol's window can end this far after its place: echoes and clock drift

Frame = TypeVar("Frame")
Reading = Generator[int, bool, tuple[Frame | None, int]]
"""How a protocol reads a frame.

It yields how many of the frame's samples it needs next, and is told whether they all came. It
returns the frame, or None, and how many samples are sure to hold no other frame.
"""


class FrontEnd(Generic[Frame]):
    """Gives the same frames however the stream is cut, in constant memory."""

    def __init__(self, antennas: int, read: Callable[[Reception], Reading[Frame]]) -> None:
        self.antennas = whole_number(antennas, "the number of antennas", 1, MAX_OFDM_ANTENNAS)
        self._read = read
        self._buffer = np.zeros((antennas, 2 * _SLICE), np.complex64)
        self._last_burst: int | None = None
        self._restart(0)

    def push(self, samples: ArrayLike) -> list[Frame]:
        """Take the next (samples, antennas), and return the frames that they complete."""
        given = checked(samples, "samples", np.complex64, "samples", self.antennas)
        frames = []
        for first in range(0, len(given), _SLICE):
            self._append(given[first : first + _SLICE])
            frames += self._advance(None)
        return frames

    def flush(self) -> list[Frame]:
        """End the stream, or a stretch of it before a gap. Return the frames that are left."""
        end = self._end
        self._append(np.zeros((acquisition.LOOKAHEAD, self.antennas), np.complex64))
        self._buffer[:, self._end - self._origin :] = np.nan
        frames = self._advance(end)
        self._restart(end)
        return frames

    def _restart(self, position: int) -> None:
        # Silence stands before the stream, so that a frame may start with its first sample.
        self._search, self._end = position - trigger.RETRY_STEP, position
        self._origin = self._search - acquisition.HISTORY
        self._buffer[:, : position - self._origin] = 0
        self._waiting: tuple[Reception, Reading[Frame], int] | None = None

    def _append(self, samples: Complex) -> None:
        if self._end + len(samples) - self._origin > self._buffer.shape[1]:
            keep = min(self._search - acquisition.HISTORY, self._end)
            kept = self._buffer[:, keep - self._origin : self._end - self._origin]
            if kept.shape[1] + len(samples) > self._buffer.shape[1]:
                size = kept.shape[1] + 2 * _SLICE
                self._buffer = np.zeros((self.antennas, size), np.complex64)
            self._buffer[:, : kept.shape[1]] = kept
            self._origin = keep
            if self._waiting:
                reception = self._waiting[0]
                reception.rebase(self._buffer, reception.position - keep)
        self._buffer[:, self._end - self._origin :][:, : len(samples)] = samples.T
        self._end += len(samples)

    def _advance(self, final: int | None) -> list[Frame]:
        """`final` is where the stream ends, once that is known."""
        frames = []
        while self._waiting or self._find_burst():
            assert self._waiting
            reception, reading, needed = self._waiting
            if final is None and reception.position + needed + _LATE > self._end:
                break
            # The last samples of a frame are not missed: windows start inside the guard interval.
            complete = final is None or reception.position + needed <= final + 4
            try:
                with np.errstate(all="ignore"):  # bad samples travel on as NaN
                    self._waiting = reception, reading, reading.send(complete)
            except StopIteration as stop:
                frame, length = stop.value
                self._waiting = None
                self._search = max(
                    self._search + trigger.RETRY_STEP, reception.position + length - 64
                )
                if frame is not None:
                    frames.append(frame)
        return frames

    def _find_burst(self) -> bool:
        stop = self._end - acquisition.LOOKAHEAD - self._origin
        while self._search - self._origin < stop:
            window, repetition, offset = trigger.find_short_training(
                self._buffer, self._search - self._origin, stop
            )
            self._search = self._origin + window
            if not repetition:
                break
            found = acquisition.acquire(self._buffer, window, repetition, offset)
            if found and self._origin + found.start != self._last_burst:
                self._last_burst = self._origin + found.start
                reception = Reception(self._buffer, found, self._last_burst)
                reading = self._read(reception)
                self._waiting = reception, reading, max(next(reading), PREAMBLE)
                return True
            self._search += trigger.RETRY_STEP
        return False
