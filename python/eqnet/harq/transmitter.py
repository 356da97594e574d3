"""The sending end: stop-and-wait processes that take turns."""

import secrets

import numpy as np

from eqnet.harq.messages import ID_RANGE, MAX_PROCESSES, Burst, Feedback, unwrap
from eqnet.link import MAX_ATTEMPTS, Link
from eqnet.support.arrays import Bits, whole_number

GROUPS = 4


class HarqTransmitter:
    """Cuts bytes into blocks, and sends each until it is acknowledged or out of attempts.

    Each of the `processes` holds one block. They send in four groups, in a fixed turn, and a group
    waits for its answers. So as long as every answer comes, when it comes changes nothing.
    With `feedback=False` every block is sent `max_attempts` times. The session is random unless
    given.

    Counters: `blocks` taken on, `retransmissions`, `acknowledged`, and `lost` for those given up.
    """

    def __init__(
        self,
        link: Link,
        processes: int = 1024,
        max_attempts: int = 4,
        feedback: bool = True,
        session: int | None = None,
    ) -> None:
        if not link.crc:
            raise ValueError("HARQ needs a link with a CRC")
        self.link = link
        self.processes = whole_number(processes, "processes", 1, MAX_PROCESSES)
        self.max_attempts = whole_number(max_attempts, "max_attempts", 1, MAX_ATTEMPTS)
        self.expects_feedback = bool(feedback)
        session = secrets.randbelow(ID_RANGE) if session is None else session
        self.session = whole_number(session, "session", 0, ID_RANGE - 1)
        self.blocks = self.retransmissions = self.acknowledged = self.lost = 0

        self._groups = np.array_split(np.arange(processes), min(GROUPS, processes))
        self._turn = 0
        self._payload = np.zeros((processes, link.payload_bytes), np.uint8)
        self._ids = np.full(processes, -1, np.int64)
        self._sent = np.zeros(processes, np.int64)
        self._open = np.zeros(processes, np.bool_)
        self._flight = np.empty(0, np.int64)  # processes that await an answer, in sending order
        self._waiting = bytearray()
        self._written = 0
        self._closed = False

    @property
    def room(self) -> int:
        """How many more bytes the next burst could use."""
        return max(0, len(self._groups[0]) * self.link.payload_bytes - len(self._waiting))

    @property
    def in_flight(self) -> int:
        """Blocks that await an answer."""
        return len(self._flight)

    @property
    def idle(self) -> bool:
        """Whether all that was written is acknowledged or given up."""
        return not self._waiting and not self._open.any()

    @property
    def starved(self) -> bool:
        """Whether the group in turn is ready but for the bytes to fill it."""
        free = np.count_nonzero(~self._open[self._groups[self._turn]])
        short = len(self._waiting) < free * self.link.payload_bytes
        return short and not self._closed and self._ready()

    def write(self, data: bytes | Bits) -> None:
        """Add bytes to the stream. Give no more than `room` to keep the memory flat."""
        if self._closed:
            raise ValueError("the stream has been closed")
        if isinstance(data, np.ndarray):
            data = data.tobytes()
        self._waiting += data
        self._written += len(data)

    def close(self) -> None:
        """End the stream, so that a last partial block is padded and sent."""
        self._closed = True

    def next_burst(self) -> tuple[Burst, Bits] | None:
        """The next burst and its bits (blocks, link.bits), or None if none is due.

        Blocks come in order of falling attempt, and within one attempt of rising id.
        """
        if self.idle:
            return None
        for _ in self._groups:
            if not self._ready():
                return None
            group = self._groups[self._turn]
            self._turn = (self._turn + 1) % len(self._groups)
            self._fill(group[~self._open[group]])
            if len(due := group[self._open[group]]):
                return self._send(due[np.lexsort((self._ids[due], -self._sent[due]))])
        return None

    def receive(self, feedback: Feedback) -> None:
        """Take answers. Those of another session or for finished blocks are ignored."""
        if feedback.session != self.session:
            return
        ids = unwrap(feedback.ids, self.blocks)
        acknowledged = self._open & np.isin(self._ids, ids[feedback.ok])
        self._open &= ~acknowledged
        self.acknowledged += int(acknowledged.sum())
        latest = self._ids[self._flight] * MAX_ATTEMPTS + self._sent[self._flight] - 1
        answered = np.flatnonzero(np.isin(latest, ids * MAX_ATTEMPTS + feedback.attempts))
        if len(answered):  # answers keep their order, so any before this one will never come
            self._release(answered[-1] + 1)
        self._flight = self._flight[self._open[self._flight]]

    def time_out(self) -> None:
        """Stop waiting: take every missing answer as a NACK."""
        self._release(len(self._flight))

    def _ready(self) -> bool:
        group = self._groups[self._turn]
        return not ((self._flight >= group[0]) & (self._flight <= group[-1])).any()

    def _fill(self, free: np.ndarray) -> None:
        size = self.link.payload_bytes
        count = min(len(free), (len(self._waiting) + (size - 1) * self._closed) // size)
        data = self._waiting[: count * size].ljust(count * size, b"\0")
        del self._waiting[: count * size]
        free = free[:count]
        self._payload[free] = np.frombuffer(data, np.uint8).reshape(count, size)
        self._ids[free] = self.blocks + np.arange(count)
        self._sent[free] = 0
        self._open[free] = True
        self.blocks += count

    def _send(self, due: np.ndarray) -> tuple[Burst, Bits]:
        padded = self.blocks * self.link.payload_bytes > self._written
        burst = Burst(
            self._ids[due],
            self._sent[due],
            self.session,
            floor=int(self._ids[self._open].min()),
            max_attempts=self.max_attempts,
            length=self._written if padded else None,
        )
        payload = np.unpackbits(self._payload[due], axis=1)
        bits = self.link.encode(payload, burst.ids ^ self.session, burst.attempts)
        self.retransmissions += int(np.count_nonzero(burst.attempts))
        self._sent[due] += 1
        if self.expects_feedback:
            self._flight = np.concatenate([self._flight, due])
        else:
            self._open[due] = self._sent[due] < self.max_attempts
        return burst, bits

    def _release(self, count: int) -> None:
        released, self._flight = self._flight[:count], self._flight[count:]
        spent = released[self._open[released] & (self._sent[released] == self.max_attempts)]
        self._open[spent] = False
        self.lost += len(spent)
