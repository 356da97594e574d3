"""Keeps the antennas' streams in step across overflows, from the times that a radio reports."""

from fractions import Fraction

MAX_SKEW_SECONDS = 10


class Alignment:
    """Tracks the time of each antenna's next sample. Without times, the antennas are in step."""

    def __init__(self, antennas: int) -> None:
        self.sample_rate: float | None = None
        # The last reported time, and the samples taken since.
        self._times: list[Fraction | None] = [None] * antennas
        self._taken = [0] * antennas

    def report(self, antenna: int, seconds: int, fraction: float) -> bool:
        """Note the time of an antenna's next sample. True if samples are missing before it."""
        before = self._place(antenna)
        self._times[antenna], self._taken[antenna] = seconds + Fraction(fraction), 0
        after = self._place(antenna)
        return before is None or after is None or abs(after - before) > 0.5

    def take(self, antenna: int, samples: int) -> None:
        self._taken[antenna] += samples

    def lags(self) -> list[int]:
        """The samples that each antenna must drop to catch up with the latest."""
        places = [place for a in range(len(self._times)) if (place := self._place(a)) is not None]
        if len(places) < len(self._times):
            return [0] * len(self._times)
        lags = [round(max(places) - place) for place in places]
        if max(lags) > MAX_SKEW_SECONDS * (self.sample_rate or 0):
            raise ValueError(
                f"the antennas' rx_time tags are more than {MAX_SKEW_SECONDS} s apart; "
                "give their radios one clock and one time"
            )
        return lags

    def _place(self, antenna: int) -> Fraction | None:
        time = self._times[antenna]
        if time is None or not self.sample_rate:
            return None
        return time * Fraction(self.sample_rate) + self._taken[antenna]
