"""The one reader of recordings, for the commands and the blocks."""

import math
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from contextlib import ExitStack
from itertools import combinations
from os import PathLike
from pathlib import Path
from typing import Any

from eqnet.recordings.containers import open_contents
from eqnet.recordings.metadata import MAX_CHANNELS
from eqnet.recordings.sample_formats import SampleFormat
from eqnet.recordings.streams import Chunk, Shifter, joined, resampled
from eqnet.recordings.track import Track
from eqnet.support.arrays import whole_number
from eqnet.support.writing import PathName

MAX_OVERSAMPLING = 1000
_OCCUPIED = 57 / 64  # of its rate, what an OFDM link fills: 56 subcarriers and the centre


class Recording:
    """SigMF, WAV, or a raw file of `sample_format`. Several paths are one antenna after another.

    Iterating gives (samples, gap): complex64 of shape (samples, channels), and whether samples
    are missing before them. Use it in a `with` statement.

    channels: the antennas that are interleaved in raw files, all files together.
    link_rate: the samples are brought to this rate. Unset, it is the one that `eqnet tx` noted.
    offset: how many Hz the link lies above the recording's centre. Unset, it follows from
    `link_frequency` and the frequency of each capture.
    sample_rate: the recording's own, where its metadata is missing or wrong.

    >>> np.int16([16384, 0, 0, -8192]).tofile("two.raw")
    >>> with Recording("two.raw", "ci16_le") as recording:
    ...     [(samples.tolist(), gap) for samples, gap in recording]
    [([[(0.5+0j)], [-0.25j]], False)]
    """

    def __init__(
        self,
        path: PathName | Sequence[PathName],
        sample_format: str | None = None,
        channels: int = 1,
        *,
        link_rate: float | None = None,
        offset: float | None = None,
        link_frequency: float | None = None,
        sample_rate: float | None = None,
    ) -> None:
        names = [path] if isinstance(path, str | PathLike) else list(path)
        whole_number(len(names), "the number of files", 1, MAX_CHANNELS)
        whole_number(channels, "channels", 1, MAX_CHANNELS)
        paths = [Path(name).expanduser() for name in names]
        self.path = paths[0]
        given = SampleFormat(sample_format) if sample_format else None
        with ExitStack() as stack:
            found = [each for name in paths for each in open_contents(name, bool(given), stack)]
            self._tracks = [Track(each, given, max(channels // len(found), 1)) for each in found]
            self._refuse_repeats()
            self.channels = sum(track.channels for track in self._tracks)
            whole_number(self.channels, f"{self.path}: the channels", 1, MAX_CHANNELS)
            infos = [track.info for track in self._tracks if track.info]
            starts = [track.captures[0] for track in self._tracks if track.captures]
            self.sample_rate = _rate(sample_rate, "the recording's rate") or self._agreed(
                [info.sample_rate for info in infos], "sample rate"
            )
            """The recording's own, or None if it is not known."""
            self.frequency = self._agreed([start.frequency for start in starts], "frequency")
            """Where the radio was tuned at first, or None."""
            noted = self._agreed([info.link_rate for info in infos], "link rate")
            self.link_rate = _rate(link_rate, "the link's rate") or noted or self.sample_rate
            """That of the samples that come out."""
            self._offset, self._link_frequency = offset, link_frequency
            self._step = self._checked_step()
            self._check_offset()
            self._stack = stack.pop_all()
        self.files = [file for each in found for file in each.files]
        """Every file that is read, none of which a command may write to."""
        sizes = [each.size for each in found]
        self.size = None if None in sizes else sum(filter(None, sizes))
        self.described = bool(infos or len(found) > 1 or offset or self._step != 1)
        """False where the channels of a raw file are still open to a guess."""
        self.start_time = starts[0].time if starts else None
        self._stretches = [(0, 0)]  # after each gap: the samples given so far, and their index

    @property
    def bytes_read(self) -> int:
        return sum(track.bytes_read for track in self._tracks)

    @property
    def damage(self) -> str | None:
        """Set by the end of the samples if a file is cut off or altered."""
        return "; ".join(track.damage for track in self._tracks if track.damage) or None

    def skip_checksums(self) -> bool:
        """Save their time, for a reader that checks what it decodes. Return whether any was set."""
        return sum(track.skip_checksum() for track in self._tracks) > 0

    def __enter__(self) -> "Recording":
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        self._stack.close()

    def __iter__(self) -> Iterator[Chunk]:
        if self._step == 1:
            return self._centred()
        return resampled(self._centred(), self._step, self.channels)

    def set_link_rate(self, rate: float) -> None:
        """For a link whose rate follows from the recording's own. Call it before reading."""
        self.link_rate = _rate(rate, "the link's rate")
        self._step = self._checked_step()

    def time_at(self, sample: int) -> float:
        """When a sample that has come out was on the air, in seconds since 1970.

        Without a date in the recording, the seconds count from its start.
        """
        rate = self.sample_rate or self.link_rate
        if rate is None:
            raise ValueError(f"{self.path}: has no sample rate to tell the time by")
        position = max(sample, 0) * self._step
        stretch = bisect_right(self._stretches, position, key=lambda each: each[0]) - 1
        given, index = self._stretches[stretch]
        index_now = index + position - given
        dated, time = self._tracks[0].date_before(index_now) or (0, 0.0)
        return time + (index_now - dated) / rate

    def assumptions(self) -> str:
        """How the samples were read, for the message of a receiver that found nothing in them."""
        antennas = f"{self.channels} antenna{'s' * (self.channels > 1)}"
        read_as = f"was read as {antennas}" if self.described else "was read"
        link = f"{self.link_rate / 1e6:g} MS/s" if self.link_rate else "the same rate"
        offset = self._offset_at(self.frequency)
        place = f"{offset / 1e3:+g} kHz from the centre" if offset else "the centre"
        own = f"{self.sample_rate / 1e6:g} MS/s" if self.sample_rate else "an unstated rate"
        return f"{self.path} {read_as} at {own}, for a link of {link} at {place}"

    def _centred(self) -> Iterator[Chunk]:
        given, rate, shift = 0, self.sample_rate or self.link_rate or 1, Shifter()
        for piece in joined(self._tracks) if len(self._tracks) > 1 else self._tracks[0]:
            if piece.gap:
                self._stretches.append((given, piece.number))
            given += len(piece.samples)
            offset = self._offset_at(piece.frequency)
            yield shift(piece, offset / rate) if offset else piece.samples, piece.gap

    def _offset_at(self, tuned: float | None) -> float:
        if self._offset is not None:
            return self._offset
        return self._link_frequency - tuned if self._link_frequency and tuned else 0.0

    def _checked_step(self) -> float:
        """Recorded samples for each that comes out."""
        if not (self.sample_rate and self.link_rate):
            return 1.0
        step = self.sample_rate / self.link_rate
        if not _OCCUPIED <= step <= MAX_OVERSAMPLING:
            verdict = "too slow" if step < 1 else f"more than {MAX_OVERSAMPLING:,} times too fast"
            raise ValueError(
                f"{self.path}: its {self.sample_rate / 1e6:g} MS/s are {verdict} for a link of "
                f"{self.link_rate / 1e6:g} MS/s"
            )
        return step

    def _check_offset(self) -> None:
        offsets = [self._offset_at(c.frequency) for c in self._tracks[0].captures if c.frequency]
        nearest = min(offsets or [self._offset_at(None)], key=abs)
        rate = self.sample_rate or self.link_rate
        if nearest and rate is None:
            raise ValueError(f"{self.path}: states no sample rate, which an offset in Hz needs")
        if rate and not abs(nearest) < rate / 2:
            raise ValueError(
                f"{self.path}: the link would lie {nearest / 1e6:+g} MHz from its centre, and it "
                f"covers only ±{rate / 2e6:g} MHz"
            )

    def _agreed(self, values: list[Any], what: str) -> Any:
        """The one value that the files state, if any does."""
        stated = sorted(set(filter(None, values)))
        if len(stated) > 1 and not math.isclose(stated[0], stated[-1]):
            raise ValueError(
                f"{self.path}: the antennas' files differ in their {what}: "
                + ", ".join(f"{value:,.0f}" for value in stated)
            )
        return stated[0] if stated else None

    def _refuse_repeats(self) -> None:
        for one, other in combinations((track.contents for track in self._tracks), 2):
            same_name = Path(one.name).resolve() == Path(other.name).resolve()
            if same_name or (len(one.files) > 1 and one.files == other.files):
                raise ValueError(f"{other.name}: is given twice; each antenna needs its own file")


def _rate(value: float | None, name: str) -> float | None:
    if value is not None and not 0 < value < math.inf:
        raise ValueError(f"{name} must be a number of samples a second, not {value:g}")
    return value
