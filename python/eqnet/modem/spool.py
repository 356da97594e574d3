"""Puts the pieces of a stream back in order, in constant memory."""

import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import IO

from eqnet.support.ranges import Ranges
from eqnet.support.writing import naming

_CHUNK_BYTES = 1 << 20


class Spool:
    """Bytes that come before their turn wait in a nameless file in `folder`.

    next: the first byte that has not left. held: how many wait behind it.
    """

    def __init__(self, folder: Path) -> None:
        self.next = self.held = 0
        self.arrived = Ranges()
        self._folder = folder
        self._file: IO[bytes] | None = None

    def put(self, position: int, data: memoryview) -> Iterator[bytes | memoryview]:
        """Take bytes for this place, and yield all that can now leave. A byte counts once."""
        for start, stop in list(self.arrived.gaps(position, position + len(data))):
            self.arrived.add(start, stop)
            piece = data[start - position : stop - position]
            if start > self.next:
                self._keep(start, piece)
                continue
            self.next, _ = next(self.arrived.gaps(stop, self.arrived.stop + 1))
            self.held -= self.next - stop
            yield piece
            yield from self._read(stop, self.next)

    def waiting(self, stop: int) -> Iterator[tuple[int, bytes]]:
        """What is held before `stop`, each chunk with its place."""
        start = self.next
        for gap in [*self.arrived.gaps(start, stop), (stop, stop)]:
            for chunk in self._read(start, gap[0]):
                yield start, chunk
                start += len(chunk)
            start = gap[1]

    def close(self) -> None:
        if self._file:
            self._file.close()

    def _keep(self, position: int, data: memoryview) -> None:
        with naming(self._folder):
            self._file = self._file or tempfile.TemporaryFile(dir=self._folder)  # noqa: SIM115
            self._file.seek(position)
            self._file.write(data)
        self.held += len(data)

    def _read(self, start: int, stop: int) -> Iterator[bytes]:
        for position in range(start, stop, _CHUNK_BYTES):
            assert self._file
            self._file.seek(position)
            yield self._file.read(min(_CHUNK_BYTES, stop - position))
