import json

import numpy as np
import pytest

from eqnet.recordings import Recording


@pytest.fixture
def record(tmp_path):
    """Save (samples, channels) as SigMF, with captures and global fields without their `core:`."""

    def save(name, samples, captures=(), **fields):
        info = {"datatype": "cf32_le", "num_channels": samples.shape[1]} | fields
        sections = [{f"core:{k}": v for k, v in each.items()} for each in (info, *captures)]
        path = tmp_path / f"{name}.sigmf-meta"
        path.write_text(json.dumps({"global": sections[0], "captures": sections[1:]}))
        samples.astype("<c8").tofile(path.with_suffix(".sigmf-data"))
        return path

    return save


@pytest.fixture
def play():
    """All of a recording's samples, the places of its gaps, and the recording."""

    def read(*arguments, **options):
        with Recording(*arguments, **options) as recording:
            chunks = [(np.empty((0, recording.channels)), False), *recording]
        starts = np.cumsum([0] + [len(samples) for samples, _ in chunks])
        gaps = [start for start, (_, gap) in zip(starts, chunks, strict=False) if gap]
        return np.concatenate([samples for samples, _ in chunks]), gaps, recording

    return read
