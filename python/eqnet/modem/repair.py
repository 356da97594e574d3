"""Repair data for a link with no return path: zfec's Reed-Solomon erasure code (Rizzo, 1997).

A segment of the stream is laid out in up to 256 rows and sent row by row: first the data as it is,
then the repair rows. A codeword takes one block from each row, and any `data_rows` of its blocks
give back the rest. So a run of lost frames costs every codeword about the same share.

A short segment has one piece in a row, and whole rows in a frame. Then it does not matter at all
which frames are lost. A longer one has several pieces in a row, a frame each, and every row is
turned by its own number of pieces, so that no regular loss falls on one codeword alone.
"""

import hashlib
import math
from collections.abc import Iterable

import numpy as np
import zfec
from numpy.typing import NDArray

from eqnet.harq import Delivery
from eqnet.ofdm.frame.header import Segment
from eqnet.support.arrays import Bits

SEGMENT_BYTES = 8 << 20
"""A stream is cut into segments of this size. The last may be twice as long, so none is short."""
MAX_REDUNDANCY = 1.0

_MOST_ROWS = 256  # the code works in GF(2**8)
_LARGEST_BYTES = 5 * SEGMENT_BYTES  # the longest segment at the most redundancy, and its padding
_IDLE_SHARE = 16  # of a frame's room, at most one part in so many stays empty to hold whole rows
_TURNS = np.frombuffer(hashlib.shake_128(b"gr-eqnet repair").digest(4 * _MOST_ROWS), ">u4")


def lay_out(blocks: int, redundancy: float, frame_blocks: int) -> tuple[int, int, int, int]:
    """A segment's rows, data rows, pieces in a row and blocks in a piece."""
    most = int(_MOST_ROWS / (1 + redundancy))
    narrowest = min(-(-blocks // most), frame_blocks)
    widths = range(narrowest, frame_blocks + 1)
    width = next(each for each in widths if frame_blocks % each <= frame_blocks // _IDLE_SHARE)
    pieces = -(-blocks // (width * most))
    data_rows = -(-blocks // (width * pieces))
    rows = min(data_rows + math.ceil(redundancy * data_rows), _MOST_ROWS)
    return rows, data_rows, pieces, width


def protect(data: bytes | bytearray, segment: Segment, block_bytes: int) -> Bits:
    """A segment's bytes as they are sent: its data, zeros to fill the last row, and repair rows."""
    sent = np.zeros((segment.blocks, block_bytes), np.uint8)
    sent.reshape(-1)[: len(data)] = np.frombuffer(data, np.uint8)
    places, k = _places(segment), segment.data_rows
    shares = tuple(sent[row].tobytes() for row in places[:k])
    repair = zfec.Encoder(k, segment.rows).encode(shares, tuple(range(k, segment.rows)))
    for row, share in zip(places[k:], repair, strict=True):
        sent[row] = np.frombuffer(share, np.uint8).reshape(-1, block_bytes)
    return sent.reshape(-1)


class Repairer:
    """Turns the deliveries of protected segments into those of the stream that they hold.

    One segment is in memory at a time. When the frames move on to another, what could not be
    repaired leaves with its gaps. `repaired` counts the blocks that were rebuilt.
    """

    def __init__(self) -> None:
        self.repaired = 0
        self.restart()

    def restart(self) -> None:
        """Expect a new stream."""
        self._current: _Gathered | None = None
        self._position = 0  # after the last byte that has left

    def read(
        self, segment: Segment, deliveries: Iterable[Delivery], block_bytes: int
    ) -> list[Delivery]:
        """Take the deliveries that came with frames of `segment`. Some may end the one before."""
        earlier = self._current
        if not earlier or earlier.segment != segment:
            self._current = _Gathered(segment, block_bytes)
        for delivery in deliveries:
            for gathered in {earlier, self._current}:
                if gathered:
                    gathered.add(delivery)
        left = [] if earlier is self._current else self._release(earlier, last=True)
        return left + self._release(self._current, last=False)

    def finish(self, deliveries: Iterable[Delivery]) -> list[Delivery]:
        """Take the stream's last deliveries, and give all that can be saved."""
        for delivery in deliveries if self._current else ():
            self._current.add(delivery)  # type: ignore[union-attr]
        return self._release(self._current, last=True)

    def _release(self, gathered: "_Gathered | None", last: bool) -> list[Delivery]:
        if not gathered:
            return []
        self.repaired += gathered.repair(partly=last)
        deliveries = []
        for position, data in gathered.take(past_gaps=last):
            deliveries.append(Delivery(max(0, position - self._position), data, position))
            self._position = max(self._position, position + len(data))
        return deliveries


def is_sound(segment: Segment, block_bytes: int) -> bool:
    """Whether a transmitter could have made this segment. No other gets any memory."""
    return (
        0 < segment.data_rows <= segment.rows <= _MOST_ROWS
        and 0 < segment.length <= segment.data_rows * segment.row_blocks * block_bytes
        and segment.blocks * block_bytes <= _LARGEST_BYTES
    )


class _Gathered:
    """The blocks of one segment that have arrived."""

    def __init__(self, segment: Segment, block_bytes: int) -> None:
        self.segment = segment
        self._blocks = np.zeros((segment.blocks, block_bytes), np.uint8)
        self._here = np.zeros(segment.blocks, np.bool_)
        self._places = _places(segment)
        self._wanted = -(-segment.length // block_bytes)
        self._here[self._wanted : segment.data_rows * segment.row_blocks] = True  # the padding
        self._taken = 0

    def add(self, delivery: Delivery) -> None:
        size = self._blocks.shape[1]
        first = delivery.position // size - self.segment.first_block
        blocks = delivery.data[: len(delivery.data) // size * size].reshape(-1, size)
        start, stop = max(first, 0), min(first + len(blocks), len(self._blocks))
        if start < stop:
            self._blocks[start:stop] = blocks[start - first : stop - first]
            self._here[start:stop] = True

    def repair(self, partly: bool) -> int:
        """Rebuild the missing data once all of it can be, or `partly`. Return how many blocks."""
        k = self.segment.data_rows
        too_few = np.count_nonzero(self._here) < k * self.segment.row_blocks
        if (too_few and not partly) or self._here[self._taken : self._wanted].all():
            return 0
        here = self._here[self._places]
        enough = here.sum(axis=0) >= k
        if not (partly or enough.all()):
            return 0
        # Codewords that have lost the same rows share one inversion of the code's matrix.
        damaged = np.flatnonzero(enough & ~here[:k].all(axis=0))
        patterns, kinds = np.unique(here[:, damaged], axis=1, return_inverse=True)
        decoder = zfec.Decoder(k, self.segment.rows)
        for kind, pattern in enumerate(patterns.T):
            self._rebuild(decoder, self._places[:, damaged[kinds.ravel() == kind]], pattern)
        return int(np.count_nonzero(~here[:k, damaged]))

    def take(self, past_gaps: bool) -> list[tuple[int, Bits]]:
        """The data that has not left yet, each run with its place in the stream."""
        here, size = self._here[self._taken : self._wanted], self._blocks.shape[1]
        if past_gaps:
            edges = np.flatnonzero(np.diff(here, prepend=False, append=False))
        else:
            edges = np.array([0, len(here) if here.all() else here.argmin()])
        runs = (self._taken + edges).reshape(-1, 2).tolist()
        self._taken = self._wanted if past_gaps else runs[0][1]
        data = self._blocks.reshape(-1)[: self.segment.length]
        return [
            (self.segment.offset + start * size, data[start * size : stop * size])
            for start, stop in runs
            if start < stop
        ]

    def _rebuild(self, decoder: zfec.Decoder, places: NDArray, here: NDArray) -> None:
        """places: (rows, codewords). here: for each row, whether these codewords have it."""
        k = self.segment.data_rows
        rows = np.flatnonzero(here)[:k]
        shares = [share.tobytes() for share in self._blocks[places[rows]]]
        data = decoder.decode(shares, rows.tolist())
        for row in np.flatnonzero(~here[:k]):
            self._blocks[places[row]] = np.frombuffer(data[row], np.uint8).reshape(
                places.shape[1], -1
            )
            self._here[places[row]] = True


def _places(segment: Segment) -> NDArray[np.int64]:
    """(rows, codewords): where in the segment each block of each codeword is sent."""
    size, rows = segment.row_blocks, np.arange(segment.rows)[:, None]
    turns = _TURNS[rows].astype(np.int64) % segment.pieces * segment.width
    return rows * size + (np.arange(size) + turns) % size
