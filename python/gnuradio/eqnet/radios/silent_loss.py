"""Notices by the clock that a driver has lost samples without saying so."""

from math import inf

from gnuradio.eqnet.radios.habits import Habits

# Two crystals, the radio's and this computer's, are each within 100 ppm.
_DRIFT = 200e-6
# Samples that were only held up have come after this long, as nothing here makes them wait.
_PATIENCE_SECONDS = 2.0
# Several times what a busy computer delays a thread by. A shorter loss passes unseen.
_JITTER_SECONDS = 0.1


class SilentLoss:
    """The drivers of the LimeSDR and the Pluto report no overflow, nor does gr-soapy before 3.10.5.

    The samples then stay behind the clock for good. That tells of a loss, though not of its place.
    """

    def __init__(self, habits: Habits, sample_rate: float) -> None:
        self._rate = sample_rate
        self._allowed = habits.buffer / sample_rate + _JITTER_SECONDS
        self._least_lag = self._behind_since = inf
        self._arrived = 0

    def update(self, now: float, arrived: int) -> bool:
        """Note how many samples have come by `now`. True once for each loss."""
        if arrived == self._arrived:
            return False
        lag = now - arrived / self._rate
        drift = _DRIFT * (arrived - self._arrived) / self._rate
        self._arrived, self._least_lag = arrived, min(self._least_lag + drift, lag)
        if lag <= self._least_lag + self._allowed:
            self._behind_since = inf
            return False
        self._behind_since = min(self._behind_since, now)
        if now - self._behind_since < _PATIENCE_SECONDS:
            return False
        self._least_lag, self._behind_since = lag, inf
        return True
