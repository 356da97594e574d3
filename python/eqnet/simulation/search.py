"""Find the few SNRs around a receiver's target, so that no time goes to the rest of its curve."""

from collections.abc import Generator, Sequence
from typing import NamedTuple

from eqnet.simulation.tally import Tally


class Request(NamedTuple):
    """SNRs to simulate. A scout runs one batch of each, and does not appear in the results."""

    snrs: list[float]
    scouting: bool


Search = Generator[Request, dict[float, Tally], None]


def search(ladder: Sequence[float], target: float) -> Search:
    """Bisect the ladder with scouts, and then widen a bracket until the target lies within it.

    It is sent the tally of each SNR that it asks for. A curve that never crosses the target ends
    with the two rungs at that end of the ladder.
    """
    low, high = 0, len(ladder) - 1
    while high - low > 1:
        middle = (low + high) // 2
        (tally,) = (yield Request([ladder[middle]], True)).values()
        low, high = (middle, high) if _excess(tally, target) >= 0 else (low, middle)
    found = yield Request(sorted({ladder[low], ladder[high]}), False)
    # An end within a standard deviation of the target would cut off the interval of the crossing.
    while low > 0 and _excess(found[ladder[low]], target) < 1:
        low -= 1
        found |= yield Request([ladder[low]], False)
    while high < len(ladder) - 1 and _excess(found[ladder[high]], target) > -1:
        high += 1
        found |= yield Request([ladder[high]], False)


def _excess(tally: Tally, target: float) -> float:
    """How far the block errors lie above the target's, in its standard deviations."""
    expected = target * tally.blocks
    return (tally.block_errors - expected) / (expected * (1 - target)) ** 0.5
