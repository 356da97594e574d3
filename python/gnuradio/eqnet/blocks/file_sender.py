from pathlib import Path

import numpy as np
from gnuradio.eqnet.runtime.block import Block

from eqnet.modem.files import FileSender


class file_sender(Block):
    """A file's bytes, with its length before them and its SHA-256 after, for `file_receiver`."""

    def __init__(self, path: str | Path) -> None:
        self.file = FileSender(path)
        super().__init__([], [np.uint8], tuning="latency")

    def step(self, inputs: list[np.ndarray], outputs: list[np.ndarray]) -> int:
        data = self.file.read(len(outputs[0]))
        if not data:
            self.finish()
        outputs[0][: len(data)] = np.frombuffer(data, np.uint8)
        return len(data)
