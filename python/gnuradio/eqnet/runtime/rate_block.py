"""The base of blocks that turn a fixed number of input items into a fixed number of outputs."""

from collections.abc import Sequence

import numpy as np
from gnuradio import gr
from gnuradio.eqnet.runtime.block import Block
from gnuradio.eqnet.runtime.lifetime import log
from numpy.typing import DTypeLike

from eqnet.kernels.workers import Workers

# Less than this is quicker done than handed to another thread.
_LEAST_BYTES_A_THREAD = 64 << 10


class RateBlock(Block):
    """Works on units, such as a channel use or a codeword. A subclass overrides `process`.

    A unit is `takes` items on each input and `gives` items on each output. The tags of input 0
    move to every output. With `threads` above 1, `process` runs on several slices at once.
    """

    call_bytes = 4 << 20
    """The most that a call carries for each thread. It should take the kernel some milliseconds."""

    def __init__(
        self,
        inputs: Sequence[DTypeLike],
        outputs: Sequence[DTypeLike],
        *,
        takes: int = 1,
        gives: int = 1,
        optional_inputs: int = 0,
        optional_outputs: int = 0,
        threads: int = 1,
        tuning: str = "throughput",
    ) -> None:
        self._workers = Workers(threads)
        super().__init__(
            inputs,
            outputs,
            optional_inputs=optional_inputs,
            optional_outputs=optional_outputs,
            tuning=tuning,
        )
        self.takes, self.gives = takes, gives
        self.leftover = 0
        """Items at the end of the input that did not fill a unit."""
        self._rate = (gives, takes)
        self._waiting = 0
        unit_bytes = max(
            takes * max(kind.itemsize for kind in self.input_types),
            gives * max(kind.itemsize for kind in self.output_types),
        )
        self._least = max(1, _LEAST_BYTES_A_THREAD // unit_bytes)
        units = (
            max(1, self.call_bytes // unit_bytes) * threads if self.tuning == "throughput" else 1
        )
        self.reserve(units * takes, units * gives)
        if len(inputs) == 1:  # from several inputs, GNU Radio would deliver each tag twice
            self.set_tag_propagation_policy(gr.TPP_ALL_TO_ALL)

    def process(self, inputs: list[np.ndarray], outputs: list[np.ndarray]) -> None:
        """Fill `outputs` from `inputs`. Both hold the connected ports, and whole units."""
        raise NotImplementedError

    def needs(self, ninputs: int) -> list[int]:
        # Any item is worth a look, so that a last partial unit is noticed.
        return [self.takes if self._waiting else 1] * ninputs

    def step(self, inputs: list[np.ndarray], outputs: list[np.ndarray]) -> int | None:
        available = min(map(len, inputs))
        room = len(outputs[0]) // self.gives
        units = min(available // self.takes, max(room, 1))
        self._waiting = min(available - units * self.takes, self.takes) % self.takes
        if not units:
            return None
        if not room:
            outputs = [np.empty(self.gives, kind) for kind in self.output_types[: len(outputs)]]

        def run(part: slice) -> None:
            self.process(
                [port[part.start * self.takes : part.stop * self.takes] for port in inputs],
                [port[part.start * self.gives : part.stop * self.gives] for port in outputs],
            )

        self._workers.split(units, run, self._least)
        if len(self.input_types) > 1:
            self._move_tags(units * self.takes, len(outputs))
        self.consume_each(units * self.takes)
        if room:
            return units * self.gives
        self.emit(*outputs)
        return None

    def start(self) -> bool:
        self._waiting = 0
        return super().start()

    def stop(self) -> bool:
        self.leftover = self._waiting if self.detail().done() and not self.error else 0
        if self.leftover:
            log.warning(
                "%s: the input ended with %d items left over, of the %d that make a whole unit",
                type(self).__name__,
                self.leftover,
                self.takes,
            )
        return super().stop()

    def _move_tags(self, count: int, ports: int) -> None:
        for tag in self.get_tags_in_window(0, 0, count):
            offset = tag.offset * self.gives // self.takes
            for port in range(ports):
                self.add_item_tag(port, offset, tag.key, tag.value, tag.srcid)
