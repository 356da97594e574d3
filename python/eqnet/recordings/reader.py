"""Streams the samples of a recording."""

import hashlib
import lzma
import tarfile
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import ExitStack
from os import PathLike
from pathlib import Path

from eqnet.recordings.containers import DATA, META, is_sigmf, open_contents
from eqnet.recordings.metadata import MAX_CHANNELS, Capture
from eqnet.recordings.sample_formats import SampleFormat
from eqnet.support.arrays import Complex, whole_number

_CHUNK_BYTES = 1 << 20
_ARCHIVE_ERRORS = (
    tarfile.TarError,
    zipfile.BadZipFile,
    zlib.error,
    lzma.LZMAError,
    EOFError,
    NotImplementedError,  # a zip file's unknown compression
    RuntimeError,  # its password
)


class Recording:
    """SigMF metadata, data or an archive, or a raw file with `sample_format` and `channels`.

    Iterating gives (samples, gap): complex64 of shape (samples, channels), and whether samples
    are missing before them. Use it in a `with` statement.
    """

    def __init__(
        self, path: str | PathLike[str], sample_format: str | None = None, channels: int = 1
    ) -> None:
        self.path = Path(path).expanduser()
        self.damage: str | None = None
        """Set by the end of the samples if the file is cut off or altered."""
        self.bytes_read = 0
        given = SampleFormat(sample_format) if sample_format else None
        if not (given or is_sigmf(self.path)):
            raise ValueError(
                f"{path}: is no SigMF file, so its sample format must be given, such as "
                "--format ci16_le or --format cf32_le"
            )
        with ExitStack() as stack:
            try:
                metadata, self._file, self.size = open_contents(self.path, bool(given), stack)
            except _ARCHIVE_ERRORS as error:
                raise ValueError(f"{path}: is no archive, or a damaged one ({error})") from None
            except OSError as error:
                place = error.filename or path
                raise ValueError(f"{place}: cannot be read: {error.strerror or error}") from None
            self._info = info = metadata and metadata.info
            self._format = given or SampleFormat(info.datatype if info else "")
            if info and self._format.name != info.datatype:
                raise ValueError(f"{path}: holds {info.datatype}, not {self._format.name}")
            self.channels = whole_number(
                info.num_channels if info else channels, "channels", 1, MAX_CHANNELS
            )
            self._stack = stack.pop_all()
        self.files = [self.path, *filter(Path.exists, map(self.path.with_suffix, (META, DATA)))]
        self.described = metadata is not None
        self.sample_rate = (info and info.sample_rate) or None
        self._captures = sorted(metadata.captures if metadata else [], key=lambda c: c.sample_start)
        self.start_time = self._captures[0].time if self._captures else None
        self._hash = hashlib.sha512() if info and info.sha512 else None

    def __enter__(self) -> "Recording":
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        self._stack.close()

    def __iter__(self) -> Iterator[tuple[Complex, bool]]:
        width = self._format.size * self.channels
        position, previous, gap = 0, Capture(), False
        first = self._info.offset if self._info else 0
        if self._captures and self._captures[0].sample_start < first:
            first = 0  # some recorders count captures from the file's start
        for capture in [*self._captures, None]:
            while capture is None or position < capture.sample_start - first:
                count = _CHUNK_BYTES // width
                if capture:
                    count = min(count, capture.sample_start - first - position)
                data = self._read(count * width)
                if whole := len(data) // width:
                    yield self._format.decode(data[: whole * width], self.channels), gap
                    position, gap = position + whole, False
                if whole < count:
                    self._check_end(cut=bool(capture or len(data) % width))
                    return
            self._skip(capture.header_bytes)
            gap, previous = gap or _jumps(previous, capture), capture

    def _read(self, count: int, trailing: bool = False) -> bytes:
        if self._info and self.size is not None and not trailing:
            count = min(count, max(self.size - self._info.trailing_bytes - self.bytes_read, 0))
        data = bytearray()
        try:
            # In pieces, since an archive that is cut off drops the whole of the read that fails.
            while len(data) < count and (piece := self._file.read(min(count - len(data), 1 << 13))):
                data += piece
        except (*_ARCHIVE_ERRORS, OSError) as error:
            self.damage = f"{self.path} is cut off or damaged ({error})"
        self.bytes_read += len(data)
        if self._hash:
            self._hash.update(data)
        return bytes(data)

    def _skip(self, count: int, trailing: bool = False) -> None:
        while count > 0 and (data := self._read(min(count, _CHUNK_BYTES), trailing)):
            count -= len(data)

    def _check_end(self, cut: bool) -> None:
        if cut:
            self.damage = self.damage or f"{self.path} is cut off"
        if self._hash and self._info and not self.damage:
            self._skip(self._info.trailing_bytes, trailing=True)
            if self._hash.hexdigest() != str(self._info.sha512).strip().lower():
                self.damage = f"{self.path} does not match its checksum: it is cut off or altered"


def _jumps(before: Capture, after: Capture) -> bool:
    """Whether the recorder dropped samples between two captures."""
    if after.global_index is None or after.sample_start == 0:
        return False
    earlier = before.sample_start if before.global_index is None else before.global_index
    return after.global_index - earlier != after.sample_start - before.sample_start
