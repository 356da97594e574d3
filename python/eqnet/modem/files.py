"""The end of a transfer: a file that gets its name only when it is whole, or a pipe."""

import os
import shutil
import tempfile
from dataclasses import dataclass
from itertools import islice
from pathlib import Path
from typing import BinaryIO

from eqnet.modem.containers import HEADER, MAX_FILE_BYTES, OVERHEAD_BYTES, Unwrapper
from eqnet.modem.spool import Spool
from eqnet.support.arrays import Bits
from eqnet.support.writing import create_beside, is_special, naming, put_in_place

MAX_LISTED_GAPS = 1000

_NAMED_GAPS = 5  # in a message


@dataclass(frozen=True)
class Receipt:
    """What became of a file.

    path: where it is. If it is not `complete`, that is a partial file with zeros in its gaps,
    or None if nothing arrived. missing: the first gaps, as (start, stop) in bytes.
    """

    complete: bool
    path: Path | None
    length: int | None
    received: int
    missing: list[tuple[int, int]]
    problem: str


class FileReceiver:
    """Writes a sender's stream to `PATH.partial`, which becomes `path` when its hash is right.

    The pieces may come in any order. `path` may also be an open descriptor, such as 1 for standard
    output: it gets the bytes as they come, in order, and none past a gap.
    length: the file's length, if it is known other than from the stream.
    """

    def __init__(self, path: str | Path | int, length: int | None = None) -> None:
        self.descriptor = path if isinstance(path, int) else None
        self.path = Path("-" if isinstance(path, int) else path)
        self.writing = False
        """True while a write is under way, which a slow reader of a pipe can make long."""
        folder = Path(tempfile.gettempdir())
        if self.descriptor is None:
            _check_writable(self.path)
            folder = folder if is_special(self.path) else Path(os.path.realpath(path)).parent  # type: ignore[arg-type]
        self._beside = folder / self.path.name if is_special(self.path) else self.path
        self._spool, self._stream = Spool(folder), Unwrapper()
        self._known_length = length
        self._position = self._written = 0  # in the stream, and in the content
        self._partial: Path | None = None
        self._file: BinaryIO | None = None
        self._receipt: Receipt | None = None

    @property
    def length(self) -> int | None:
        return self._known_length if self._stream.length is None else self._stream.length

    @property
    def received(self) -> int:
        """The content's bytes so far, to within a hash's size."""
        count = self._written + (0 if self._stream.piped else self._spool.held)
        return count if self.length is None else min(count, self.length)

    @property
    def whole(self) -> bool:
        """Whether every byte of the stream has come."""
        return self._stream.ended

    @property
    def stalled(self) -> bool:
        """Whether a pipe's stream has a gap. Nothing behind it can be read."""
        return self._stream.piped and not self.whole and self._spool.held > 0

    @property
    def finished(self) -> bool:
        """Whether the stream has reached its end, with gaps or without."""
        if self._stream.piped or self.length is None:
            return self.whole or self.stalled
        return max(self._position, self._spool.arrived.stop) >= self.length + OVERHEAD_BYTES

    def write(self, data: bytes | Bits) -> None:
        """Take the next bytes of the stream. Any after its end are padding."""
        view = memoryview(bytes(data))  # a copy, as a block's input does not last
        position, self._position = self._position, self._position + len(view)
        if position <= self._spool.next + MAX_FILE_BYTES and not self.whole:
            for chunk in self._spool.put(position, view):
                for content in self._stream.feed(chunk):
                    self._output(self._written, content)
                    self._written += len(content)

    def skip(self, size: int) -> None:
        """Note that the next bytes of the stream were lost."""
        self._position += size

    def seek(self, position: int) -> None:
        """The next bytes belong to this place in the stream, as when a loop refills a gap."""
        self._position = position

    def settle(self) -> Receipt:
        """Put a good file in place, or save what has arrived as a partial one. More may follow."""
        if self._receipt:
            return self._receipt
        stream, missing, received = self._stream, [], self._written
        if not stream.piped:
            end = self._spool.arrived.stop if self.length is None else HEADER.size + self.length
            gaps = self._spool.arrived.gaps(HEADER.size, end)
            missing = [(start - HEADER.size, stop - HEADER.size) for start, stop in gaps]
            received = max(0, end - HEADER.size) - sum(stop - start for start, stop in missing)
            self._save_waiting(end)
        problem = self._problem(received, missing)
        path = self.path if self.descriptor is not None else self._store(good=not problem)
        receipt = Receipt(
            not problem, path, self.length, received, missing[:MAX_LISTED_GAPS], problem
        )
        if self.whole:
            self._release(receipt)
        return receipt

    def close(self) -> Receipt:
        """The same for the last time."""
        self._release(receipt := self.settle())
        return receipt

    def successor(self) -> "FileReceiver":
        """Close this one, and give a receiver for a transfer that has started again."""
        self.close()
        if self.descriptor is not None and self._written:
            raise ValueError(
                f"the transmitter started again, after {self._written:,} bytes had left by the pipe"
            )
        return FileReceiver(self.path if self.descriptor is None else self.descriptor)

    def _release(self, receipt: Receipt) -> None:
        self._receipt = receipt
        self._spool.close()
        if self._file:
            self._file.close()

    def _output(self, place: int, content: bytes | memoryview) -> None:
        self.writing = True
        try:
            if self.descriptor is None:
                file = self._file or self._create()
                with naming(self._partial or self.path):
                    file.seek(place)
                    file.write(content)
            else:
                with naming("standard output"):
                    while content:
                        content = content[os.write(self.descriptor, content) :]
        finally:
            self.writing = False

    def _save_waiting(self, end: int) -> None:
        """Write what lies behind the gaps into the partial file."""
        for position, chunk in self._spool.waiting(end) if self.descriptor is None else ():
            in_header = max(0, HEADER.size - position)
            if chunk[in_header:]:
                self._output(position + in_header - HEADER.size, chunk[in_header:])

    def _create(self) -> BinaryIO:
        self._partial, self._file = create_beside(self._beside, ".partial")
        return self._file

    def _store(self, good: bool) -> Path | None:
        """Where the file is now."""
        file = self._file or (self._create() if good else None)
        if not (file and self._partial):
            return None
        with naming(self._partial):
            file.flush()
            if not good:
                return self._partial
            file.truncate(self._written)  # more may have been saved while the length was unknown
            if is_special(self.path):
                file.seek(0)
                with naming(self.path), self.path.open("wb") as device:
                    shutil.copyfileobj(file, device)
                self._partial.unlink()
                return self.path
            file.close()
        put_in_place(self._partial, self.path)
        return self.path

    def _problem(self, received: int, missing: list[tuple[int, int]]) -> str:
        if self.whole:
            return "" if self._stream.intact else "the file does not match its hash"
        if self._stream.piped:
            fault = "has a gap" if self.stalled else "was cut off: it has no end mark"
            return f"after {received} bytes the stream {fault}"
        gaps = ", ".join(f"{start} to {stop - 1}" for start, stop in islice(missing, _NAMED_GAPS))
        gaps += ", and more" if len(missing) > _NAMED_GAPS else ""
        if self.length is None:
            if not received:
                return "nothing of the file arrived"
            return "the file's start and its length were lost" + (gaps and f": bytes {gaps}")
        if missing:
            lost = self.length - received
            return f"{lost} of the file's {self.length} bytes were lost: bytes {gaps}"
        part = "hash" if self._spool.next >= HEADER.size else "header"
        return f"the file's {part} was lost, so it cannot be checked"


def _check_writable(path: Path) -> None:
    folder = Path(os.path.realpath(path)).parent
    if path.is_dir():
        raise ValueError(f"{path} is a folder; give the name of a file to write")
    if not (is_special(path) or folder.is_dir()):
        raise ValueError(f"cannot write {path}: there is no folder {folder}")
    if not os.access(path if is_special(path) else folder, os.W_OK):
        raise ValueError(f"cannot write {path}: permission denied")
    if path.is_file() and not os.access(path, os.W_OK):
        raise ValueError(f"cannot write {path}: it is read-only")
