"""The receiver's front end: finds frames in a stream of samples, for any protocol."""

from collections.abc import Callable, Generator
from typing import Generic, NamedTuple, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from eqnet.ofdm.capture import MARGIN, Capture
from eqnet.ofdm.numerology import PREAMBLE
from eqnet.ofdm.reception import Reception
from eqnet.ofdm.sync import acquisition, search
from eqnet.ofdm.sync.acquisition import Acquisition
from eqnet.ofdm.sync.backlog import SLICE, Backlog
from eqnet.ofdm.sync.lateness import Lateness
from eqnet.support.arrays import shaped, whole_number

MAX_OFDM_ANTENNAS = 16
_SPARE = 4  # the last samples of a frame are not missed: windows start inside the guard interval

Frame = TypeVar("Frame")
Reading = Generator[int, bool, tuple[Frame | None, int]]
"""How a protocol reads a frame.

It yields how many of the frame's samples it needs next, and is told whether they all came. It
returns the frame, or None, and how many samples are sure to hold no other frame.
"""


class _Waiting(NamedTuple):
    found: Acquisition
    reception: Reception
    reading: Reading
    needed: int


class FrontEnd(Generic[Frame]):
    """Gives the same frames however the stream is cut, in constant memory.

    `realignments` counts how often an antenna was brought back into step.
    """

    def __init__(self, antennas: int, read: Callable[[Reception], Reading[Frame]]) -> None:
        self.antennas = whole_number(antennas, "the number of antennas", 1, MAX_OFDM_ANTENNAS)
        self.realignments = 0
        self._read = read
        self._backlog = Backlog(antennas, search.HISTORY)
        self._restart(0)

    def push(self, samples: ArrayLike) -> list[Frame]:
        """Take the next (samples, antennas), and return the frames that they complete."""
        given = shaped(samples, "samples", np.complex64, "samples", self.antennas)
        frames = []
        for first in range(0, len(given), SLICE):
            self._backlog.append(given[first : first + SLICE], self._search.place)
            frames += self._advance(ended=False)
        return frames

    def flush(self) -> list[Frame]:
        """End the stream, or a stretch of it before a gap. Return the frames that are left."""
        taken = self._backlog.taken
        silence = np.zeros((acquisition.LOOKAHEAD, self.antennas), np.complex64)
        self._backlog.append(silence, self._search.place)
        frames = self._advance(ended=True)
        self._restart(taken)
        return frames

    def _restart(self, number: int) -> None:
        self._backlog.restart(number)
        self._search, self._lateness = search.Search(self._backlog), Lateness(self._backlog)
        self._waiting: _Waiting | None = None

    def _advance(self, ended: bool) -> list[Frame]:
        with np.errstate(all="ignore"):  # bad samples travel on as NaN
            return self._read_frames(ended)

    def _read_frames(self, ended: bool) -> list[Frame]:
        frames, backlog = [], self._backlog
        while waiting := self._waiting or self._begin():
            found, reception, reading, needed = self._waiting = waiting
            if not ended and found.start + needed + MARGIN > backlog.end:
                break
            complete = (
                not ended or found.start + needed <= backlog.end - acquisition.LOOKAHEAD + _SPARE
            )
            reception.capture = Capture.of(backlog, found, needed, bool(self._search.tones))
            try:
                self._waiting = _Waiting(found, reception, reading, reading.send(complete))
            except StopIteration as stop:
                (frame, length), self._waiting = stop.value, None
                if not self._realign(waiting):
                    self._search.go_on(found.start + length)
                    frames += [] if frame is None else [frame]
        return frames

    def _begin(self) -> _Waiting | None:
        if not (found := self._search.next()):
            return None
        reception = Reception(self._backlog.number(found.start))
        reading = self._read(reception)
        return _Waiting(found, reception, reading, max(next(reading), PREAMBLE))

    def _realign(self, read: _Waiting) -> bool:
        """Bring the antennas into step if they are not. The frame is then read again."""
        header, length = read.reception.header_end, read.needed + MARGIN
        lags = self._lateness.lags(read.found, self._search.tones, header, length)
        if lags is not None:
            self._backlog.delay(lags.max() - lags, self._search.place)
            self._search.return_to(read.found.start + int(lags.max()))
            self.realignments += 1
        return lags is not None
