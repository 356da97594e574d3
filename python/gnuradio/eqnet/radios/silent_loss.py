"""Notices by the clock that a driver has lost samples, or time, without saying so."""

from math import inf

# Two crystals, the radio's and this computer's, are each within 100 ppm.
_DRIFT = 200e-6


class SilentLoss:
    """After an overflow or an underrun, a driver's samples stay behind the clock for good.

    That tells of a loss, though not of its place. allowed: the seconds by which they may lag in
    any case. patience: the seconds after which samples that were only held up have caught up.
    """

    def __init__(self, sample_rate: float, allowed: float, patience: float) -> None:
        self._rate, self._allowed, self._patience = sample_rate, allowed, patience
        self._least_lag = self._behind_since = inf
        self._arrived = 0

    def update(self, now: float, arrived: int) -> bool:
        """Note how many samples have passed by `now`. True once for each loss."""
        if arrived == self._arrived:
            return False
        lag = now - arrived / self._rate
        drift = _DRIFT * (arrived - self._arrived) / self._rate
        self._arrived, self._least_lag = arrived, min(self._least_lag + drift, lag)
        if lag <= self._least_lag + self._allowed:
            self._behind_since = inf
            return False
        self._behind_since = min(self._behind_since, now)
        if now - self._behind_since < self._patience:
            return False
        self._least_lag, self._behind_since = lag, inf
        return True
