"""Packets in a stream of bytes that may have gaps.

They are framed as SLIP frames them (RFC 1055): a mark stands between packets and nowhere inside
one. So a reader finds the next packet after any gap, and a row of marks pads a part-filled block.
Each packet starts with its number, which tells the reader how many it has missed.
"""

from collections.abc import Iterable

from eqnet.harq import Delivery
from eqnet.support.arrays import whole_number

MAX_PACKET_BYTES = 65_535
QUEUE_BYTES = 4 << 20
"""Ten seconds of the default link at 1 MS/s."""
MARK = b"\xc0"

_ESCAPE = b"\xdb"
_ESCAPED = ((_ESCAPE, b"\xdb\xdd"), (MARK, b"\xdb\xdc"))
_NUMBER_BYTES = 4
_NUMBERS = 1 << 8 * _NUMBER_BYTES
_LONGEST_FRAMED = 2 * (_NUMBER_BYTES + MAX_PACKET_BYTES)  # with every byte escaped


class PacketQueue:
    """Packets that wait for the air. One that finds `limit_bytes` ahead of it is `dropped`."""

    def __init__(self, limit_bytes: int = QUEUE_BYTES) -> None:
        self.limit_bytes = whole_number(limit_bytes, "queue_bytes", 1, 1 << 32)
        self.accepted = self.dropped = 0
        self._waiting = bytearray()

    def __len__(self) -> int:
        """The bytes that wait."""
        return len(self._waiting)

    def add(self, packet: bytes) -> bool:
        """Whether there was room."""
        whole_number(len(packet), "a packet's length", 1, MAX_PACKET_BYTES)
        if len(self._waiting) >= self.limit_bytes:
            self.dropped += 1
            return False
        framed = (self.accepted % _NUMBERS).to_bytes(_NUMBER_BYTES, "big") + packet
        for plain, escaped in _ESCAPED:
            framed = framed.replace(plain, escaped)
        self._waiting += MARK + framed + MARK
        self.accepted += 1
        return True

    def take(self, size: int) -> bytes:
        """Up to so many bytes of the stream."""
        data = bytes(self._waiting[:size])
        del self._waiting[:size]
        return data


class PacketReader:
    """Gives each packet whole, once and in order. Any other is `lost`, once that is known."""

    def __init__(self) -> None:
        self.delivered = self.lost = 0
        self.restart()

    def restart(self) -> None:
        """Expect a new stream."""
        self._position = self._number = 0
        self._begun: bytes | None = None  # since the last mark; None if a gap came after that
        self._broken = False  # whether a part of a packet has come since the last whole one

    def read(self, deliveries: Iterable[Delivery]) -> list[bytes]:
        packets: list[bytes] = []
        for delivery in deliveries:
            if delivery.position < self._position:  # it refills a gap, too late for its packet
                continue
            first, *rest = delivery.data.tobytes().split(MARK)
            begun = self._begun if delivery.position == self._position else None
            self._broken |= begun is None and bool(self._begun or first)
            parts = [None if begun is None else begun + first, *rest]
            self._position, last = delivery.position + len(delivery.data), parts.pop()
            self._begun = None if last is None or len(last) > _LONGEST_FRAMED else last
            packets += filter(None, map(self._unframe, filter(None, parts)))
        return packets

    def finish(self) -> None:
        """The stream has ended. A packet of which only a part came is lost."""
        if self._begun or self._broken:
            self.lost, self._number = self.lost + 1, (self._number + 1) % _NUMBERS
        self._begun, self._broken = None, False

    def _unframe(self, framed: bytes) -> bytes | None:
        for plain, escaped in reversed(_ESCAPED):
            framed = framed.replace(escaped, plain)
        number, packet = int.from_bytes(framed[:_NUMBER_BYTES], "big"), framed[_NUMBER_BYTES:]
        missed = (number - self._number) % _NUMBERS
        if missed >= _NUMBERS // 2 or not 0 < len(packet) <= MAX_PACKET_BYTES:
            return None
        self.lost, self.delivered = self.lost + missed, self.delivered + 1
        self._number, self._broken = (number + 1) % _NUMBERS, False
        return packet
