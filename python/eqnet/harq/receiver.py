"""The receiving end: combine attempts, decode, answer, and deliver in order."""

from collections import deque

import numpy as np
from numpy.typing import ArrayLike

from eqnet.coding.base import Flags
from eqnet.harq.messages import ID_RANGE, WINDOW, Burst, Delivery, Feedback, Ids, unwrap
from eqnet.harq.order import Reorder
from eqnet.harq.store import SoftStore
from eqnet.kernels.workers import Workers
from eqnet.link import Link
from eqnet.quantization import Quantizer
from eqnet.support.arrays import Bits, Real

DEFAULT_LIMIT_BYTES = 16 << 20
_TILE_VALUES = 1 << 20


class HarqReceiver:
    """Attempts may go missing, and may come twice. A failed one waits in `store`, compressed.

    Soft bits are combined only within one session and one id, and each attempt counts once. A new
    session ends the old one. `quantizer` is from `make_quantizer`, or None for float32.

    Counters, in blocks: `attempts` heard and the `failures` among them, `retransmissions` heard,
    `delivered`, `lost`, and `ignored` for stale, repeated and unknown ids. `erasures` counts the
    channel uses that held a NaN or an infinity.
    """

    def __init__(
        self,
        link: Link,
        quantizer: Quantizer | None,
        limit_bytes: int = DEFAULT_LIMIT_BYTES,
        threads: int = 1,
    ) -> None:
        if not link.crc:
            raise ValueError("HARQ needs a link with a CRC")
        self.link = link
        self.store = SoftStore(link, quantizer, limit_bytes)
        self.session: int | None = None
        self.attempts = self.failures = self.retransmissions = 0
        self.delivered = self.lost = self.ignored = self.erasures = 0
        self._workers = Workers(threads)
        self._order = Reorder(link.payload_bytes)
        self._old_sessions: deque[int] = deque(maxlen=64)
        self._horizon = 0  # the block after the highest that is known to have been sent
        self._far_floor: int | None = None

    @property
    def waiting(self) -> int:
        """Blocks that are known to have been sent, and are neither delivered nor lost yet."""
        return max(0, self._horizon - self._order.next)

    def receive(self, burst: Burst, llr: ArrayLike) -> tuple[Feedback, list[Delivery]]:
        """Take the LLRs of a burst, or of a slice of one, in the detector's order."""
        blocks = self.link.as_blocks(llr)
        if len(blocks) != len(burst):
            raise ValueError(f"the burst names {len(burst)} blocks, but llr holds {len(blocks)}")
        ok = np.zeros(len(burst), np.bool_)
        if burst.session in self._old_sessions or not self._believable(burst):
            self.ignored += len(burst)
            return Feedback(burst.ids, burst.attempts, ok, burst.session), []
        deliveries = [] if burst.session == self.session else self._begin(burst.session)
        floor = _floor(burst, self._order.next)
        base = max(floor, self._order.next)
        ids = unwrap(burst.ids, base)
        known = (ids >= 0) & (ids < base + WINDOW)
        self.ignored += int(np.count_nonzero(~known))
        self._horizon = max(self._horizon, int(ids[known].max(initial=-1)) + 1)
        if burst.length is not None:
            self._order.length = burst.length

        tile = max(1, self._workers.threads * _TILE_VALUES // self.link.code.buffer_size)
        todo = np.flatnonzero(known)
        while len(todo):
            # A block that comes twice waits for the next round, where it finds its first attempt.
            first = np.sort(np.unique(ids[todo[:tile]], return_index=True)[1])
            rows, todo = todo[first], np.delete(todo, first)
            ok[rows] = self._try(ids[rows], burst.attempts[rows], blocks, rows, burst.max_attempts)
        deliveries += self._release(floor)
        return Feedback(burst.ids, burst.attempts, ok, burst.session), deliveries

    def finish(self) -> list[Delivery]:
        """Give up the blocks that are still missing, and deliver those that waited behind them."""
        return self._release(self._horizon)

    def _believable(self, burst: Burst) -> bool:
        """A leap in the ids gives up all before it, so it must be heard twice."""
        position = self._order.next if burst.session == self.session else 0
        floor = _floor(burst, position)
        earlier, self._far_floor = self._far_floor, floor if floor > position + WINDOW else None
        return self._far_floor is None or (earlier is not None and abs(floor - earlier) < WINDOW)

    def _begin(self, session: int) -> list[Delivery]:
        deliveries = self.finish()
        if self.session is not None:
            self._old_sessions.append(self.session)
        self.session, self._horizon = session, 0
        self._order = Reorder(self.link.payload_bytes)
        self.store.clear()
        return deliveries

    def _try(self, ids: Ids, attempts: Ids, blocks: Real, rows: Ids, max_attempts: int) -> Flags:
        """Decode the `rows` of `blocks`, whose ids are distinct. True means: do not send again."""
        finished = (ids < self._order.next) | self._order.holds(ids)
        fresh = ~finished & ~self.store.holds(ids, attempts)
        self.ignored += int(np.count_nonzero(~fresh))
        ids, attempts, rows = ids[fresh], attempts[fresh], rows[fresh]
        if not len(ids):
            return finished
        unbroken = rows[-1] - rows[0] == len(rows) - 1
        llr = self._finite(blocks[rows[0] : rows[-1] + 1] if unbroken else blocks[rows])
        parts = self._workers.split(
            len(ids),
            lambda part: self._decode(ids[part], attempts[part], llr[part]),
            least=max(1, 32768 // self.link.bits),
        )
        payload, ok = (np.concatenate(column) for column in zip(*parts, strict=True))

        spent = ~ok & (attempts == max_attempts - 1)
        self._order.add(ids[ok], payload[ok])
        self._order.give_up(ids[spent])
        self.store.forget(ids[ok | spent])
        again = ~ok & ~spent
        self.store.add(ids[again], attempts[again], llr[again])
        self.attempts += len(ids)
        self.failures += int(np.count_nonzero(~ok))
        self.retransmissions += int(np.count_nonzero(attempts))
        finished[fresh] = ok
        return finished

    def _decode(self, ids: Ids, attempts: Ids, llr: Real) -> tuple[Bits, Flags]:
        buffer = self.link.to_buffer(llr, attempts)
        held_ids, held_attempts, held = self.store.recall(ids)
        order = np.argsort(ids)
        owners = order[np.searchsorted(ids, held_ids, sorter=order)]
        for attempt in np.unique(held_attempts):
            rows = held_attempts == attempt
            buffer[owners[rows]] += self.link.to_buffer(held[rows], attempt)
        bits, ok = self.link.decode_buffer(buffer, ids ^ (self.session or 0))
        return np.packbits(bits, axis=1), ok

    def _finite(self, llr: Real) -> Real:
        if np.isfinite(llr).all():
            return llr
        uses = llr.reshape(-1, self.link.bits_per_use)
        sound = np.isfinite(uses).all(axis=1, keepdims=True)
        self.erasures += int(np.count_nonzero(~sound))
        return np.where(sound, uses, np.float32(0)).reshape(llr.shape)

    def _release(self, floor: int) -> list[Delivery]:
        before = self._order.next
        deliveries, delivered = self._order.release(floor)
        self.delivered += delivered
        self.lost += self._order.next - before - delivered
        self.store.forget(below=self._order.next)
        return deliveries


def _floor(burst: Burst, position: int) -> int:
    """The burst's floor in full. It is never negative, however late the receiver joined."""
    return int(unwrap(burst.floor, max(position, ID_RANGE // 2)))
