"""Counts of what happened to a number of blocks."""

from dataclasses import dataclass
from operator import add

import numpy as np
from numpy.typing import ArrayLike


@dataclass(frozen=True)
class Tally:
    """One receiver's counts. Tallies add."""

    blocks: int = 0
    block_errors: int = 0
    bit_errors: int = 0
    bit_errors_squared: int = 0  # summed over blocks: bit errors come in bursts
    transmissions: int = 0
    undetected: int = 0  # wrong blocks that the receiver took for good

    @classmethod
    def of(cls, wrong_bits: ArrayLike, ok: ArrayLike, transmissions: ArrayLike = 1) -> "Tally":
        """Count a batch. A block is in error if it has a wrong bit or the receiver refused it.

        wrong_bits: (blocks,), how many payload bits differ. ok: (blocks,), the receiver's verdict.
        transmissions: (blocks,), how often each was sent.
        """
        wrong, accepted = np.asarray(wrong_bits, np.int64), np.asarray(ok, bool)
        return cls(
            blocks=len(wrong),
            block_errors=int(np.count_nonzero((wrong > 0) | ~accepted)),
            bit_errors=int(wrong.sum()),
            bit_errors_squared=int(wrong @ wrong),
            transmissions=int(np.broadcast_to(transmissions, wrong.shape).sum()),
            undetected=int(np.count_nonzero((wrong > 0) & accepted)),
        )

    def counts(self) -> list[int]:
        return list(vars(self).values())

    def __add__(self, other: "Tally") -> "Tally":
        return Tally(*map(add, self.counts(), other.counts()))
