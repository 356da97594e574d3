"""Some blocks on their way through the passes between the detector and the decoder.

Hochwald and ten Brink, "Achieving near-capacity on a multiple-antenna channel", IEEE Transactions
on Communications 51(3), 2003.
"""

from collections.abc import Callable
from threading import Lock
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike, NDArray

from eqnet.coding.base import LARGEST_LLR, Flags, within_limits
from eqnet.kernels.jit import kernel
from eqnet.soft_symbols import soft_symbols
from eqnet.support.arrays import Bits, Complex, Real, checked, checked_noise_var, whole_number

if TYPE_CHECKING:
    from eqnet.link import Link

Numbers = NDArray[np.int64]
Rows = ArrayLike | slice

DEFAULT_PASSES = 4  # in the scenario `passes`, four more gain only about 0.2 dB
MAX_PASSES = 64

# A prior is these shares of the decoder's extrinsic LLR and of the detector's own last one. A short
# code's cycles make the decoder too sure, so it is damped. A linear canceller uses a prior only to
# subtract the other streams, and gains from its own LLRs: Witzke, Bäro, Schreckenbach and
# Hagenauer, "Iterative detection of MIMO signals with linear detectors", Asilomar 2002.
# The shares lost the fewest blocks on the links of the scenario `passes`.
_SHARES, _LINEAR_SHARES = np.array([[0.8, 0], [1, 0.5]], np.float32)
_LINEAR_METHODS = ("lmmse", "mmse-sic", "zf-sic", "hard-sic", "hard-zf-sic")
_PRIOR_LIMIT = np.float32(12)  # wrong once in 160,000; any limit from 6 up does as well


class Decoding:
    """The state of some blocks, one to a row. It changes nothing outside itself.

    `link.begin` and `harq.begin` make one. `rows` is an array of row numbers or a slice. Threads
    may work on rows of their own at once.

    ok: (blocks,), whether each is good.
    data: (blocks, bytes), the packed payload, which for a failed block is the best guess.
    erasures: how many channel uses held a NaN or an infinity when their block was first decoded.

    >>> link = eqnet.make_link(1, "qpsk")
    >>> sent = link.encode(np.zeros((2, link.payload_bits)))
    >>> decoding = link.begin(2)
    >>> decoding.decode([0, 1], (2.0 * sent - 1) * [[4], [0]])  # the second block has faded away
    >>> decoding.ok.tolist(), decoding.pending.tolist()
    ([True, False], [1])
    """

    def __init__(self, link: "Link", ids: Numbers, attempts: Numbers) -> None:
        blocks = len(ids)
        self.link, self._ids, self._attempts = link, ids, attempts
        self.ok = np.zeros(blocks, np.bool_)
        self.data = np.zeros((blocks, link.packed_bytes), np.uint8)
        self.erasures = 0
        self._open = np.ones(blocks, np.bool_)
        self._heard = np.zeros(blocks, np.bool_)
        # Only the rows of failed blocks are ever written, so good ones cost no memory here.
        self._llr = np.empty((blocks, link.bits), np.float32)
        self._beliefs = np.empty((blocks, link.bits), np.float32)
        self._earlier: Real = np.empty((0, link.code.buffer_size), np.float32)
        self._earlier_row = np.full(blocks, -1)
        self._counting = Lock()

    def __len__(self) -> int:
        return len(self.ok)

    @property
    def pending(self) -> Numbers:
        """The rows that are still worth decoding, in order."""
        return np.flatnonzero(self._open)

    def is_pending(self, rows: Numbers) -> Flags:
        return self._open[rows]

    def decode(self, rows: Rows, llr: ArrayLike) -> None:
        """Decode the rows from extrinsic LLRs in the detector's order, which replace their last.

        Rows that are not pending are passed over.
        """
        chosen, blocks = self._chosen(rows), self.link.as_blocks(llr)
        if len(blocks) != len(chosen):
            raise ValueError(f"rows names {len(chosen)} blocks, but llr holds {len(blocks)}")
        self._decode(chosen, blocks, np.flatnonzero(self._open[chosen]))

    def prior(self, rows: Rows, method: str = "auto") -> Real:
        """What a detector of this method should assume next, as LLRs (uses, streams, bits)."""
        shares = _LINEAR_SHARES if method in _LINEAR_METHODS else _SHARES
        chosen = self._chosen(rows)
        prior = np.zeros((len(chosen), self.link.bits), np.float32)
        _mix_priors(self._beliefs, self._llr, chosen, self._failed(chosen), shares, prior)
        if (good := self.ok[chosen]).any():
            bits = self.link.encode_bytes(*self._sent(chosen[good]))
            prior[good] = bits.astype(np.float32) * (2 * _PRIOR_LIMIT) - _PRIOR_LIMIT
        return prior.reshape(-1, self.link.streams, self.link.bits_per_symbol)

    def symbols(self, rows: Rows) -> tuple[Complex, Real]:
        """The mean and the variance of what was sent, each (uses, streams).

        They are exact for a good block, and follow the decoder's beliefs for a failed one. A block
        that was not decoded here is unknown: it gets the constellation's own mean and variance.
        """
        link, chosen = self.link, self._chosen(rows)
        good, failed = self.ok[chosen], self._failed(chosen)
        shape = (len(chosen), link.uses * link.streams)
        exact = link.transmit_bytes(*self._sent(chosen[good]))
        if good.all():
            return exact, np.zeros(exact.shape, np.float32)
        mean, variance = np.empty(shape, np.complex64), np.zeros(shape, np.float32)
        mean[good] = exact.reshape(-1, shape[1])
        if failed.any():
            beliefs = self._beliefs[chosen[failed]].reshape(-1, link.bits_per_symbol)
            mean[failed], variance[failed] = (
                moment.reshape(-1, shape[1]) for moment in soft_symbols(link.constellation, beliefs)
            )
        if (unknown := ~good & ~failed).any():
            points = link.constellation.points
            mean[unknown], variance[unknown] = points.mean(), points.var()
        return mean.reshape(-1, link.streams), variance.reshape(-1, link.streams)

    def run(
        self,
        y: ArrayLike,
        h: ArrayLike,
        noise_var: ArrayLike,
        detector: Callable[..., Real],
        passes: int = DEFAULT_PASSES,
        rows: Rows = slice(None),
    ) -> None:
        """Detect and decode the rows, and those that fail again with priors, up to `passes` times.

        y: (rows · link.uses, receive). h: (rows · link.uses, receive, streams).
        """
        link, chosen = self.link, self._chosen(rows)
        whole_number(passes, "passes", 1, MAX_PASSES)
        y = checked(y, "y", np.complex64, len(chosen) * link.uses, "receive")
        h = checked(h, "h", np.complex64, *y.shape, link.streams)
        variance, method = checked_noise_var(noise_var, len(y)), getattr(detector, "method", "auto")

        def uses_of(values: NDArray, blocks: Numbers) -> NDArray:
            by_block = values.reshape(len(chosen), link.uses, *values.shape[1:])
            return _take(by_block, blocks).reshape(-1, *values.shape[1:])

        for tile in self._tiles(np.arange(len(chosen))):
            for _ in range(passes):
                if not len(left := tile[self._open[chosen[tile]]]):
                    break
                noise = variance if len(variance) == 1 else uses_of(variance, left)
                heard = self._heard[chosen[left]].any()
                prior = self.prior(chosen[left], method) if heard else None
                llr = detector(uses_of(y, left), uses_of(h, left), noise, prior=prior)
                self.decode(chosen[left], llr)

    def _chosen(self, rows: Rows) -> Numbers:
        if isinstance(rows, slice):
            return np.arange(*rows.indices(len(self)))
        given = np.asarray(rows)
        if given.ndim != 1 or (
            given.size
            and (given.dtype.kind not in "iu" or not 0 <= given.min() <= given.max() < len(self))
        ):
            raise ValueError(f"rows must be a slice, or row numbers from 0 to {len(self) - 1}")
        return given.astype(np.int64, copy=False)

    def _failed(self, rows: Numbers) -> Flags:
        return self._heard[rows] & ~self.ok[rows]

    def _sent(self, rows: Numbers) -> tuple[Bits, Numbers, Numbers]:
        return self.data[rows], self._ids[rows], self._attempts[rows]

    def _tiles(self, rows: Numbers) -> list[Numbers]:
        step = self.link.code.tile_words
        return [rows[start : start + step] for start in range(0, len(rows), step)]

    def _decode(self, rows: Numbers, llr: Real, wanted: Numbers) -> None:
        """Decode `rows[wanted]` from `llr[wanted]`."""
        chosen = rows[wanted]
        data, ok = self.link.decode_easy(llr, wanted, self._ids[chosen], self._attempts[chosen])
        if not ok.all():
            for tile in self._tiles(wanted[~ok]):
                self._decode_fully(rows[tile], _take(llr, tile))
            chosen, data = chosen[ok], data[ok]
        self.data[chosen], self.ok[chosen] = data, True
        self._open[chosen], self._heard[chosen] = False, True

    def _decode_fully(self, rows: Numbers, llr: Real) -> None:
        link, attempts = self.link, self._attempts[rows]
        llr = self._finite(rows, llr)
        buffer = link.to_buffer(llr, attempts)
        if (combined := self._earlier_row[rows] >= 0).any():
            buffer[combined] += self._earlier[self._earlier_row[rows[combined]]]
        self.data[rows], ok = link.decode_bytes(buffer, self._ids[rows], buffer, tried=True)
        if not ok.all():
            self._llr[rows[~ok]] = llr[~ok]
            self._beliefs[rows[~ok]] = link.from_buffer(buffer[~ok], attempts[~ok])
        self.ok[rows], self._open[rows], self._heard[rows] = ok, ~ok, True

    def _finite(self, rows: Numbers, llr: Real) -> Real:
        if within_limits(llr.reshape(-1)):
            return llr
        uses = llr.reshape(len(llr), -1, self.link.bits_per_use)
        sound = np.isfinite(uses).all(axis=2, keepdims=True)
        with self._counting:
            self.erasures += int(np.count_nonzero(~sound[~self._heard[rows]]))
        return np.where(sound, uses.clip(-LARGEST_LLR, LARGEST_LLR), np.float32(0)).reshape(
            llr.shape
        )


@kernel
def _mix_priors(
    beliefs: Real, llr: Real, rows: Numbers, failed: Flags, shares: Real, prior: Real
) -> None:
    for i, row in enumerate(rows):
        for bit in range(prior.shape[1] if failed[i] else 0):
            mixed = shares[0] * (beliefs[row, bit] - llr[row, bit]) + shares[1] * llr[row, bit]
            prior[i, bit] = min(max(mixed, -_PRIOR_LIMIT), _PRIOR_LIMIT)


def _take(values: NDArray, rows: Numbers) -> NDArray:
    """`values[rows]` for rising rows, without a copy where they are unbroken."""
    return values[rows[0] : rows[-1] + 1] if rows[-1] - rows[0] == len(rows) - 1 else values[rows]
