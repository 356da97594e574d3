"""Reads a file in another process. A damaged file can crash the HDF5 library, or make it loop."""

import io
import json
import os
import subprocess
import sys
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

# Several times what h5py takes for the slowest kind of file, one of many small cells.
_LEAST_SECONDS, _SECONDS_A_BYTE = 120, 5e-6


def read_apart(path: Path, variable: str | None) -> tuple[NDArray, list[str]]:
    """The array and the notes that `arrays.read_array` gives."""
    command = [sys.executable, "-m", __name__, str(path.absolute()), *filter(None, [variable])]
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(filter(None, sys.path))}
    seconds = _LEAST_SECONDS + _SECONDS_A_BYTE * path.stat().st_size
    try:
        # From "/", since -m would import from the user's folder first.
        run = subprocess.run(
            command, capture_output=True, check=True, cwd="/", env=environment, timeout=seconds
        )
    except subprocess.SubprocessError:
        raise ValueError("the file is damaged: the HDF5 library failed on it") from None
    output = io.BytesIO(run.stdout)
    answer = json.loads(output.readline())
    if "error" in answer:
        raise ValueError(answer["error"])
    return np.load(output), answer["notes"]


def _answer(path: str, variable: str | None = None) -> None:
    from eqnet.channels.formats.arrays import read_array

    try:
        array, notes, _ = read_array(Path(path), variable, may_crash=True)
    except ValueError as error:
        print(json.dumps({"error": str(error)}))
        return
    print(json.dumps({"notes": notes}), flush=True)
    saved = io.BytesIO()  # NumPy cannot save to a pipe
    np.save(saved, array, allow_pickle=False)
    sys.stdout.buffer.write(saved.getbuffer())


if __name__ == "__main__":
    _answer(*sys.argv[1:])
