"""The receiving end: combine attempts, decode, answer, and deliver in order."""

from collections import deque
from collections.abc import Callable
from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from eqnet.coding.base import Flags
from eqnet.harq.decoding import BurstDecoding
from eqnet.harq.messages import ID_RANGE, WINDOW, Burst, Delivery, Feedback, Ids, unwrap
from eqnet.harq.order import Reorder
from eqnet.harq.store import SoftStore
from eqnet.kernels.workers import Workers
from eqnet.link import Link
from eqnet.quantization import Quantizer

DEFAULT_LIMIT_BYTES = 16 << 20  # 66,000 attempts of the default link at 3 bits an LLR
_LEAST_SHARE = 1 << 17  # LLRs: fewer take less time to decode than to hand to a thread


class HarqReceiver:
    """Attempts may go missing, and may come twice. A failed one waits in `store`, compressed.

    Soft bits are combined only within one session and one id, and each attempt counts once. A new
    session ends the old one. `quantizer` is from `make_quantizer`, or None for float32.
    `needs_crc=False` takes the code's own verdict on a link with no CRC, which suits a simulation.
    With `refill`, a lost block stays wanted, for a transmission that is played in a loop. Each gap
    then takes a few bytes of memory until it is filled.

    Counters, in blocks: `attempts` heard and the `failures` among them, `retransmissions` heard,
    `delivered`, `lost`, and `ignored` for stale, repeated and unknown ids. `erasures` counts the
    channel uses that held a NaN or an infinity.

    >>> link = eqnet.make_link(1, "qpsk")
    >>> from eqnet.harq import HarqTransmitter
    >>> sender, receiver = HarqTransmitter(link), HarqReceiver(link, quantizer=None)
    >>> sender.write(b"hello")
    >>> sender.close()
    >>> for llr_size in (0, 4):  # the first attempt fades away
    ...     burst, bits = sender.next_burst()
    ...     feedback, deliveries = receiver.receive(burst, llr_size * (2.0 * bits - 1))
    ...     sender.receive(feedback)
    >>> deliveries[0].data.tobytes(), sender.retransmissions
    (b'hello', 1)
    """

    def __init__(
        self,
        link: Link,
        quantizer: Quantizer | None,
        limit_bytes: int = DEFAULT_LIMIT_BYTES,
        threads: int = 1,
        needs_crc: bool = True,
        refill: bool = False,
    ) -> None:
        if needs_crc and not link.crc:
            raise ValueError("HARQ needs a link with a CRC")
        self.link = link
        self.store = SoftStore(link, quantizer, limit_bytes)
        self.session: int | None = None
        self.attempts = self.failures = self.retransmissions = 0
        self.delivered = self.lost = self.ignored = self.erasures = 0
        self._workers = Workers(threads)
        self._refill = refill
        self._order = Reorder(link.packed_bytes, refill)
        self._old_sessions: deque[int] = deque(maxlen=64)
        self._horizon = 0  # the block after the highest that is known to have been sent
        self._far_floor: int | None = None

    @property
    def waiting(self) -> int:
        """Blocks that are known to have been sent, and are neither delivered nor lost yet."""
        return max(0, self._horizon - self._order.next)

    def receive(self, burst: Burst, llr: ArrayLike) -> tuple[Feedback, list[Delivery]]:
        """Take the LLRs of a burst, or of a slice of one, in the detector's order: one pass."""
        blocks = self.link.as_blocks(llr)
        if len(blocks) != len(burst):
            raise ValueError(f"the burst names {len(burst)} blocks, but llr holds {len(blocks)}")
        return self.receive_by(burst, lambda decoding, rows: decoding.decode(rows, blocks[rows]))

    def receive_by(
        self, burst: Burst, decode: Callable[[BurstDecoding, slice], None]
    ) -> tuple[Feedback, list[Delivery]]:
        """Begin a burst, let the threads call `decode` on a share of its rows each, and commit."""
        decoding = self.begin(burst)
        least = max(1, _LEAST_SHARE // self.link.bits)
        self._workers.split(len(burst), partial(decode, decoding), least)
        return self.commit(decoding)

    def begin(self, burst: Burst) -> BurstDecoding:
        """Start to decode a burst, together with the stored attempts. This changes nothing here.

        Several decodings may be open at once. Call `begin` and `commit` from one thread at a time.
        """
        decoding = BurstDecoding(self.link, burst)
        if burst.session in self._old_sessions:
            decoding.skip(np.ones(len(burst), np.bool_))
        elif burst.session == self.session:
            ids, known = self._full_ids(burst)
            finished = self._order.finished(ids)
            decoding.skip(~known | finished | self.store.holds(ids, burst.attempts))
            decoding.combine(self.store, ids)
        return decoding

    def commit(self, decoding: BurstDecoding) -> tuple[Feedback, list[Delivery]]:
        """Take the good blocks, store the last LLRs of the failed ones, answer and deliver."""
        burst = decoding.burst
        ok = np.zeros(len(burst), np.bool_)
        if burst.session in self._old_sessions or not self._believable(burst):
            self.ignored += len(burst)
            return Feedback(burst.ids, burst.attempts, ok, burst.session), []
        deliveries = [] if burst.session == self.session else self._change_session(burst.session)
        floor = _floor(burst, self._order.next)
        ids, known = self._full_ids(burst)
        self.ignored += int(np.count_nonzero(~known))
        self.erasures += decoding.erasures
        self._horizon = max(self._horizon, int(ids[known].max(initial=-1)) + 1)
        if burst.length is not None:
            self._order.length = burst.length

        for rows in decoding.rounds(np.flatnonzero(known)):
            ok[rows] = self._settle(decoding, rows, ids)
        deliveries += self._release(floor)
        return Feedback(burst.ids, burst.attempts, ok, burst.session), deliveries

    def switch(self, link: Link, quantizer: Quantizer | None) -> None:
        """Go on with another link, once every open decoding is committed.

        The stored attempts are dropped. Within a session, blocks must keep their `packed_bytes`.
        """
        old, self.link = self.store, link
        self.store = store = SoftStore(link, quantizer, old.limit_bytes)
        store.peak_bytes, store.peak_attempts = old.peak_bytes, old.peak_attempts
        store.evictions = old.evictions

    def finish(self) -> list[Delivery]:
        """Give up the blocks that are still missing, and deliver those that waited behind them."""
        return self._release(self._horizon)

    def _believable(self, burst: Burst) -> bool:
        """A leap in the ids gives up all before it, so it must be heard twice."""
        position = self._order.next if burst.session == self.session else 0
        floor = _floor(burst, position)
        earlier, self._far_floor = self._far_floor, floor if floor > position + WINDOW else None
        return self._far_floor is None or (earlier is not None and abs(floor - earlier) < WINDOW)

    def _change_session(self, session: int) -> list[Delivery]:
        deliveries = self.finish()
        if self.session is not None:
            self._old_sessions.append(self.session)
        self.session, self._horizon = session, 0
        self._order = Reorder(self.link.packed_bytes, self._refill)
        self.store.clear()
        return deliveries

    def _full_ids(self, burst: Burst) -> tuple[Ids, Flags]:
        """The ids beyond their lowest 32 bits, and whether a transmitter could have sent each."""
        base = max(_floor(burst, self._order.next), self._order.next)
        ids = unwrap(burst.ids, base)
        return ids, (ids >= 0) & (ids < base + WINDOW)

    def _settle(self, decoding: BurstDecoding, rows: Ids, ids: Ids) -> Flags:
        """Record the result of rows whose ids are distinct. True means: do not send again."""
        attempts = decoding.burst.attempts
        finished = self._order.finished(ids[rows])
        fresh = ~finished & ~self.store.holds(ids[rows], attempts[rows])
        self.ignored += int(np.count_nonzero(~fresh))
        rows = rows[fresh]
        if not decoding.ok[rows].all():
            self._combine_late(decoding, rows, ids)
        ok = decoding.ok[rows]
        spent = ~ok & (attempts[rows] == decoding.burst.max_attempts - 1)
        self._order.add(ids[rows[ok]], decoding.data.take(rows[ok], axis=0))
        self._order.give_up(ids[rows[spent]])
        self.store.forget(ids[rows[ok | spent]])
        if not ok.all():
            again, llr = decoding.last_llr(rows[~ok & ~spent])
            self.store.add(ids[again], attempts[again], llr)
        self.attempts += len(rows)
        self.failures += int(np.count_nonzero(~ok))
        self.retransmissions += int(np.count_nonzero(attempts[rows]))
        finished[fresh] = ok
        return finished

    def _combine_late(self, decoding: BurstDecoding, rows: Ids, ids: Ids) -> None:
        """Decode failed rows once more, where an attempt has been stored since `begin`."""
        missed = self.store.attempts_held(ids[rows]) & ~decoding.combined[rows]
        late, llr = decoding.last_llr(rows[missed != 0])
        if len(late):
            retry = self.begin(decoding.burst[late])
            retry.decode(slice(None), llr)
            decoding.data[late], decoding.ok[late] = retry.data, retry.ok

    def _release(self, floor: int) -> list[Delivery]:
        before = self._order.next
        deliveries, delivered = self._order.release(floor)
        self.delivered += delivered
        self.lost += self._order.next - before - delivered
        self.store.forget(below=floor)
        return deliveries


def _floor(burst: Burst, position: int) -> int:
    """The burst's floor in full. It is never negative, however late the receiver joined."""
    return int(unwrap(burst.floor, max(position, ID_RANGE // 2)))
