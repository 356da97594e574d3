"""The sending end: stop-and-wait processes that take turns."""

import secrets

import numpy as np

from eqnet.harq.messages import ID_RANGE, MAX_PROCESSES, Burst, Feedback, unwrap
from eqnet.link import MAX_ATTEMPTS, Link
from eqnet.support.arrays import Bits, whole_number

GROUPS = 4  # so three bursts can be on the air while the first waits for its answers


class HarqTransmitter:
    """Cuts bytes into blocks, and sends each until it is acknowledged or out of attempts.

    Each of the `processes` holds one block. They send in four groups, in a fixed turn, and a group
    waits for its answers. So as long as every answer comes, when it comes changes nothing.
    With `feedback=False` every block is sent `max_attempts` times. The session is random unless
    given.

    Counters: `bursts`, `blocks` taken on, `retransmissions`, `acknowledged`, and `lost` for the
    blocks that were given up.

    >>> sender = HarqTransmitter(Link(2, "64qam"))
    >>> sender.write(bytes(100))  # two blocks of 36 bytes, and the start of a third
    >>> burst, bits = sender.next_burst()
    >>> burst.ids.tolist(), bits.shape, sender.in_flight
    ([0, 1], (2, 648), 2)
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
        self.bursts = self.blocks = self.retransmissions = self.acknowledged = self.lost = 0

        self._groups = np.array_split(np.arange(processes), min(GROUPS, processes))
        self.burst_blocks = len(self._groups[0])
        """The most blocks in a burst. It may be lowered at any time."""
        self._turn = 0
        self._payload = np.zeros((processes, link.payload_bytes), np.uint8)
        self._ids = np.full(processes, -1, np.int64)
        self._sent = np.zeros(processes, np.int64)
        self._sent_in = np.zeros(processes, np.int64)  # the number of the last burst, from 1
        self._switched_after = 0
        self._open = np.zeros(processes, np.bool_)
        self._flight = np.empty(0, np.int64)  # processes that await an answer, in sending order
        self._waiting = bytearray()
        self._written = 0
        self._closed = False

    @property
    def room(self) -> int:
        """How many more bytes the next burst could use."""
        return max(0, self.burst_blocks * self.link.payload_bytes - len(self._waiting))

    @property
    def padding(self) -> int:
        """How many more bytes would complete the last block, which waits for them."""
        return -self._written % self.link.payload_bytes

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
        free = self._free(self._groups[self._turn])
        short = len(self._waiting) < len(free) * self.link.payload_bytes
        return short and not self._closed and self.ready

    @property
    def ready(self) -> bool:
        """Whether the group in turn has all its answers."""
        group = self._groups[self._turn]
        return not ((self._flight >= group[0]) & (self._flight <= group[-1])).any()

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
        if not (due := self.next_payloads()):
            return None
        burst, payloads = due
        return burst, self.link.encode_bytes(payloads, burst.ids ^ self.session, burst.attempts)

    def next_payloads(self) -> tuple[Burst, Bits] | None:
        """The same before encoding: (blocks, link.payload_bytes)."""
        if self.idle:
            return None
        for _ in self._groups:
            if not self.ready:
                return None
            group = self._groups[self._turn]
            self._turn = (self._turn + 1) % len(self._groups)
            self._fill(self._free(group))
            if len(due := group[self._open[group]]):
                return self._send(due[np.argsort(self._ids[due])[: self.burst_blocks]])
        return None

    def switch(self, link: Link) -> None:
        """Go on with another link whose blocks hold as many bytes.

        The receiver then drops its stored attempts, so a failed block counts its own from 0 again.
        """
        if link.payload_bytes != self.link.payload_bytes:
            raise ValueError(f"the blocks of {link} must hold {self.link.payload_bytes} bytes")
        self.link, self._switched_after = link, self.bursts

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

    def time_out(self, bursts: int | None = None) -> None:
        """Stop waiting: take every missing answer as a NACK, or those to the first `bursts`."""
        last = self.bursts if bursts is None else bursts
        self._release(int(np.count_nonzero(self._sent_in[self._flight] <= last)))

    def take_back(self) -> None:
        """What is in flight never arrived: send it again, without counting the attempt."""
        self._sent[self._flight] -= 1
        self._flight = self._flight[:0]

    def _free(self, group: np.ndarray) -> np.ndarray:
        """The processes of a group that may take a new block into its next burst."""
        free = group[~self._open[group]]
        return free[: max(0, self.burst_blocks - len(group) + len(free))]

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
        self.retransmissions += int(np.count_nonzero(self._sent[due]))
        self._sent[due[self._sent_in[due] <= self._switched_after]] = 0
        due = due[np.argsort(-self._sent[due], kind="stable")]
        padded = self.blocks * self.link.payload_bytes > self._written
        burst = Burst(
            self._ids[due],
            self._sent[due],
            self.session,
            floor=int(self._ids[self._open].min()),
            max_attempts=self.max_attempts,
            length=self._written if padded else None,
        )
        self.bursts += 1
        self._sent[due] += 1
        self._sent_in[due] = self.bursts
        if self.expects_feedback:
            self._flight = np.concatenate([self._flight, due])
        else:
            self._open[due] = self._sent[due] < self.max_attempts
        return burst, self._payload[due]

    def _release(self, count: int) -> None:
        released, self._flight = self._flight[:count], self._flight[count:]
        spent = released[self._open[released] & (self._sent[released] == self.max_attempts)]
        self._open[spent] = False
        self.lost += len(spent)
