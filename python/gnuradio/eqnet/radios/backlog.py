"""How much of what a radio was given has yet to leave its antenna."""

from collections import deque

from gnuradio.eqnet.radios.habits import Habits
from gnuradio.eqnet.radios.silent_loss import SilentLoss

# A full queue takes a buffer whenever one leaves. The promptest of half a second's worth of
# those does so within a USB frame.
_JITTER_SECONDS, _PATIENCE_SECONDS = 0.001, 0.5


class Backlog:
    """Follows a driver's queue by the clock, as gr-soapy passes on nothing about it.

    Samples wait first for the driver to take them, and then in its queue, which empties at the
    sample rate. They count as taken when that is noticed, so the queue never seems to end early.
    """

    def __init__(self, habits: Habits, sample_rate: float) -> None:
        self._habits, self._rate = habits, sample_rate
        self.untaken = 0
        self._taken = 0
        self._burst_ends: deque[int] = deque()
        self._within_burst = False
        self._empty_at = self._now = self._moved_at = 0.0
        self._pace: SilentLoss | None = None

    @property
    def seconds(self) -> float:
        """Until the driver's queue is empty. Negative once it is."""
        queued = self._empty_at - self._now
        return max(queued, 0) + self.untaken / self._rate if self.untaken else queued

    @property
    def stalled_seconds(self) -> float:
        """For how long the driver has had room, and yet taken nothing."""
        return self._now - max(self._moved_at, self._empty_at)

    def give(self, samples: int, ends_burst: bool) -> None:
        self.untaken += samples
        if ends_burst:
            self._burst_ends.append(self._taken + self.untaken)

    def update(self, now: float, untaken: int) -> bool:
        """Note how many samples the driver has still to take. True if it ran dry in a burst."""
        taken = max(self.untaken - untaken, 0)
        self._now, self.untaken, self._taken = now, untaken, self._taken + taken
        lasts = taken / self._rate
        within = self._within_burst or taken > 0
        while self._burst_ends and self._burst_ends[0] <= self._taken:
            within = self._burst_ends.popleft() < self._taken
        # A driver may begin only at the start of its next buffer.
        overdue = now > self._empty_at + lasts + self._habits.buffer / self._rate
        ran_dry = self._within_burst and within and overdue
        self._within_burst = within and not ran_dry
        if taken:
            fullest = now + self._habits.queue / self._rate
            self._empty_at = min(max(self._empty_at, now) + lasts, fullest)
        if taken or not untaken:
            self._moved_at = now
        return self._fell_behind() or ran_dry

    def _fell_behind(self) -> bool:
        """While samples wait for it, a driver that never runs dry takes them at the sample rate."""
        if not self.untaken:
            self._pace = None
            return False
        allowed = self._habits.buffer / self._rate + _JITTER_SECONDS
        self._pace = self._pace or SilentLoss(self._rate, allowed, _PATIENCE_SECONDS)
        return self._pace.update(self._now, self._taken)
