"""Streams one file of samples, which holds one antenna or several."""

import hashlib
from bisect import bisect_right
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from eqnet.recordings.containers import ARCHIVE_ERRORS, Contents
from eqnet.recordings.metadata import Capture
from eqnet.recordings.sample_formats import SampleFormat
from eqnet.support.arrays import Complex

CHUNK_BYTES = 1 << 20
_ARCHIVE_READ = 1 << 13


class Piece(NamedTuple):
    samples: Complex
    """(samples, channels), all of one capture."""
    number: int
    """Of the first, counting the samples that the recorder dropped too."""
    gap: bool
    """Whether samples are missing before them."""
    frequency: float | None = None
    """Where the radio was tuned, in Hz."""


class Track:
    """`sample_format` and `channels` serve where the file has no metadata."""

    def __init__(self, contents: Contents, sample_format: SampleFormat | None, channels: int):
        self.contents, metadata = contents, contents.metadata
        self.info = info = metadata.info if metadata else None
        self._format = sample_format or SampleFormat(info.datatype if info else "")
        if info and self._format.name != info.datatype:
            raise ValueError(f"{contents.name}: holds {info.datatype}, not {self._format.name}")
        self.channels = info.num_channels if info else channels
        self.captures = sorted(metadata.captures if metadata else [], key=lambda c: c.sample_start)
        self.damage: str | None = None
        """Set by the end of the samples if the file is cut off or altered."""
        self.bytes_read = 0
        self._hash = hashlib.sha512() if info and info.sha512 else None
        self._dates: list[tuple[int, float]] = []  # the index and time of each dated capture

    def __iter__(self) -> Iterator[Piece]:
        width = self._format.size * self.channels
        position, dropped, current, gap = 0, 0, Capture(), False
        first = self.info.offset if self.info else 0
        if self.captures and self.captures[0].sample_start < first:
            first = 0  # some recorders count captures from the file's start
        frequency = next(filter(None, (each.frequency for each in self.captures)), None)
        for capture in [*self.captures, None]:
            while capture is None or position < capture.sample_start - first:
                count = CHUNK_BYTES // width
                if capture:
                    count = min(count, capture.sample_start - first - position)
                data = self._read(count * width)
                if whole := len(data) // width:
                    samples = self._format.decode(data[: whole * width], self.channels)
                    yield Piece(samples, position + dropped, gap, frequency)
                    position, gap = position + whole, False
                if whole < count:
                    self._check_end(bool(capture or len(data) % width or self.contents.cut_off))
                    return
            self._skip(capture.header_bytes)
            jump = _jump(current, capture) if position else 0
            dropped, gap, current = dropped + max(jump, 0), gap or jump != 0, capture
            frequency = capture.frequency or frequency
            if (time := capture.time) is not None:
                self._dates.append((position + dropped, time))

    def skip_checksum(self) -> bool:
        """Return whether there was one. A pipe keeps its own, as it cannot be read again."""
        if not self._hash or self.contents.size is None:
            return False
        self._hash = None
        return True

    def date_before(self, index: float) -> tuple[int, float] | None:
        """The index and time of the latest dated capture by then, among those read so far."""
        place = bisect_right(self._dates, index, key=lambda date: date[0])
        return self._dates[max(place - 1, 0)] if self._dates else None

    def _read(self, count: int, trailing: bool = False) -> memoryview:
        size, file = self.contents.size, self.contents.samples
        if self.info and size is not None and not trailing:
            count = min(count, max(size - self.info.trailing_bytes - self.bytes_read, 0))
        room, filled = np.empty(count, np.uint8).data, 0
        # An archive that is cut off drops the whole of the read that fails, so its reads are short.
        step = _ARCHIVE_READ if self.contents.in_archive else count
        try:
            while filled < count and (got := file.readinto(room[filled : filled + step])):
                filled += got
        except (*ARCHIVE_ERRORS, OSError) as error:
            self.damage = f"{self.contents.name} is cut off or damaged ({error})"
        self.bytes_read += filled
        if self._hash:
            self._hash.update(room[:filled])
        return room[:filled]

    def _skip(self, count: int, trailing: bool = False) -> None:
        while count > 0 and (data := self._read(min(count, CHUNK_BYTES), trailing)):
            count -= len(data)

    def _check_end(self, cut: bool) -> None:
        name = self.contents.name
        if cut:
            self.damage = self.damage or f"{name} is cut off"
        if self._hash and self.info and not self.damage:
            self._skip(self.info.trailing_bytes, trailing=True)
            if self._hash.hexdigest() != str(self.info.sha512).strip().lower():
                self.damage = f"{name} does not match its checksum: it is cut off or altered"


def _jump(before: Capture, after: Capture) -> int:
    """How many samples the recorder dropped between two captures. Below 0, it began anew."""
    if after.global_index is None:
        return 0
    earlier = before.sample_start if before.global_index is None else before.global_index
    return after.global_index - earlier - (after.sample_start - before.sample_start)
