"""What a transmitter can carry. Each feed makes of its input the stream that HARQ cuts up."""

import numpy as np

from eqnet.harq import HarqTransmitter
from eqnet.modem import repair
from eqnet.modem.packets import MARK, PacketQueue
from eqnet.ofdm.frame.header import Segment
from eqnet.support.arrays import Bits


class Feed:
    """A plain stream of bytes."""

    segment: Segment | None = None
    """What the next burst belongs to, if it has repair data."""
    frame_blocks = 0
    """The blocks that each frame must have, or 0 if it does not matter."""

    def __init__(self, harq: HarqTransmitter) -> None:
        self.harq = harq

    @property
    def room(self) -> int:
        return self.harq.room

    @property
    def idle(self) -> bool:
        return self.harq.idle

    @property
    def starved(self) -> bool:
        return self.harq.starved

    def write(self, data: bytes | Bits) -> None:
        self.harq.write(data)

    def close(self) -> None:
        self.harq.close()

    def fill(self) -> None:
        """Give HARQ what its next burst may take."""


class PacketFeed(Feed):
    """Packets, which do not wait for more to fill their last block."""

    def __init__(self, harq: HarqTransmitter, queue: PacketQueue) -> None:
        super().__init__(harq)
        self._queue = queue

    @property
    def idle(self) -> bool:
        return self.harq.idle and not self._queue

    @property
    def starved(self) -> bool:
        return False

    def write(self, data: bytes | Bits) -> None:
        self._queue.add(bytes(data))

    def close(self) -> None:
        pass

    def fill(self) -> None:
        self.harq.write(self._queue.take(self.harq.room))
        if self.harq.starved:
            self.harq.write(MARK * self.harq.padding)


class RepairFeed(Feed):
    """A stream of bytes in segments, each with its repair data."""

    def __init__(self, harq: HarqTransmitter, redundancy: float, frame_blocks: int) -> None:
        super().__init__(harq)
        self._redundancy = redundancy
        self._burst_blocks = harq.burst_blocks
        self._most_blocks = min(frame_blocks, harq.burst_blocks)
        self._gathered = bytearray()
        self._unsent: Bits = np.empty(0, np.uint8)
        self._offset = 0
        self._closed = False

    @property
    def room(self) -> int:
        return max(0, 2 * repair.SEGMENT_BYTES - len(self._gathered))

    @property
    def idle(self) -> bool:
        return self._between_segments and not self._gathered

    @property
    def starved(self) -> bool:
        return self._between_segments and self.room > 0 and not self._closed

    @property
    def _between_segments(self) -> bool:
        return self.harq.idle and not len(self._unsent)

    def write(self, data: bytes | Bits) -> None:
        self._gathered += memoryview(data)  # type: ignore[arg-type]

    def close(self) -> None:
        self._closed = True

    def fill(self) -> None:
        if self._between_segments and self._gathered:
            self._begin(len(self._gathered) if self.room else repair.SEGMENT_BYTES)
        room = self.harq.room
        self.harq.write(self._unsent[:room])
        self._unsent = self._unsent[room:]

    def _begin(self, length: int) -> None:
        size = self.harq.link.payload_bytes
        shape = repair.lay_out(-(-length // size), self._redundancy, self._most_blocks)
        self.segment = segment = Segment(self.harq.blocks, self._offset, length, *shape)
        self._unsent = repair.protect(self._gathered[:length], segment, size)
        del self._gathered[:length]
        self._offset += length
        # A frame holds whole pieces, so that its loss costs no more of them than it must.
        self.frame_blocks = self._most_blocks // segment.width * segment.width
        self.harq.burst_blocks = self._burst_blocks // self.frame_blocks * self.frame_blocks
