"""A file as a stream of bytes that carries its length and its hash."""

import hashlib
import os
import shutil
import stat
import struct
import tempfile
from dataclasses import dataclass
from itertools import count
from pathlib import Path
from typing import BinaryIO

from eqnet.support.arrays import Bits

FORMAT = 1
MAX_FILE_BYTES = 1 << 40
MAX_LISTED_GAPS = 1000

_MAGIC = b"EQF"
_HEADER = struct.Struct(">3sBQ")  # magic, format, length. The content follows, then its SHA-256.
_HASH_BYTES = 32
OVERHEAD_BYTES = _HEADER.size + _HASH_BYTES


class FileSender:
    """Reads a file as a stream of `total` bytes, of which `length` are the file's."""

    def __init__(self, path: str | Path) -> None:
        self.path = Path(path)
        status = self.path.stat()
        if not stat.S_ISREG(status.st_mode):
            raise ValueError(f"{path} is not a regular file, so its length is not known")
        if status.st_size > MAX_FILE_BYTES:
            raise ValueError(f"{path} is larger than the limit of {MAX_FILE_BYTES:,} bytes")
        self.length = self._unread = status.st_size
        self.total = self.length + OVERHEAD_BYTES
        self._file = self.path.open("rb")
        self._hash = hashlib.sha256()
        self._pending = _HEADER.pack(_MAGIC, FORMAT, self.length)

    def read(self, size: int) -> bytes:
        """Up to `size` more bytes of the stream, and none at its end."""
        if not self._pending and not self._file.closed:
            content = self._file.read(min(size, self._unread))
            self._unread -= len(content)
            self._hash.update(content)
            if (self._unread and not content) or (not self._unread and self._file.read(1)):
                self.close()
                raise ValueError(f"{self.path} changed its length while it was being sent")
            if self._unread:
                return content
            self._pending = content + self._hash.digest()
            self.close()
        data, self._pending = self._pending[:size], self._pending[size:]
        return data

    def close(self) -> None:
        self._file.close()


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
    """Writes such a stream to `PATH.partial`, which becomes `path` only when its hash is right.

    length: the file's length, if it is known other than from the stream.
    """

    def __init__(self, path: str | Path, length: int | None = None) -> None:
        self.path = Path(path)
        self.length = length
        self.received = 0
        self._target = Path(os.path.realpath(path))
        self._special = self.path.exists() and not self.path.is_file()  # such as /dev/null
        if self.path.is_dir():
            raise ValueError(f"{path} is a folder; give the name of a file to write")
        if not self._special and not self._target.parent.is_dir():
            raise ValueError(f"cannot write {path}: there is no folder {self._target.parent}")
        if not os.access(self.path if self._special else self._target.parent, os.W_OK):
            raise ValueError(f"cannot write {path}: permission denied")
        self._position = 0  # in the stream
        self._header, self._digest = b"", b""
        self._hash = hashlib.sha256()
        self._missing: list[tuple[int, int]] = []
        self._partial: Path | None = None
        self._file: BinaryIO | None = None
        self._receipt: Receipt | None = None

    @property
    def finished(self) -> bool:
        """Whether the stream has reached its end, with gaps or without."""
        return self.length is not None and self._position >= self.length + OVERHEAD_BYTES

    def write(self, data: bytes | Bits) -> None:
        """Take the next bytes of the stream. Any after its end are padding."""
        view = memoryview(bytes(data))
        if self._position < _HEADER.size:
            head, view = self._take(view, _HEADER.size)
            self._header += head
            if len(self._header) == _HEADER.size:
                self._read_header()
        start = self._position - _HEADER.size
        content, view = self._take(view, self._content_end())
        if content:
            file = self._file or self._create()
            file.seek(start)
            file.write(content)
            self._hash.update(content)
            self.received += len(content)
        self._digest += self._take(view, self._content_end() + _HASH_BYTES)[0]

    def skip(self, size: int) -> None:
        """Note that the next bytes of the stream were lost."""
        start = max(self._position, _HEADER.size) - _HEADER.size
        self._position += size
        stop = min(self._position, self._content_end()) - _HEADER.size
        if start < stop and self._missing and self._missing[-1][1] == start:
            self._missing[-1] = self._missing[-1][0], stop
        elif start < stop and len(self._missing) < MAX_LISTED_GAPS:
            self._missing.append((start, stop))

    def close(self) -> Receipt:
        """Put a good file in place, or keep what arrived as a partial one."""
        if self._receipt is None:
            if self.length is not None:
                self.skip(max(0, self._content_end() - self._position))
            problem = self._problem()
            if not problem and self._file is None:
                self._create()
            if self._file is not None:
                self._file.close()
            if not problem:
                self._deliver()
            path = self._partial if problem else self.path
            self._receipt = Receipt(
                not problem, path, self.length, self.received, self._missing, problem
            )
        return self._receipt

    def _take(self, view: memoryview, end: int) -> tuple[memoryview, memoryview]:
        size = max(0, min(len(view), end - self._position))
        self._position += size
        return view[:size], view[size:]

    def _content_end(self) -> int:
        return _HEADER.size + (MAX_FILE_BYTES if self.length is None else self.length)

    def _read_header(self) -> None:
        magic, version, length = _HEADER.unpack(self._header)
        if magic == _MAGIC and version > FORMAT:
            raise ValueError(f"the file was sent in format {version}; upgrade gr-eqnet to read it")
        if magic != _MAGIC or version != FORMAT or length > MAX_FILE_BYTES:
            raise ValueError("the stream does not start as a file sent by gr-eqnet does")
        self.length = length

    def _create(self) -> BinaryIO:
        folder = Path(tempfile.gettempdir()) if self._special else self._target.parent
        name = os.fsdecode(os.fsencode(self._target.name)[:230])  # leaves room for the suffix
        for number in count():
            self._partial = folder / f"{name}{f'.{number}' if number else ''}.partial"
            try:
                self._file = self._partial.open("xb")
            except FileExistsError:
                continue
            return self._file
        raise AssertionError

    def _deliver(self) -> None:
        assert self._partial is not None
        if not self._special:
            self._partial.replace(self._target)
            return
        with self._partial.open("rb") as source, self.path.open("wb") as device:
            shutil.copyfileobj(source, device)
        self._partial.unlink()

    def _problem(self) -> str:
        gaps = ", ".join(f"{start} to {stop - 1}" for start, stop in self._missing[:5])
        gaps += ", and more" if len(self._missing) > 5 else ""
        if self.length is None:
            if not self.received:
                return "nothing of the file arrived"
            return "the file's start and its length were lost" + (gaps and f": bytes {gaps}")
        if self.received < self.length:
            lost = self.length - self.received
            return f"{lost} of the file's {self.length} bytes were lost: bytes {gaps}"
        if len(self._digest) < _HASH_BYTES:
            return "the file's hash was lost, so it cannot be checked"
        return "" if self._digest == self._hash.digest() else "the file does not match its hash"
