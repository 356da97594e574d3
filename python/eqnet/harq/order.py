"""Put decoded blocks back in order."""

from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from eqnet.harq.messages import Delivery, Ids
from eqnet.support.arrays import Bits


class Reorder:
    """Holds good blocks until every block before them has arrived or been given up.

    `next` is the first block that is neither. `length` trims the padding from the last block.
    """

    def __init__(self, block_bytes: int) -> None:
        self.next = 0
        self.length: int | None = None
        self._size = block_bytes
        self._position = 0  # the block after the last one delivered
        self._ids: Ids = np.empty(0, np.int64)
        self._payload: Bits = np.empty((0, block_bytes), np.uint8)
        self._given_up: Ids = np.empty(0, np.int64)

    def __len__(self) -> int:
        return len(self._ids)

    def holds(self, ids: Ids) -> NDArray[np.bool_]:
        return np.isin(ids, self._ids)

    def add(self, ids: Ids, payload: Bits) -> None:
        self._ids = np.concatenate([self._ids, ids])
        self._payload = np.concatenate([self._payload, payload])

    def give_up(self, ids: Ids) -> None:
        self._given_up = np.union1d(self._given_up, ids)

    def release(self, floor: int) -> tuple[list[Delivery], int]:
        """Give up what is missing below `floor`. Return what can leave, and how many blocks."""
        start = max(self.next, floor)
        settled = np.union1d(self._ids, self._given_up)
        settled = settled[settled >= start]
        self.next = start + int(np.count_nonzero(settled == start + np.arange(len(settled))))
        self._given_up = self._given_up[self._given_up >= self.next]

        leaving = self._ids < self.next
        if not leaving.any():
            return [], 0
        order = np.argsort(self._ids[leaving])
        ids, payload = self._ids[leaving][order], self._payload[leaving][order]
        self._ids, self._payload = self._ids[~leaving], self._payload[~leaving]
        deliveries = []
        for first, stop in pairwise([0, *np.flatnonzero(np.diff(ids) > 1) + 1, len(ids)]):
            block, data = int(ids[first]), payload[first:stop].reshape(-1)
            if self.length is not None:
                data = data[: max(0, self.length - block * self._size)]
            deliveries.append(Delivery((block - self._position) * self._size, data))
            self._position = int(ids[stop - 1]) + 1
        return deliveries, len(ids)
