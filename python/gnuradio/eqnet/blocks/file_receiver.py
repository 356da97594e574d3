from pathlib import Path

import numpy as np
import pmt
from gnuradio.eqnet.runtime.block import Block
from gnuradio.eqnet.runtime.harq_pmt import LOST_BYTES_TAG
from gnuradio.eqnet.runtime.lifetime import log
from gnuradio.eqnet.runtime.modem_pmt import POSITION_TAG, SESSION_TAG

from eqnet.modem.files import FileReceiver, Receipt

_TAGS = (SESSION_TAG, LOST_BYTES_TAG, POSITION_TAG)  # in the order in which they act on one byte


class file_receiver(Block):
    """Writes what `file_sender` sent. The file gets its name only once its hash is right.

    Otherwise what arrived stays in `PATH.partial`, and the reason is logged unless `quiet`.
    `receipt` tells which, from the file's end or the flowgraph's. If the transmitter starts again
    before the file is whole, the new transfer is followed. length: the file's, if known.
    `path` may also be a descriptor, such as 1 for standard output, which gets no byte past a gap.
    """

    lossless = True

    def __init__(
        self, path: str | Path | int, *, length: int | None = None, quiet: bool = False
    ) -> None:
        self.file = FileReceiver(path, length)
        self.receipt: Receipt | None = None
        self.ended = False
        """Whether the input has."""
        self._quiet = quiet
        super().__init__([np.uint8], [], tuning="latency")

    def step(self, inputs: list[np.ndarray], outputs: list[np.ndarray]) -> None:
        data, origin, taken = inputs[0], self.nitems_read(0), 0
        marks = sorted(
            (tag.offset - origin, _TAGS.index(str(tag.key)), pmt.to_uint64(tag.value))
            for tag in self.get_tags_in_window(0, 0, len(data))
            if str(tag.key) in _TAGS
        )
        for place, kind, number in marks:
            self.file.write(data[taken:place])
            (self._start_again, self.file.skip, self.file.seek)[kind](number)
            taken = place
        self.file.write(data[taken:])
        # A loop may yet fill the gaps, so a file with some is settled but stays open.
        if self.file.whole or (self.file.finished and not self.receipt):
            self._settle()
        self.consume(0, len(data))

    def closed(self, ended: bool) -> None:
        self._settle()
        if ended:
            self.file.close()
        self.ended = ended

    def _settle(self) -> None:
        before, self.receipt = self.receipt, self.file.settle()
        if not (self.receipt.complete or self.receipt == before or self._quiet):
            log.error("%s was not written: %s", self.file.path, self.receipt.problem)

    def _start_again(self, session: int) -> None:
        if self.file.whole and self.file.close().complete:
            return
        self._settle()
        self.file, self.receipt = self.file.successor(), None
