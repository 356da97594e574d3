"""Notices an antenna that has fallen out of step with the others, as after an untagged overflow.

Up to the end of the header all transmit antennas send the same signal. So every receive antenna
hears a filtered copy of what the best one hears, and their correlation shows when.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import fft

from eqnet.ofdm.numerology import GUARD, PREAMBLE, SHORT_FIELD, SYMBOL
from eqnet.ofdm.sync.acquisition import Acquisition
from eqnet.ofdm.sync.backlog import Backlog
from eqnet.ofdm.sync.notch import notched
from eqnet.support.arrays import Complex

MAX_LATENESS = 4096
MAX_DELAY = 1 << 20  # that slips may add up to, which bounds the memory

_REACH = MAX_LATENESS + GUARD
_LONGEST = 16 * SYMBOL  # of the header that is compared
_OLDEST = 2 * MAX_LATENESS  # the backlog keeps this much for the search
_NEAR = GUARD // 2
# Against the best antenna. One that is a whole long symbol late still matches half of the field.
_DOUBTFUL = 0.65
_LEAST_MATCH = 0.4  # noise matches the long field alone to 17 lags / 160 samples
_PATIENCE, _SELDOM = 4, 8  # after so many looks in vain, an antenna is weak: look seldom


class _Doubted(NamedTuple):
    """A frame that some `antennas` did not hear on time. Its common part ends at `stop`."""

    start: int
    stop: int
    best: int
    antennas: list[int]


class Lateness:
    def __init__(self, backlog: Backlog) -> None:
        self._backlog = backlog
        self._doubts = 0
        self._settled = -np.inf
        self._short: _Doubted | None = None  # it ended before a late antenna could have heard it

    def lags(
        self, found: Acquisition, tones: tuple[float, ...], header: int, length: int
    ) -> NDArray[np.int64] | None:
        """How much later than `found.start` each antenna hears the frame. None if all are in step.

        header: where the frame's common part ends. length: how many of its samples have come.
        """
        matches = found.matches.tolist()
        doubtful = [a for a, match in enumerate(matches) if match < _DOUBTFUL * max(matches)]
        self._doubts = self._doubts + 1 if doubtful else 0
        if not doubtful or found.start < self._settled:
            self._short = None
            return None
        lags, end, short = None, found.start + length, self._short
        if short and end >= short.start + short.stop + _REACH:
            self._short = None
            if found.start - short.start < _OLDEST:
                lags = self._compare(short, SHORT_FIELD, end, tones)
        if lags is None and not (self._doubts > _PATIENCE and self._doubts % _SELDOM):
            stop = min(max(header, PREAMBLE), PREAMBLE + _LONGEST)
            frame = _Doubted(found.start, stop, int(found.matches.argmax()), doubtful)
            # Without a header, any other frame would match as well as this one.
            lags = self._compare(frame, _REACH if header > PREAMBLE else SHORT_FIELD, end, tones)
            if header > PREAMBLE and length < stop + _REACH:
                self._short = self._short or frame
        if lags is not None:
            self._doubts, self._short = 0, None
            self._settled = found.start + lags.max() + SHORT_FIELD
        return lags

    def _compare(
        self, frame: _Doubted, back: int, end: int, tones: tuple[float, ...]
    ) -> NDArray[np.int64] | None:
        """Look for the frame from `back` samples early on, in the samples up to `end`."""
        first, size = frame.start + SHORT_FIELD - back, frame.stop - SHORT_FIELD
        heard = self._backlog.between(first, min(end, frame.start + frame.stop + _REACH))
        samples = np.nan_to_num(notched(heard, tones), posinf=0)
        samples = (samples - samples.mean(axis=1, keepdims=True)).astype(np.complex128)
        if len(template := samples[frame.best, back : back + size]) < size:
            return None
        lags = np.zeros(len(samples), np.int64)
        lags[frame.antennas] = [_lag(samples[each], template, back) for each in frame.antennas]
        return lags if lags.any() and np.ptp(self._backlog.delays - lags) <= MAX_DELAY else None


def _lag(samples: Complex, template: Complex, on_time: int) -> int:
    size, lags = fft.next_fast_len(len(samples)), len(samples) - len(template) + 1
    products = fft.ifft(fft.fft(samples, size) * fft.fft(template, size).conj())[:lags]
    energy = np.r_[0, np.cumsum(abs(samples) ** 2)]
    energies = energy[len(template) :] - energy[:lags] + 1e-9 * energy[-1] + 1e-300
    shares = abs(products) ** 2 / (energies * np.vdot(template, template).real)
    matches = np.convolve(shares, np.ones(2 * _NEAR + 1), "same")
    around = max(int(matches.argmax()) - _NEAR, 0)
    best = around + int(shares[around : around + 2 * _NEAR + 1].argmax())
    clear = matches[best] > max(_LEAST_MATCH, 2 * matches[on_time])
    return best - on_time if clear and _same_header(samples, template, best) else 0


def _same_header(samples: Complex, template: Complex, first: int) -> bool:
    """Whether each symbol correlates as the long field does. Another frame's CRC would not."""
    padded = np.pad(samples, _NEAR)[first : first + len(template) + 2 * _NEAR]
    shifted = np.lib.stride_tricks.sliding_window_view(padded, len(template))
    by_symbol = np.add.reduceat(shifted * template.conj(), np.arange(0, len(template), SYMBOL), 1)
    long_field = by_symbol[:, :2].mean(axis=1)
    return bool(
        ((long_field.conj() @ by_symbol).real > np.vdot(long_field, long_field).real / 2).all()
    )
