"""Estimate, detect and decode, and go round again for the blocks that fail.

Effort follows need. A frame goes through three stages, and leaves once all its blocks are good:

1. With the detector "auto" and enough margin, a linear filter on the quick estimate.
2. On a still channel, the detector on that estimate, improved by the blocks that have decoded.
3. The tracker's estimate, which follows the channel and learns from every round.
"""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from eqnet.decoding import Decoding, Numbers
from eqnet.detection import Detector, StillLmmse, make_detector
from eqnet.kernels.workers import Workers
from eqnet.link import Link
from eqnet.modem.effort import Prospects, has_margin
from eqnet.modem.options import ReceiverOptions
from eqnet.ofdm import Blocks, Frame
from eqnet.ofdm.estimation.field import Field, Known
from eqnet.ofdm.estimation.refit import refit
from eqnet.ofdm.frame.header import CARRIERS

_STILL_PASSES = 2
_ENOUGH_TO_REFIT = 12  # decoded symbols: twice as good as the training symbols
# On moving echoes the decoded stretch grows by about a fifth of a Doppler cycle in each round.
_ROUNDS_A_PASS = 6
# In symbols, an eighth of a cycle of 100 Hz at 1 MS/s. Beyond it, a wrong estimate can look sure.
_NEAR = 16
# Shares of the noise that are the channel estimate's error.
_POOR = 0.4  # beliefs that lean on such an estimate would only confirm it
_FINAL = 0.03  # 0.13 dB: not worth another estimate


class Passes:
    """The detectors of one link, and how much of them a frame gets.

    detector: one to use in place of that of the options.
    """

    def __init__(
        self, link: Link, options: ReceiverOptions, detector: Detector | None = None
    ) -> None:
        self.link, self._passes, self._workers = link, options.passes, Workers(options.threads)
        self.detector = detector or make_detector(
            options.detector, link.streams, link.constellation, options.detector_model
        )
        free = options.detector == "auto" and not (detector or options.detector_model)
        self._linear = StillLmmse(link.streams, link.constellation) if free else None

    def run(self, frames: Sequence[Frame], decoding: Decoding, hurry: bool = False) -> None:
        """`decoding` has a row for each block of the frames. In a hurry there is one pass."""
        firsts = np.cumsum([0] + [frame.header.count // self.link.uses for frame in frames])

        def work(part: slice) -> None:
            for number in range(part.start, part.stop):
                rows = np.arange(firsts[number], firsts[number + 1])
                self._run_frame(frames[number], decoding, rows, 1 if hurry else self._passes)

        self._workers.split(len(frames), work)

    def warm_up(self) -> None:
        """Compile or load the kernels of every stage, so that no frame waits for them."""
        streams, link = self.link.streams, self.link
        y, h = np.ones((1, streams)), np.eye(streams)[None]
        link.warm_up()
        prior = link.begin(1).prior([0])[:1]
        self.detector(y, h, 1.0, prior=self.detector(y, h, 1.0) * prior)
        Prospects(link, np.zeros(1, np.int64)).note(np.zeros(1, np.int64), prior[0, :1], np.ones(1))
        if self._linear:
            self._linear(y[None], h, self._linear.sinr(h, 1.0)[:, 0])

    def _run_frame(self, frame: Frame, decoding: Decoding, rows: Numbers, passes: int) -> None:
        if self._linear and len(rows):
            y, h, noise_var = frame.in_order()
            if has_margin(self.link, self._linear.sinr(h, noise_var.mean())):
                decoding.decode(rows, self._linear(y, h, noise_var)[0][: frame.header.count])
        if decoding.is_pending(rows).any():
            _Rounds(frame, decoding, rows, self.detector).run(passes)


class _Rounds:
    """The second and third stage for one frame. Its blocks are numbered from 0."""

    def __init__(self, frame: Frame, decoding: Decoding, rows: Numbers, detector: Detector) -> None:
        assert isinstance(frame.header, Blocks) and frame.payload
        self._frame, self._payload, self._detector = frame, frame.payload, detector
        self._decoding, self._rows, self._uses = decoding, rows, decoding.link.uses
        self._prospects = Prospects(decoding.link, frame.header.burst.attempts)
        self._first_symbols = np.arange(len(rows)) * self._uses // CARRIERS
        self._last_symbols = (np.arange(1, len(rows) + 1) * self._uses - 1) // CARRIERS

    def run(self, passes: int) -> None:
        if self._payload.holds_still:
            self._while_still(min(passes, _STILL_PASSES))
            passes -= 1
        if passes and len(self._pending()):
            self._while_tracking(passes)

    def _while_still(self, passes: int) -> None:
        field, refitted = self._frame.field, False
        for _ in range(passes):
            if not len(self._pending()):
                return
            if not refitted and self._good() * self._uses >= _ENOUGH_TO_REFIT * CARRIERS:
                field, refitted = refit(field, self._known()), True
            self._try(field, passes)

    def _while_tracking(self, passes: int) -> None:
        tracker, tries = self._payload.tracker(), self._prospects.tries
        field = tracker.estimate(self._known() if self._good() else None)
        for _ in range(_ROUNDS_A_PASS * passes if passes > 1 else 1):
            before = self._good()
            if not len(tried := self._try(field, passes)) or not len(left := self._pending()):
                break
            # While blocks decode, the estimate still improves: the others' tries do not count.
            stalled = self._good() == before
            tries[tried] += stalled
            assert field.uncertainty is not None
            doubt = self._by_block(field.uncertainty)
            trusted = (doubt < _POOR) & self._near_known() & stalled
            if passes > 1 and (doubt[left] > _FINAL)[tries[left] < passes].any():
                field = tracker.estimate(self._known(trusted))
        self._payload.tracked = field

    def _try(self, field: Field, passes: int) -> Numbers:
        """Detect and decode the blocks that are worth it, and return them."""
        decoding, pending = self._decoding, self._pending()
        noise = self._by_block(field.noise_var.reshape(len(field.y), -1).mean(axis=1))
        blocks = self._prospects.choose(pending, noise[pending], passes)
        if len(blocks):
            rows, uses = self._rows[blocks], np.add.outer(blocks * self._uses, range(self._uses))
            again = self._prospects.tried(blocks)
            prior = decoding.prior(rows, self._detector.method) if again else None
            llr = self._detector(*self._frame.uses(field, uses.ravel()), prior=prior)
            self._prospects.note(blocks, llr.reshape(len(blocks), -1), noise[blocks])
            decoding.decode(rows, llr)
        return blocks

    def _known(self, trusted: NDArray | bool = False) -> Known:
        """The good blocks' symbols, and what the decoder believes of the `trusted` ones."""
        decoding, streams = self._decoding, self._decoding.link.streams
        chosen = decoding.ok[self._rows] | trusted
        mean = np.zeros((len(chosen), self._uses, streams), np.complex64)
        variance = np.full(mean.shape[:2], np.inf, np.float32)
        symbols, variances = decoding.symbols(self._rows[chosen])
        mean[chosen] = symbols.reshape(-1, self._uses, streams)
        doubts = (variances @ np.ones(streams, np.float32)).reshape(-1, self._uses)
        # Only the CRC makes a symbol sure.
        variance[chosen] = doubts + np.float32(1e-9) * ~decoding.ok[self._rows[chosen], None]
        return self._frame.known(mean.reshape(-1, streams), variance.ravel())

    def _near_known(self) -> NDArray[np.bool_]:
        """The blocks that begin soon after the training symbols or a good block."""
        ends = np.where(self._decoding.ok[self._rows], self._last_symbols, 0)
        return self._first_symbols - np.maximum.accumulate(ends) <= _NEAR

    def _by_block(self, by_symbol: NDArray) -> NDArray:
        """The mean over each block's symbols, of which missing ones count as the worst."""
        sums = np.r_[0, np.nan_to_num(by_symbol, nan=1, posinf=1).cumsum(dtype=np.float64)]
        first, stop = self._first_symbols, self._last_symbols + 1
        return (sums[stop] - sums[first]) / (stop - first)

    def _pending(self) -> Numbers:
        return np.flatnonzero(self._decoding.is_pending(self._rows))

    def _good(self) -> int:
        return int(np.count_nonzero(self._decoding.ok[self._rows]))
