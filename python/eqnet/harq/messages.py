"""What the two ends of a HARQ link tell each other, and what the receiver hands on."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike, NDArray

from eqnet.link import MAX_ATTEMPTS
from eqnet.support.arrays import Bits, whole_number

MAX_PROCESSES = 1 << 16
WINDOW = MAX_PROCESSES * MAX_ATTEMPTS
"""No transmitter gets further than this many blocks ahead of its oldest unfinished one."""
ID_RANGE = 1 << 32
"""Ids count blocks from 0. Only their lowest 32 bits need travel."""

Ids = NDArray[np.int64]


@dataclass(frozen=True, eq=False)
class Burst:
    """Names the blocks that are sent one after another.

    ids, attempts: for each block, its number and how often it was sent before.
    session: tells one run of a transmitter from the next.
    floor: no block below this will be sent again. Any lower number is safe too.
    max_attempts: a block that fails on attempt `max_attempts - 1` is lost.
    length: the bytes in the whole stream, if its last block is padded.
    """

    ids: Ids
    attempts: Ids
    session: int = 0
    floor: int = 0
    max_attempts: int = MAX_ATTEMPTS
    length: int | None = None

    def __post_init__(self) -> None:
        _settle(self, "ids", "attempts")
        whole_number(self.session, "session", 0, ID_RANGE - 1)
        whole_number(self.floor, "floor", 0, 1 << 62)
        whole_number(self.max_attempts, "max_attempts", 1, MAX_ATTEMPTS)
        if self.length is not None:
            whole_number(self.length, "length", 0, 1 << 62)
        if ((self.attempts < 0) | (self.attempts >= self.max_attempts)).any():
            raise ValueError(f"attempts must be from 0 to {self.max_attempts - 1}")

    def __len__(self) -> int:
        return len(self.ids)

    def __getitem__(self, blocks: slice | Ids) -> "Burst":
        return replace(self, ids=self.ids[blocks], attempts=self.attempts[blocks])

    def leads_to(self, later: "Burst") -> bool:
        """Whether `later` may be joined on."""
        same = (self.session, self.max_attempts) == (later.session, later.max_attempts)
        return same and abs(later.floor - self.floor) < WINDOW

    @staticmethod
    def join(bursts: Sequence["Burst"]) -> "Burst":
        """One burst for several in a row, which is quicker to receive."""
        return replace(
            bursts[-1],
            ids=np.concatenate([burst.ids for burst in bursts]),
            attempts=np.concatenate([burst.attempts for burst in bursts]),
            length=next((burst.length for burst in bursts if burst.length is not None), None),
        )


@dataclass(frozen=True, eq=False)
class Feedback:
    """For each attempt that was heard, an ACK (`ok`) or a NACK."""

    ids: Ids
    attempts: Ids
    ok: NDArray[np.bool_]
    session: int = 0

    def __post_init__(self) -> None:
        _settle(self, "ids", "attempts", "ok")
        object.__setattr__(self, "ok", self.ok.astype(np.bool_))


@dataclass(frozen=True, eq=False)
class Delivery:
    """Bytes of the stream, the number of lost bytes just before them, and their place in it.

    Deliveries follow each other, but for those that refill an earlier gap.
    """

    gap: int
    data: Bits
    position: int = 0


def unwrap(ids: ArrayLike, near: int) -> Ids:
    """The ids closest to `near` that have the same lowest 32 bits."""
    half = ID_RANGE // 2
    return near + (np.asarray(ids, np.int64) - near + half) % ID_RANGE - half


def among(ids: Ids, held: Ids) -> NDArray[np.bool_]:
    """`np.isin` for a sorted `held`, at a tenth of its cost for each call."""
    if not len(held):
        return np.zeros(len(ids), np.bool_)
    return held.take(np.searchsorted(held, ids), mode="clip") == ids


def _settle(message: object, *fields: str) -> None:
    columns = [np.asarray(getattr(message, field)) for field in fields]
    for field, column in zip(fields, columns, strict=True):
        whole = column.dtype.kind in "biu" or not column.size
        if column.ndim != 1 or column.shape != columns[0].shape or not whole:
            raise ValueError(f"{', '.join(fields)} must each be one whole number for each block")
        object.__setattr__(message, field, column.astype(np.int64))
