"""Output that a block has emitted, on its way into the scheduler's buffer and out of it."""

from collections import deque
from typing import Any

import numpy as np

Tags = dict[str, Any]


class Outbox:
    """The items of one port that wait for room in its buffer."""

    def __init__(self) -> None:
        self._arrays: deque[np.ndarray] = deque()
        self._count = 0

    def __len__(self) -> int:
        return self._count

    def add(self, items: np.ndarray) -> None:
        if len(items):
            self._arrays.append(items)
            self._count += len(items)

    def drain(self, space: np.ndarray) -> int:
        """Move the oldest items into `space`, and return how many."""
        filled = 0
        while self._arrays and filled < len(space):
            items = self._arrays.popleft()
            count = min(len(items), len(space) - filled)
            space[filled : filled + count] = items[:count]
            filled += count
            if count < len(items):
                self._arrays.appendleft(items[count:])
        self._count -= filled
        return filled


class Unread:
    """Output that its reader has yet to take. A restart empties the buffer, so it is sent again."""

    def __init__(self) -> None:
        self._pieces: deque[tuple[int, np.ndarray, Tags]] = deque()

    def add(self, offset: int, items: np.ndarray, tags: Tags) -> None:
        self._pieces.append((offset, items, tags))

    def after(self, position: int) -> list[tuple[np.ndarray, Tags]]:
        """Forget what precedes `position`, and return the rest."""
        self.forget(position)
        return [
            (items[max(0, position - offset) :], tags if offset >= position else {})
            for offset, items, tags in self._pieces
        ]

    def forget(self, position: int) -> None:
        # A tag with no items belongs to the next item, so it stays until that has been read.
        while self._pieces and self._pieces[0][0] + max(1, len(self._pieces[0][1])) <= position:
            self._pieces.popleft()
