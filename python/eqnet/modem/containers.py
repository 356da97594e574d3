"""How a file or a pipe travels as a stream of bytes that shows whether it is whole.

A file has its length before it and its SHA-256 after. A pipe's length is not known ahead, so it
goes in records, of which the last is an end mark with the hash. docs/formats.md has both layouts.
"""

import hashlib
import os
import select
import stat
import struct
import time
from pathlib import Path

MAX_FILE_BYTES = 1 << 40
HEADER = struct.Struct(">3sBQ")  # the magic, the format, and a file's length
OVERHEAD_BYTES = HEADER.size + hashlib.sha256().digest_size

_MAGIC = b"EQF"
_FILE, _PIPE = 1, 2
_HASH_BYTES = OVERHEAD_BYTES - HEADER.size
_FILLER, _DATA, _END = b"\0", b"\1", b"\2"
_LONGEST_RECORD = 0xFFFF
_POLL_SECONDS = 0.05  # a pipe that is silent for so long has paused, and `stop` need not wait more
_SIGN_OF_LIFE_SECONDS = 3.0  # well within the 10 s that a receiver waits for the next frame


class FileSender:
    """Reads a file as a stream of `total` bytes, of which `length` are the file's."""

    piped = False

    def __init__(self, path: str | Path) -> None:
        self.path = Path(path)
        status = self.path.stat()
        if not stat.S_ISREG(status.st_mode):
            raise ValueError(f"{path} is not a regular file, so its length is not known")
        if status.st_size > MAX_FILE_BYTES:
            raise ValueError(f"{path} is larger than the limit of {MAX_FILE_BYTES:,} bytes")
        self.length = status.st_size
        self.total = self.length + OVERHEAD_BYTES
        self._first_digest: bytes | None = None
        self.rewind()

    def rewind(self) -> None:
        """Start the stream again, once it has ended."""
        self._file, self._unread = self.path.open("rb"), self.length
        self._hash = hashlib.sha256()
        self._pending = HEADER.pack(_MAGIC, _FILE, self.length)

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
            self.close()
            self._first_digest = self._first_digest or self._hash.digest()
            if self._first_digest != self._hash.digest():
                raise ValueError(f"{self.path} changed while it was being sent in a loop")
            self._pending = content + self._first_digest
        data, self._pending = self._pending[:size], self._pending[size:]
        return data

    def close(self) -> None:
        self._file.close()


class PipeSender:
    """Reads a descriptor as a stream. `total` and `length` count what has been read so far.

    When the pipe pauses, `filler` bytes push its last ones through the link: give a block's size.
    They are sent again every few seconds, so that the receiver keeps waiting.
    """

    piped = True

    def __init__(self, descriptor: int, filler: int = 0) -> None:
        self._descriptor, self._filler = descriptor, _FILLER * filler
        self._hash = hashlib.sha256()
        self._pending = HEADER.pack(_MAGIC, _PIPE, 0)
        self._ended = False
        self._fill_at = 0.0
        self.length = self.total = 0

    def read(self, size: int) -> bytes | None:
        """Up to `size` more bytes of the stream: none at its end, and None if none are ready."""
        if not (self._pending or self._ended):
            self._pending = self._next_record()
            if not self._pending:
                return None
        data, self._pending = self._pending[:size], self._pending[size:]
        self.total += len(data)
        return data

    def _next_record(self) -> bytes:
        if not select.select([self._descriptor], [], [], _POLL_SECONDS)[0]:
            if time.monotonic() < self._fill_at:
                return b""
            self._fill_at = time.monotonic() + _SIGN_OF_LIFE_SECONDS
            return self._filler
        content, self._fill_at = os.read(self._descriptor, _LONGEST_RECORD), 0.0
        self._hash.update(content)
        self.length += len(content)
        self._ended = not content
        if self._ended:
            return _END + self._hash.digest()
        return _DATA + len(content).to_bytes(2, "big") + content


class Unwrapper:
    """Takes the stream of either sender in order, and gives back the content.

    piped: whether it came from a pipe. length: a file's from its header, and a pipe's at its end.
    ended: whether the hash has come. intact: whether the content matches it.
    """

    def __init__(self) -> None:
        self.length: int | None = None
        self.piped = self.ended = self.intact = False
        self.given = 0
        self._hash = hashlib.sha256()
        self._content_left = 0
        self._field, self._field_size, self._on_field = b"", HEADER.size, self._on_header

    def feed(self, data: bytes | memoryview) -> list[memoryview]:
        """Any bytes after the end are padding."""
        view, content = memoryview(data), []
        while view and not self.ended:
            if self._content_left:
                content.append(piece := view[: self._content_left])
                self._hash.update(piece)
                self._content_left -= len(piece)
                self.given += len(piece)
            else:
                piece = view[: self._field_size - len(self._field)]
                self._field += piece
                if len(self._field) == self._field_size:
                    field, self._field = self._field, b""
                    self._on_field(field)
            view = view[len(piece) :]
        return content

    def _on_header(self, field: bytes) -> None:
        magic, version, length = HEADER.unpack(field)
        if magic == _MAGIC and version > _PIPE:
            raise ValueError(f"the file was sent in format {version}; upgrade gr-eqnet to read it")
        if magic != _MAGIC or not version or length > (MAX_FILE_BYTES if version == _FILE else 0):
            raise ValueError("the stream does not start as a file sent by gr-eqnet does")
        self.piped = version == _PIPE
        if self.piped:
            self._field_size, self._on_field = 1, self._on_kind
        else:
            self.length = self._content_left = length
            self._field_size, self._on_field = _HASH_BYTES, self._on_hash

    def _on_kind(self, field: bytes) -> None:
        if field == _DATA:
            self._field_size, self._on_field = 2, self._on_size
        elif field == _END:
            self._field_size, self._on_field = _HASH_BYTES, self._on_hash
        elif field != _FILLER:
            raise ValueError("the stream does not go on as a pipe sent by gr-eqnet does")

    def _on_size(self, field: bytes) -> None:
        self._content_left = int.from_bytes(field, "big")
        self._field_size, self._on_field = 1, self._on_kind

    def _on_hash(self, field: bytes) -> None:
        self.length, self.ended, self.intact = self.given, True, field == self._hash.digest()
