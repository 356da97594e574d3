"""The soft bits of failed attempts, held as packed bytes and nothing else."""

import numpy as np
from numpy.typing import NDArray

from eqnet.harq.messages import Ids, among
from eqnet.link import MAX_ATTEMPTS, Link
from eqnet.quantization import Quantizer
from eqnet.support.arrays import Bits, Real, whole_number

MAX_LIMIT_BYTES = 1 << 36


class SoftStore:
    """A row of bytes for each failed attempt, compressed by itself in the detector's order.

    Past `limit_bytes`, the newest blocks' rows are evicted: the oldest blocks hold up delivery,
    and their retransmissions come first. With no quantizer a row is float32, for comparison.
    """

    def __init__(self, link: Link, quantizer: Quantizer | None, limit_bytes: int) -> None:
        shape = (link.streams, link.bits_per_symbol)
        if quantizer and (quantizer.streams, quantizer.bits_per_symbol) != shape:
            raise ValueError(
                f"the quantizer is for {quantizer.streams} streams of {quantizer.bits_per_symbol} "
                f"bits, but the link has {link.streams} of {link.bits_per_symbol}"
            )
        self._link, self._quantizer = link, quantizer
        self.limit_bytes = whole_number(limit_bytes, "limit_bytes", 0, MAX_LIMIT_BYTES)
        self.identity = "float32" if quantizer is None else quantizer.identity
        self._row_bits = 32 * link.bits if quantizer is None else link.uses * quantizer.bits_per_use
        self.row_bytes = -(-self._row_bits // 8)
        self.peak_bytes = self.peak_attempts = self.evictions = 0
        self._keys: Ids = np.empty(0, np.int64)  # id and attempt in one number, sorted
        self._rows = self._compress(np.empty((0, link.bits), np.float32))
        self._restore(self._compress(np.zeros((1, link.bits), np.float32)))  # compiles both

    def __len__(self) -> int:
        return len(self._keys)

    @property
    def nbytes(self) -> int:
        """The bytes held, with the 8 that name each row."""
        return self._rows.nbytes + self._keys.nbytes

    def holds(self, ids: Ids, attempts: Ids) -> NDArray[np.bool_]:
        return among(ids * MAX_ATTEMPTS + attempts, self._keys)

    def recall(self, ids: Ids) -> tuple[Ids, Ids, Real]:
        """The ids, attempts and restored LLRs (rows, link.bits) of all that is held for `ids`."""
        rows = np.isin(self._keys // MAX_ATTEMPTS, ids)
        return *np.divmod(self._keys[rows], MAX_ATTEMPTS), self._restore(self._rows[rows])

    def attempts_held(self, ids: Ids) -> Ids:
        """For each id, a number whose bit a says that attempt a is held."""
        if not len(self):
            return np.zeros(len(ids), np.int64)
        # An id's keys lie side by side, so its bits are a difference of two running sums.
        sums = np.concatenate([[0], np.cumsum(1 << self._keys % MAX_ATTEMPTS)])
        first, stop = (np.searchsorted(self._keys, (ids + i) * MAX_ATTEMPTS) for i in (0, 1))
        return sums[stop] - sums[first]

    def buffers(self, ids: Ids) -> Real:
        """The sum of what is held for each of the sorted `ids`, as (ids, code.buffer_size)."""
        total = np.zeros((len(ids), self._link.code.buffer_size), np.float32)
        held_ids, attempts, llr = self.recall(ids)
        owners = np.searchsorted(ids, held_ids)
        for attempt in np.unique(attempts):
            rows = attempts == attempt
            total[owners[rows]] += self._link.to_buffer(llr[rows], attempt)
        return total

    def add(self, ids: Ids, attempts: Ids, llr: Real) -> None:
        """Keep attempts (rows, link.bits) that are not held yet."""
        if not len(ids):
            return
        keys = np.concatenate([self._keys, ids * MAX_ATTEMPTS + attempts])
        kept = np.argsort(keys)[: self.limit_bytes // (self.row_bytes + keys.itemsize)]
        self.evictions += len(keys) - len(kept)
        self._keys = keys[kept]
        self._rows = np.concatenate([self._rows, self._compress(llr)])[kept]
        self.peak_bytes = max(self.peak_bytes, self.nbytes)
        self.peak_attempts = max(self.peak_attempts, len(self))

    def forget(self, ids: Ids | None = None, below: int = 0) -> None:
        """Drop the rows of these ids, and of all ids below a number."""
        if not len(self):
            return
        held = self._keys // MAX_ATTEMPTS
        dropped = held < below if ids is None else (held < below) | np.isin(held, ids)
        if dropped.any():
            self._keys, self._rows = self._keys[~dropped], self._rows[~dropped]

    def clear(self) -> None:
        self._keys, self._rows = self._keys[:0].copy(), self._rows[:0].copy()

    def _compress(self, llr: Real) -> Bits:
        link, count = self._link, len(llr)
        if self._quantizer is None:
            return llr.view(np.uint8).copy()
        data = self._quantizer.compress(llr.reshape(-1, link.streams, link.bits_per_symbol))
        packed = np.frombuffer(data, np.uint8)
        if self._row_bits % 8 == 0:
            return packed.reshape(count, self.row_bytes)
        bits = np.unpackbits(packed, count=count * self._row_bits)
        return np.packbits(bits.reshape(count, self._row_bits), axis=1)

    def _restore(self, rows: Bits) -> Real:
        if self._quantizer is None:
            return rows.view(np.float32)
        count = len(rows)
        if self._row_bits % 8:
            rows = np.packbits(np.unpackbits(rows, axis=1, count=self._row_bits))
        llr = self._quantizer.decompress(rows.tobytes(), count * self._link.uses)
        return llr.reshape(count, self._link.bits)
