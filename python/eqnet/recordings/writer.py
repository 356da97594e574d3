"""Writes a SigMF recording as its samples arrive."""

import hashlib
from os import PathLike
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike
from sigmf import SigMFFile

import eqnet
from eqnet.recordings.containers import DATA, META
from eqnet.recordings.metadata import MAX_CHANNELS
from eqnet.support.arrays import checked, whole_number


class RecordingWriter:
    """Interleaved `cf32_le`. The metadata is there from the start, so a killed run still opens."""

    def __init__(
        self,
        path: str | PathLike[str],
        channels: int,
        sample_rate: float,
        frequency: float | None = None,
    ) -> None:
        self._path = Path(path).expanduser()
        if self._path.suffix.lower() != META:
            raise ValueError(f"{path}: a recording's name must end in {META}")
        if not 0 < sample_rate < np.inf:
            raise ValueError(f"sample_rate must be above 0, not {sample_rate}")
        self.channels = whole_number(channels, "channels", 1, MAX_CHANNELS)
        self._metadata = SigMFFile(
            global_info={
                "core:datatype": "cf32_le",
                "core:num_channels": channels,
                "core:sample_rate": float(sample_rate),
                "core:recorder": f"gr-eqnet {eqnet.__version__}",
            }
        )
        self._metadata.add_capture(0, {"core:frequency": frequency} if frequency else {})
        self._save_metadata()
        self._file = self._path.with_suffix(DATA).open("wb")
        self._hash = hashlib.sha512()

    def __enter__(self) -> "RecordingWriter":
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def write(self, samples: ArrayLike) -> None:
        """samples: (samples, channels)."""
        given = checked(samples, "samples", np.complex64, "samples", self.channels)
        data = given.astype("<c8", copy=False).tobytes()
        if self._file.closed:  # a flowgraph was stopped, and goes on
            self._file = self._path.with_suffix(DATA).open("ab")
        self._file.write(data)
        self._hash.update(data)

    def close(self) -> None:
        if not self._file.closed:
            self._file.close()
            self._metadata.set_global_field("core:sha512", self._hash.hexdigest())
            self._save_metadata()

    def _save_metadata(self) -> None:
        self._path.write_text(self._metadata.dumps() + "\n", encoding="utf-8")
