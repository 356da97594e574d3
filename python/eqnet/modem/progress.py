"""One frame on its way through the passes: its estimate, and which blocks to try with it."""

import numpy as np
from numpy.typing import NDArray

from eqnet.decoding import Decoding, Numbers
from eqnet.modem.effort import Prospects
from eqnet.ofdm import Blocks, Frame
from eqnet.ofdm.estimation.field import Known
from eqnet.ofdm.estimation.refit import refit
from eqnet.ofdm.estimation.tracker import Tracker
from eqnet.ofdm.frame.header import CARRIERS
from eqnet.support.arrays import Complex, Real

_FEW = 1 / 16  # of a frame's blocks
_ENOUGH_TO_REFIT = 12  # decoded symbols: twice as good as the training symbols
# In symbols, an eighth of a cycle of 100 Hz at 1 MS/s. Beyond it, a wrong estimate can look sure.
_NEAR = 16
# Shares of the noise that are the channel estimate's error.
_POOR = 0.4  # beliefs that lean on such an estimate would only confirm it
_FINAL = 0.03  # 0.13 dB: not worth another estimate


class Progress:
    """The frame's blocks are numbered from 0, and are the `rows` of `decoding`.

    still: whether the quick estimate fits the pilots.
    """

    def __init__(self, frame: Frame, decoding: Decoding, rows: Numbers) -> None:
        assert isinstance(frame.header, Blocks) and frame.payload
        self.still = frame.payload.holds_still
        self._frame, self._payload, self._field = frame, frame.payload, frame.field
        self._decoding, self._rows, self._uses = decoding, rows, decoding.link.uses
        self._prospects = Prospects(decoding.link, frame.header.burst.attempts)
        self._first_symbols = np.arange(len(rows)) * self._uses // CARRIERS
        self._last_symbols = (np.arange(1, len(rows) + 1) * self._uses - 1) // CARRIERS
        self._tracker: Tracker | None = None

    @property
    def pending(self) -> Numbers:
        return np.flatnonzero(self._decoding.is_pending(self._rows))

    @property
    def good(self) -> int:
        return int(np.count_nonzero(self._decoding.ok[self._rows]))

    @property
    def nearly_done(self) -> bool:
        """So many good blocks prove the estimate: the few others have only met bad noise."""
        return len(self.pending) <= _FEW * len(self._rows)

    # Estimating.

    def refit(self) -> None:
        """Improve the quick estimate, once, when enough has decoded."""
        enough = self.good * self._uses >= _ENOUGH_TO_REFIT * CARRIERS
        if enough and self._field is self._frame.field:
            self._field = refit(self._field, self._known())

    def track(self, with_beliefs: bool = False) -> None:
        """Estimate anew from the good blocks, and perhaps from what is believed of the next."""
        self._tracker = self._tracker or self._payload.tracker()
        trusted = with_beliefs and (self._doubt() < _POOR) & self._near_known()
        known = self._known(trusted) if self.good or with_beliefs else None
        self._field = self._payload.tracked = self._tracker.estimate(known)

    def could_be_estimated_better(self, passes: int) -> bool:
        """Whether that would help any block that has tries left."""
        pending = self.pending
        return bool(
            (self._doubt()[pending] > _FINAL)[self._prospects.tries[pending] < passes].any()
        )

    # Trying: `choose`, detect the `uses`, and `note` the LLRs.

    def choose(self, passes: int) -> bool:
        """Whether any block is worth a try with the present estimate."""
        pending, field = self.pending, self._field
        self._noise = self._by_block(field.noise_var.reshape(len(field.y), -1).mean(axis=1))
        self._chosen = self._prospects.choose(pending, self._noise[pending], passes)
        self.chosen_rows = self._rows[self._chosen]
        self.tried_before = self._prospects.tried(self._chosen)
        return bool(len(self._chosen))

    def uses(self) -> tuple[Complex, Complex, Real]:
        numbers = self._chosen[:, None] * self._uses + np.arange(self._uses)
        return self._frame.uses(self._field, numbers.ravel())

    def note(self, llr: Real) -> None:
        failed = self._decoding.is_pending(self.chosen_rows)
        self._prospects.note(self._chosen[failed], llr[failed], self._noise[self._chosen[failed]])

    def count_try(self) -> None:
        self._prospects.tries[self._chosen] += 1

    def _known(self, trusted: NDArray | bool = False) -> Known:
        """The good blocks' symbols, and what the decoder believes of the `trusted` ones."""
        decoding, streams = self._decoding, self._decoding.link.streams
        good = decoding.ok[self._rows]
        mean = np.zeros((len(good), self._uses, streams), np.complex64)
        variance = np.full(mean.shape[:2], np.inf, np.float32)
        mean[good] = decoding.symbols(self._rows[good])[0].reshape(-1, self._uses, streams)
        variance[good] = 0
        if (believed := trusted & ~good).any():
            symbols, variances = decoding.symbols(self._rows[believed])
            mean[believed] = symbols.reshape(-1, self._uses, streams)
            # Only the CRC makes a symbol sure.
            variance[believed] = variances.sum(axis=1).reshape(-1, self._uses) + 1e-9
        return self._frame.known(mean.reshape(-1, streams), variance.ravel())

    def _near_known(self) -> NDArray[np.bool_]:
        """The blocks that begin soon after the training symbols or a good block."""
        ends = np.where(self._decoding.ok[self._rows], self._last_symbols, 0)
        return self._first_symbols - np.maximum.accumulate(ends) <= _NEAR

    def _by_block(self, by_symbol: NDArray) -> NDArray:
        """The mean over each block's symbols, of which missing ones count as the worst."""
        sums = np.zeros(len(by_symbol) + 1)
        np.where(by_symbol < np.inf, by_symbol, 1).cumsum(dtype=np.float64, out=sums[1:])
        first, stop = self._first_symbols, self._last_symbols + 1
        return (sums[stop] - sums[first]) / (stop - first)

    def _doubt(self) -> NDArray:
        """For each block, the share of its noise that is the tracker's error."""
        assert self._field.uncertainty is not None
        return self._by_block(self._field.uncertainty)
