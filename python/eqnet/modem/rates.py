"""Rate adaptation: the receiver reports what the channel can carry, and the transmitter chooses.

Each burst ends with a sounding from all antennas. The receiver answers with the capacity of every
set of them. The transmitter takes the antennas, modulation and code with the highest expected
goodput over the recent reports. An outer loop corrects its predictions by the ACKs that really
come, as a cellular base station does, so it also learns what a sounding does not show.
"""

from collections import deque
from dataclasses import dataclass
from functools import cache

import numpy as np
from numpy.typing import NDArray

from eqnet.constellations import make_constellation
from eqnet.harq import Burst, Feedback
from eqnet.harq.transmitter import GROUPS
from eqnet.link import Link
from eqnet.ofdm.frame.framer import SYMBOLS
from eqnet.ofdm.frame.notices import Report
from eqnet.ofdm.numerology import MAX_OFDM_STREAMS, SYMBOL
from eqnet.support.arrays import Complex, whole_number

# Every link has the NR code with this k, so a block can be sent again on any other. With NR's
# 16-bit CRC it fills base graph 2 exactly, and at the slowest link it still fits a frame.
_BLOCK_BITS = 1904
# Information bits a symbol, in steps of about 1 dB.
LADDER = {
    "qpsk": (0.45, 0.54, 0.64, 0.76, 0.89, 1.03, 1.18, 1.34),
    "16qam": (1.5, 1.7, 1.9, 2.12, 2.35, 2.6, 2.85),
    "64qam": (3.15, 3.45, 3.75, 4.1, 4.45),
    "256qam": (4.8, 5.2, 5.6, 6.0, 6.4, 6.8),
    "1024qam": (7.2, 7.6, 8.0, 8.4, 8.8),
}
_STEPS = [(modulation, bits) for modulation, steps in LADDER.items() for bits in steps]
_BITS = np.array([bits for _, bits in _STEPS])
# The SNR at which half of a step's blocks fail: Shannon's limit, and a gap that grows with the
# constellation. It is only the start for the outer loop.
_THRESHOLDS_DB = 10 * np.log10(2**_BITS - 1) + 1.8 + 0.25 * _BITS

PROCESSES_A_FRAME = 256
"""Four groups of 64 blocks, which fill a frame of the fastest 2×2 link. A burst has as many frames
as the transmitter has such sets of HARQ processes."""

_SLOPE_DB = 0.4  # the odds of a failure change by e in so many dB, with the reports' own scatter
_LOOP_GAIN_DB = 1.5  # a burst that fails against all odds moves the thresholds by about one step
_MOST_CORRECTION_DB = 20.0
_REPORTS = 24  # on a channel that changes with every frame, their mean is then good to 0.5 dB
_JUMP_DB = 1.5  # a report so far beyond thrice the scatter of the others starts a new history
_WASTE = 1.5  # in repeats: the last is partly spare, and dense QAM does poorly far below its SNR
_WORTH_A_STREAM = 1.1  # well above the scatter of two reports on one channel
_WORTH_A_SWITCH = 1.03  # a switch costs the soft bits of the failed blocks in flight


def capacities(channel: Complex) -> tuple[float, ...]:
    """What a `Report` holds, from H as (subcarriers, receive, transmit) at unit noise.

    A receiver lies between the best linear one and Shannon's log det(I + HᴴH): take their mean.
    """
    h = np.nan_to_num(channel.astype(np.complex128), nan=0, posinf=0, neginf=0)
    gram = np.eye(h.shape[2]) + h.conj().swapaxes(1, 2) @ h
    result = []
    for antennas in _sets(h.shape[2]):
        part = gram[:, antennas][:, :, antennas]
        best = np.linalg.slogdet(part)[1]
        linear = -np.log(np.diagonal(np.linalg.inv(part), axis1=1, axis2=2).real).sum(axis=1)
        bits = np.mean(best + linear) / np.log(4)
        result.append(max(float(bits), 0) if len(antennas) <= h.shape[1] else 0)
    return tuple(result)


@cache
def ladder_link(streams: int, step: int) -> Link:
    """The link of a step, from 0 for the slowest."""
    modulation, bits = _STEPS[step]
    uses = round(_BLOCK_BITS / (streams * bits))
    n = uses * streams * make_constellation(modulation).bits_per_symbol
    return Link(streams, modulation, f"nr-{_BLOCK_BITS}-{n}")


@dataclass
class _Sent:
    """A burst whose report is still to come."""

    number: int
    antennas: int  # a place in `_sets`
    step: int
    first_attempts: NDArray[np.int64]
    acknowledged: int = 0


class RateControl:
    """Chooses `link`, and the `active` antennas that its streams leave from.

    They mean nothing until `informed`. The choice depends on the messages alone, and on no clock.
    """

    def __init__(self, antennas: int) -> None:
        self.antennas = whole_number(antennas, "the antennas", 1, MAX_OFDM_STREAMS)
        self._sets = _sets(self.antennas)
        self._streams = np.array([len(antennas) for antennas in self._sets])
        self._choice = (0, 0)
        self._history: deque[NDArray] = deque(maxlen=_REPORTS)  # a stream's SNR in dB, by set
        self._correction_db = np.zeros(self.antennas + 1)  # by the number of streams
        self._sent: deque[_Sent] = deque()

    @staticmethod
    def processes_for(samples: float) -> int:
        """The HARQ processes that keep about so many samples in flight, on every link."""
        return PROCESSES_A_FRAME * max(1, round(samples / (GROUPS * SYMBOLS * SYMBOL)))

    @property
    def informed(self) -> bool:
        return bool(self._history)

    @property
    def active(self) -> list[int]:
        return self._sets[self._choice[0]]

    @property
    def link(self) -> Link:
        return ladder_link(len(self.active), self._choice[1])

    def note(self, number: int, burst: Burst) -> None:
        """This burst has left on the present link."""
        self._sent.append(_Sent(number, *self._choice, burst.ids[burst.attempts == 0]))

    def hear(self, message: Feedback | Report) -> None:
        if isinstance(message, Feedback):
            good = message.ids[message.ok & (message.attempts == 0)]
            for sent in self._sent:
                known = np.isin(sent.first_attempts.astype(np.uint32), good.astype(np.uint32))
                sent.acknowledged += int(known.sum())
        elif len(message.capacities) == len(self._sets):
            bits = np.array(message.capacities) / self._streams
            self._remember(10 * np.log10(np.maximum(2**bits - 1, 1e-3)))
            while self._sent and self._sent[0].number <= message.bursts:
                self._correct(self._sent.popleft())
            self._choose()

    def forget(self) -> None:
        """The answers have stopped, so what was known of the channel no longer holds."""
        self._history.clear()
        self._sent.clear()

    def _remember(self, snr_db: NDArray) -> None:
        if len(self._history) >= 3:
            past = np.array(self._history)
            if (abs(snr_db - past.mean(axis=0)) > 3 * past.std(axis=0) + _JUMP_DB).any():
                self._history.clear()
                self._sent.clear()  # their failures tell of the change, not of the thresholds
        self._history.append(snr_db)

    def _surplus_db(self) -> NDArray:
        """(reports, sets, steps): the SNR above each threshold."""
        snr_db = np.array(self._history) - self._correction_db[self._streams]
        return snr_db[..., None] - _THRESHOLDS_DB

    def _correct(self, sent: _Sent) -> None:
        if count := len(sent.first_attempts):
            expected = _failure(self._surplus_db()[:, sent.antennas, sent.step]).mean()
            surprise = max(0, 1 - sent.acknowledged / count) - expected
            streams = self._streams[sent.antennas]
            # A few blocks say little: a lone packet that fails must not cost a whole step.
            corrected = self._correction_db[streams] + _LOOP_GAIN_DB * surprise * count / (
                count + 4
            )
            self._correction_db[streams] = np.clip(corrected, -3, _MOST_CORRECTION_DB)

    def _choose(self) -> None:
        surplus_db = self._surplus_db()
        # With ideal incremental redundancy, a failed block needs as many attempts as the ratio of
        # its bits to those that the channel carries.
        carried = np.log2(1 + (2**_BITS - 1) * 10 ** (surplus_db / 10))
        failure = _failure(surplus_db)
        attempts = 1 - failure + failure * np.maximum(2, _WASTE * _BITS / carried)
        goodput = self._streams[:, None] * _BITS / attempts.mean(axis=0)
        goodput[self._has_idle_antenna()] = 0
        best = np.unravel_index(goodput.argmax(), goodput.shape)
        if goodput[best] > _WORTH_A_SWITCH * goodput[self._choice]:
            self._choice = int(best[0]), int(best[1])

    def _has_idle_antenna(self) -> NDArray[np.bool_]:
        """The sets that carry hardly more than a smaller one, and so would lose a stream."""
        bits = self._streams * np.log2(1 + 10 ** (np.array(self._history) / 10)).mean(axis=0)
        smaller = self._streams < self._streams[:, None]
        return bits < _WORTH_A_STREAM * (bits * smaller).max(axis=1)


def _failure(surplus_db: NDArray) -> NDArray:
    return 0.5 - 0.5 * np.tanh(surplus_db / (2 * _SLOPE_DB))


def _sets(antennas: int) -> list[list[int]]:
    """Every set of antennas, in the order of a `Report`."""
    return [[a for a in range(antennas) if number >> a & 1] for number in range(1, 1 << antennas)]
