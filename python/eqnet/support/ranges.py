"""A set of whole numbers that is held as ranges, such as the parts of a file that have arrived."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray


class Ranges:
    """A range runs from `start` up to, but not including, `stop`."""

    def __init__(self) -> None:
        self._edges: list[int] = []  # rising: a start, its stop, the next start and so on

    def __bool__(self) -> bool:
        return bool(self._edges)

    @property
    def stop(self) -> int:
        """The number after the highest, or 0."""
        return self._edges[-1] if self._edges else 0

    def add(self, start: int, stop: int) -> None:
        self._set(start, stop, inside=True)

    def remove(self, start: int, stop: int) -> None:
        self._set(start, stop, inside=False)

    def holds(self, numbers: NDArray[np.int64]) -> NDArray[np.bool_]:
        if not len(numbers):
            return np.zeros(0, np.bool_)
        first, last = (bisect_right(self._edges, end) for end in (numbers.min(), numbers.max()))
        return (first + np.searchsorted(self._edges[first:last], numbers, "right")) % 2 == 1

    def gaps(self, start: int, stop: int) -> Iterator[tuple[int, int]]:
        """The ranges between `start` and `stop` that are not in the set."""
        for place in range(bisect_right(self._edges, start) // 2 * 2, len(self._edges), 2):
            if start >= stop:
                return
            if start < self._edges[place]:
                yield start, min(self._edges[place], stop)
            start = self._edges[place + 1]
        if start < stop:
            yield start, stop

    def _set(self, start: int, stop: int, inside: bool) -> None:
        if start < stop:
            first, last = bisect_left(self._edges, start), bisect_right(self._edges, stop)
            ends = ((start, first), (stop, last))
            self._edges[first:last] = [edge for edge, place in ends if place % 2 != inside]
