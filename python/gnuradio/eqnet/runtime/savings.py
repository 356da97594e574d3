"""What packing soft bits saves, in bits a second."""

import time
from collections import deque

_WINDOW_SECONDS = 5.0  # HARQ sends in bursts, so a shorter mean would flicker


class Savings:
    """A block adds to `llrs` and to `packed_bytes`, which include the chunks' headers."""

    def __init__(self) -> None:
        self.llrs = self.packed_bytes = 0
        self._marks = deque([(time.monotonic(), 0, 0)])

    def status(self) -> str:
        """The rates since the calls of a few seconds ago, in a line for a label."""
        marks, now = self._marks, time.monotonic()
        marks.append((now, self.llrs, self.packed_bytes))
        while len(marks) > 2 and marks[1][0] <= now - _WINDOW_SECONDS:
            marks.popleft()
        seconds, llrs, size = (new - old for old, new in zip(marks[0], marks[-1], strict=True))
        if not llrs:
            return "no soft bits are passing"
        packed, as_bytes, as_floats = (
            bits / seconds / 1e6 for bits in (8 * size, 8 * llrs, 32 * llrs)
        )
        return (
            f"{packed:.2f} Mbit/s at {8 * size / llrs:.2f} bits an LLR, which saves "
            f"{as_floats - packed:.2f} Mbit/s on float32 and {as_bytes - packed:.2f} on 8-bit LLRs"
        )
