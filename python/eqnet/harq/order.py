"""Put decoded blocks back in order."""

from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from eqnet.harq.messages import Delivery, Ids, among
from eqnet.support.arrays import Bits
from eqnet.support.ranges import Ranges


class Reorder:
    """Holds good blocks until every block before them has arrived or been given up.

    `next` is the first block that is neither. `length` trims the padding from the last block.
    With `refill`, a block that was given up is still taken, and leaves at once, out of order.
    """

    def __init__(self, block_bytes: int, refill: bool = False) -> None:
        self.next = 0
        self.length: int | None = None
        self._size = block_bytes
        self._position = 0  # the block after the last one delivered
        self._ids: Ids = np.empty(0, np.int64)  # sorted
        self._payload: Bits = np.empty((0, block_bytes), np.uint8)
        self._given_up: Ids = np.empty(0, np.int64)
        self._holes = Ranges() if refill else None

    def __len__(self) -> int:
        return len(self._ids)

    def finished(self, ids: Ids) -> NDArray[np.bool_]:
        """Whether each block is here already, or no longer wanted."""
        passed = ids < self.next
        if self._holes:
            passed &= ~self._holes.holds(ids)
        return passed | among(ids, self._ids)

    def add(self, ids: Ids, payload: Bits) -> None:
        ids, payload = np.concatenate([self._ids, ids]), np.concatenate([self._payload, payload])
        order = np.argsort(ids, kind="stable")
        self._ids, self._payload = ids[order], payload.take(order, axis=0)

    def give_up(self, ids: Ids) -> None:
        if len(ids):
            self._given_up = np.union1d(self._given_up, ids)

    def release(self, floor: int) -> tuple[list[Delivery], int]:
        """Give up what is missing below `floor`. Return what can leave, and how many blocks."""
        before, start = self.next, max(self.next, floor)
        settled = np.union1d(self._ids, self._given_up) if len(self._given_up) else self._ids
        settled = settled[settled >= start]
        self.next = start + int(np.count_nonzero(settled == start + np.arange(len(settled))))
        self._given_up = self._given_up[self._given_up >= self.next]
        if self._holes is not None:
            self._holes.add(before, self.next)

        if not (leaving := int(np.searchsorted(self._ids, self.next))):
            return [], 0
        ids, payload = self._ids[:leaving], self._payload[:leaving]
        self._ids, self._payload = self._ids[leaving:], self._payload[leaving:]
        deliveries = []
        breaks = (np.flatnonzero(np.diff(ids) > 1) + 1).tolist()
        for first, stop in pairwise([0, *breaks, len(ids)]):
            block, data = int(ids[first]), payload[first:stop].reshape(-1)
            if self.length is not None:
                data = data[: max(0, self.length - block * self._size)]
            gap = max(0, block - self._position)
            deliveries.append(Delivery(gap * self._size, data, block * self._size))
            self._position = max(self._position, block + stop - first)
            if self._holes is not None:
                self._holes.remove(block, block + stop - first)
        return deliveries, len(ids)
