"""Underruns that gr-soapy does not report, on a Pluto's queue in simulated time."""

import numpy as np
import pytest

pytest.importorskip("gnuradio.gr")

from gnuradio.eqnet.radios.backlog import Backlog
from gnuradio.eqnet.radios.habits import PLUTO

RATE, TICK = 1e6, 1e-4


def underruns(stall, ppm, seed):
    """Whether the queue ran dry, and whether that was counted, if the sink stalls once."""
    random, backlog = np.random.default_rng(seed), Backlog(PLUTO, RATE)
    backlog.update(0, 0)
    backlog.give(10**8, True)
    queued = taken = counted = poll = 0
    dry, begins = False, random.uniform(1, 1.5)
    for now in np.arange(0, 3, TICK):
        while queued <= 3 * PLUTO.buffer and not 0 <= now - begins < stall:
            queued, taken = queued + PLUTO.buffer, taken + PLUTO.buffer
        queued -= RATE * TICK * (1 + ppm * 1e-6)
        dry, queued = dry or queued < 0, max(queued, 0)
        if now >= poll:
            counted += backlog.update(now, 10**8 - taken)
            poll = now + random.uniform(0.01, 0.03)
    return dry, counted > 0


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("ppm", [-100, 100])
@pytest.mark.parametrize(("stall", "dry"), [(0, False), (0.012, False), (0.023, True), (0.3, True)])
def test_an_underrun_is_counted_and_a_mere_delay_is_not(stall, dry, ppm, seed):
    assert underruns(stall, ppm, seed) == (dry, dry)
