"""The decoding of one burst, which starts from what HARQ has stored."""

from collections.abc import Iterator

import numpy as np

from eqnet.coding.base import Flags
from eqnet.decoding import Decoding
from eqnet.harq.messages import ID_RANGE, Burst, Ids
from eqnet.harq.store import SoftStore
from eqnet.link import Link
from eqnet.support.arrays import Real


class BurstDecoding(Decoding):
    """A `Decoding` with a row for each block of `burst`.

    A burst may name a block twice. If its first row is good, the later ones are good with it, so
    decode the first no later than those. If all fail, `commit` combines them.

    combined: for each row, the stored attempts that it is decoded with, attempt a in bit a.
    """

    def __init__(self, link: Link, burst: Burst) -> None:
        super().__init__(link, burst.ids ^ burst.session, burst.attempts)
        self.burst = burst
        self.combined = np.zeros(len(burst), np.int64)
        self._first: Ids | None = None  # for each row, the first with its id
        self._names = burst.ids % ID_RANGE
        if (self._names[1:] <= self._names[:-1]).any():
            names, first, name = np.unique(self._names, return_index=True, return_inverse=True)
            self._first = first[name] if len(names) < len(burst) else None

    def skip(self, rows: Flags) -> None:
        """These rows need no decoding."""
        self._open &= ~rows

    def combine(self, store: SoftStore, ids: Ids) -> None:
        """Add what `store` holds for the pending rows, whose full ids are `ids`."""
        self.combined = np.where(self._open, store.attempts_held(ids), 0)
        if self.combined.any():
            rows = np.flatnonzero(self.combined)
            held, self._earlier_row[rows] = np.unique(ids[rows], return_inverse=True)
            self._earlier = store.buffers(held)

    def rounds(self, rows: Ids) -> Iterator[Ids]:
        """The rows in groups of distinct ids. A block that comes again is in the next group."""
        if self._first is None:
            yield rows
            return
        while len(rows):
            first = np.sort(np.unique(self._names[rows], return_index=True)[1])
            yield rows[first]
            rows = np.delete(rows, first)

    def last_llr(self, rows: Ids) -> tuple[Ids, Real]:
        """Those of the rows that were decoded and failed, and their last pass's LLRs."""
        failed = rows[self._failed(rows)]
        return failed, self._llr[failed]

    def _decode(self, rows: Ids, llr: Real, wanted: Ids) -> None:
        if self._first is not None:
            repeats = self._first[rows[wanted]] != rows[wanted]
            super()._decode(rows, llr, wanted[~repeats])
            wanted = wanted[repeats]
            known = self.ok[self._first[rows[wanted]]]
            copies, wanted = rows[wanted[known]], wanted[~known]
            self.data[copies] = self.data[self._first[copies]]
            self.ok[copies], self._open[copies] = True, False
        super()._decode(rows, llr, wanted)
