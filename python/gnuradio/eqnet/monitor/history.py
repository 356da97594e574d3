"""From a receiver's running totals to its recent rates."""

from collections import deque
from typing import Any, NamedTuple

import numpy as np

# Ten reports: enough blocks for a steady rate, and still quick to follow a slider.
WINDOW_SECONDS = 2.0
_COUNTERS = ("frames", "attempts", "failures", "delivered", "lost")


class Rates(NamedTuple):
    """Over the last `WINDOW_SECONDS`. `errors` is the share of attempts that failed, or NaN."""

    frames: int
    errors: float
    goodput: float  # bits a second
    lost: int


class History:
    """The latest report, and totals that go on counting when the receiver starts its own again."""

    def __init__(self) -> None:
        self.latest: dict[str, Any] = {}
        self.totals = dict.fromkeys((*_COUNTERS, "bits"), 0)
        self._steps: deque[tuple[float, dict[str, int]]] = deque()
        self._since: float | None = None

    def add(self, report: dict[str, Any], now: float) -> None:
        step = {name: report.get(name, 0) - self.latest.get(name, 0) for name in _COUNTERS}
        if min(step.values()) < 0:  # a new link has counters of its own
            step |= {name: report.get(name, 0) for name in _COUNTERS if name != "frames"}
            step["frames"] = max(step["frames"], 1)
        step["bits"] = 8 * step["delivered"] * report.get("block_bytes", 0)
        for name, count in step.items():
            self.totals[name] += count
        self.latest = report
        if self._since is None:  # nobody knows how long the first report's counts took
            self._since = now
        else:
            self._steps.append((now, step))
        self._forget(now)

    def rates(self, now: float) -> Rates:
        self._forget(now)
        frames, attempts, failures, bits, lost = (
            sum(step[name] for _, step in self._steps)
            for name in ("frames", "attempts", "failures", "bits", "lost")
        )
        # The steps cover the time up to the last report. A longer silence than that counts too.
        end = self._steps[-1][0] if self._steps else now
        seconds = max(end - (self._since or 0.0), now - end)
        errors = failures / attempts if attempts else np.nan
        return Rates(frames, errors, bits and bits / seconds, lost)

    def _forget(self, now: float) -> None:
        while self._steps and self._steps[0][0] <= now - WINDOW_SECONDS:
            self._since = self._steps.popleft()[0]
