"""Writes a SigMF recording as its samples arrive."""

import hashlib
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any, BinaryIO

import numpy as np
from numpy.typing import ArrayLike
from sigmf import SigMFFile

import eqnet
from eqnet.recordings.containers import DATA, META
from eqnet.recordings.metadata import LINK_RATE, MAX_CHANNELS
from eqnet.support.arrays import checked, whole_number
from eqnet.support.writing import (
    PathName,
    create_beside,
    create_like,
    is_special,
    naming,
    put_in_place,
    write_file,
)


def recording_files(path: PathName) -> tuple[Path, Path]:
    """The metadata and the samples that a recording of this name is written to."""
    meta = Path(path).expanduser()
    if meta.suffix.lower() != META:
        raise ValueError(f"{path}: a recording's name must end in {META}")
    return meta, meta.with_suffix(DATA)


class RecordingWriter:
    """Interleaved `cf32_le`. The metadata is there from the start, so a killed run still opens.

    An older recording of the same name stays until `close`, and the new one grows beside it.
    link_rate: that of the link in the samples, which is noted for receivers.
    keep_partial: after an error, keep what was written. A radio's samples do not come again.
    """

    def __init__(
        self,
        path: PathName,
        channels: int,
        sample_rate: float,
        frequency: float | None = None,
        *,
        link_rate: float | None = None,
        keep_partial: bool = True,
    ) -> None:
        self._targets = self._meta, self._data = recording_files(path)
        if not 0 < sample_rate < np.inf:
            raise ValueError(f"sample_rate must be above 0, not {sample_rate}")
        self.channels = whole_number(channels, "channels", 1, MAX_CHANNELS)
        self._metadata = SigMFFile(global_info=_describe(channels, sample_rate, link_rate))
        self._tuning = {"core:frequency": frequency} if frequency else {}
        self._metadata.add_capture(0, dict(self._tuning))
        self._hash = hashlib.sha512()
        self._keep_partial, self._count, self._failed = keep_partial, 0, False
        self._file = self._create()
        with self._guarded():
            self._save_metadata()

    def __enter__(self) -> "RecordingWriter":
        return self

    def __exit__(self, kind: type | None, *_: object) -> None:
        if kind is None:
            self.close()
        else:
            self.abandon()

    def write(self, samples: ArrayLike) -> None:
        """samples: (samples, channels)."""
        given = checked(samples, "samples", np.complex64, "samples", self.channels)
        data = np.ascontiguousarray(given, "<c8").data
        if self._failed:
            raise ValueError(f"{self._targets[0]}: cannot be written to after an error")
        with self._guarded():
            if self._file.closed:  # a flowgraph was stopped, and goes on
                self._file = self._data.open("ab")
            self._count += len(given)
            self._file.write(data)
        self._hash.update(data)

    def mark_gap(self) -> None:
        """Note that an unknown number of samples is missing here: a capture that counts anew."""
        if self._count:
            self._metadata.add_capture(self._count, self._tuning | {"core:global_index": 0})

    def close(self) -> None:
        """Add the checksum, and take the place of an older recording."""
        if self._file.closed:
            return
        with self._guarded():
            self._file.close()
            self._metadata.set_global_field("core:sha512", self._hash.hexdigest())
            self._save_metadata()
        self._keep_partial = True  # from here on, these may be the only copy
        if (self._meta, self._data) != self._targets:
            put_in_place(self._data, self._targets[1])
            put_in_place(self._meta, self._targets[0])
            self._meta, self._data = self._targets

    def abandon(self) -> None:
        """End after an error. An older recording of the same name stays as it was."""
        if not self._file.closed:
            self._give_up()

    def _give_up(self) -> None:
        self._failed = True
        with suppress(OSError):
            self._file.close()
        if not ((self._keep_partial and self._count) or is_special(self._data)):
            self._data.unlink(missing_ok=True)
            self._meta.unlink(missing_ok=True)

    def _create(self) -> BinaryIO:
        meta, data = self._targets
        if is_special(data) or not (meta.exists() or data.exists()):
            return data.open("wb")
        if meta.is_dir():
            raise ValueError(f"{meta} is a folder; give the name of a file to write")
        self._data, file = create_beside(data, f".partial{DATA}")
        self._meta = self._data.with_suffix(META)
        try:
            create_like(self._meta, meta).close()
        except (OSError, ValueError):
            file.close()
            self._data.unlink()
            raise
        return file

    @contextmanager
    def _guarded(self) -> Iterator[None]:
        try:
            with naming(self._targets[1]):
                yield
        except OSError as error:
            self._give_up()
            if self._meta.exists() and self._count:
                error.strerror = f"{error.strerror}; the samples so far are in {self._meta}"
            raise

    def _save_metadata(self) -> None:
        write_file(self._meta, (self._metadata.dumps() + "\n").encode())


def _describe(channels: int, sample_rate: float, link_rate: float | None) -> dict[str, Any]:
    info: dict[str, Any] = {
        "core:datatype": "cf32_le",
        "core:num_channels": channels,
        "core:sample_rate": float(sample_rate),
        "core:recorder": f"gr-eqnet {eqnet.__version__}",
    }
    if link_rate:
        info["core:extensions"] = [{"name": "eqnet", "version": "1.0.0", "optional": True}]
        info[LINK_RATE] = float(link_rate)
    return info
