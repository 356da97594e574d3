from pathlib import Path

import numpy as np
import pmt
from gnuradio.eqnet.runtime.block import Block
from gnuradio.eqnet.runtime.harq_pmt import LOST_BYTES_TAG
from gnuradio.eqnet.runtime.lifetime import log

from eqnet.modem.files import FileReceiver, Receipt


class file_receiver(Block):
    """Writes what `file_sender` sent. The file gets its name only once its hash is right.

    Otherwise what arrived stays in `PATH.partial`, and the reason is logged unless `quiet`.
    `receipt` tells which, from the file's end or the flowgraph's. length: the file's, if known.
    """

    def __init__(self, path: str | Path, *, length: int | None = None, quiet: bool = False) -> None:
        self.file = FileReceiver(path, length)
        self.receipt: Receipt | None = None
        self._quiet = quiet
        super().__init__([np.uint8], [], tuning="latency")

    def step(self, inputs: list[np.ndarray], outputs: list[np.ndarray]) -> None:
        data, origin, taken = inputs[0], self.nitems_read(0), 0
        if self.receipt is None:
            gaps = self.get_tags_in_window(0, 0, len(data), pmt.intern(LOST_BYTES_TAG))
            for tag in sorted(gaps, key=lambda tag: tag.offset):
                self.file.write(data[taken : tag.offset - origin])
                self.file.skip(pmt.to_uint64(tag.value))
                taken = tag.offset - origin
            self.file.write(data[taken:])
            if self.file.finished:
                self.closed(True)
        self.consume(0, len(data))

    def closed(self, ended: bool) -> None:
        if self.receipt is None:
            self.receipt = self.file.close()
            if not (self.receipt.complete or self._quiet):
                log.error("%s was not written: %s", self.file.path, self.receipt.problem)
