import os
from pathlib import Path

import numpy as np
import pmt
from gnuradio.eqnet.runtime.block import Block
from gnuradio.eqnet.runtime.modem_pmt import ROUND_TAG

from eqnet.modem.containers import FileSender, PipeSender

_READ_BYTES = 1 << 16


class file_sender(Block):
    """A file's bytes, with its length before them and its SHA-256 after, for `file_receiver`.

    With `loop` it starts again at its end, and an `ofdm_transmitter` sends the same blocks again.
    `path` may also be a named pipe, or a descriptor such as 0 for standard input. When a pipe
    pauses, `filler` bytes push its last ones through the link: give the size of a block.
    """

    lossless = True

    def __init__(self, path: str | Path | int, *, loop: bool = False, filler: int = 0) -> None:
        self.file: FileSender | PipeSender
        if not (isinstance(path, int) or Path(path).is_fifo()):
            self.file = FileSender(path)
        elif loop:
            raise ValueError("a pipe can be read only once, so it cannot be sent in a loop")
        else:
            descriptor = path if isinstance(path, int) else os.open(path, os.O_RDONLY)
            self.file = PipeSender(descriptor, filler)
        super().__init__([], [np.uint8], tuning="latency")
        self._loop = loop

    def step(self, inputs: list[np.ndarray], outputs: list[np.ndarray]) -> None:
        size = max(len(outputs[0]), _READ_BYTES)
        data, tags = self.file.read(size), None
        if data == b"" and self._loop and isinstance(self.file, FileSender):
            self.file.rewind()
            data, tags = self.file.read(size), {str(ROUND_TAG): pmt.PMT_T}
        if data:
            self.emit(np.frombuffer(data, np.uint8), tags=tags)
        elif data is not None:
            self.finish()
