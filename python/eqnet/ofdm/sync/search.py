"""Walks along the samples to the next preamble."""

from eqnet.ofdm.numerology import SHORT_PERIOD
from eqnet.ofdm.sync import acquisition, notch, trigger
from eqnet.ofdm.sync.acquisition import Acquisition
from eqnet.ofdm.sync.backlog import Backlog

# Tones are looked for once in each stretch. The stretches lie at fixed places, so that what is
# found does not depend on how the stream is cut.
_STRETCH = 8192
_LEAD = acquisition.HISTORY + notch.SETTLING

HISTORY = _STRETCH + 2 * notch.LOOK


class Search:
    """place: the next window to try. tones: the frequencies that are notched there."""

    def __init__(self, backlog: Backlog) -> None:
        self._backlog = backlog
        # It starts in the silence before the stream, so that a frame may start with that.
        self.place = self._first = backlog.end - trigger.RETRY_STEP
        self.tones: tuple[float, ...] = ()
        self._looked: int | None = None
        self._last_start: int | None = None

    def next(self) -> Acquisition | None:
        """The next preamble, whose `start` is a place in the backlog. None if samples run out."""
        while self.place < self._backlog.end - acquisition.LOOKAHEAD:
            if found := self._in_stretch(self._stretch()):
                return found
        return None

    def go_on(self, place: int) -> None:
        """No other frame starts before about `place`."""
        self.place = max(self.place + trigger.RETRY_STEP, place - SHORT_PERIOD)
        if not self.tones and place - _STRETCH > (self._last_start or 0):
            self._looked = self._stretch()  # it begins inside this frame, which no tone has spoiled

    def return_to(self, start: int) -> None:
        """Find the frame at `start` again, since its samples have changed."""
        self.place, self._looked, self._last_start = start - trigger.WINDOW, None, None

    def _stretch(self) -> int:
        return self.place - (self.place - self._first) % _STRETCH

    def _in_stretch(self, first: int) -> Acquisition | None:
        backlog, ahead = self._backlog, acquisition.LOOKAHEAD
        if first != self._looked:
            look = backlog.between(first + ahead - notch.LOOK, first + ahead)
            self.tones, self._looked = notch.strong_tones(look), first
        stop = min(first + _STRETCH, backlog.end - ahead)
        samples, origin = backlog.buffer, backlog.origin
        if self.tones:
            origin = first - _LEAD
            samples = notch.notched(backlog.between(origin, stop + ahead), self.tones)

        while self.place < stop:
            window, repetition, offset = trigger.find_short_training(
                samples, self.place - origin, stop - origin
            )
            self.place = origin + window
            if not repetition:
                break
            found = acquisition.acquire(samples, window, repetition, offset)
            if found and origin + found.start != self._last_start:
                self._last_start = origin + found.start
                return found._replace(start=self._last_start)
            self.place += trigger.RETRY_STEP
        return None
