"""The base of blocks that read a stream for each antenna, in step and to their end."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pmt
from gnuradio import blocks
from gnuradio.eqnet.runtime.block import Block
from gnuradio.eqnet.runtime.hier_block import EndWatcher
from numpy.typing import DTypeLike

from eqnet.ofdm.sync.alignment import Alignment

SAMPLE_GAP_TAG = "rx_gap"
"""Samples are missing before this one."""

CALL_SAMPLES = {"throughput": 1 << 17, "latency": 1 << 13}
"""The most that such a block takes at once, by its tuning."""
_WORTH_A_CALL = {"throughput": 1 << 13, "latency": 0}
_TIME_TAGS = ("rx_rate", "rx_time", SAMPLE_GAP_TAG)


class AntennaBlock(Block):
    """A subclass overrides `take` and `interrupt`. An `AntennaEndWatcher` shows it the end.

    A radio's `rx_time` and `rx_rate` tags show gaps, and bring the antennas back in step after one.
    """

    def __init__(self, antennas: int, outputs: Sequence[DTypeLike], tuning: str) -> None:
        super().__init__([np.complex64] * antennas, outputs, tuning=tuning)
        self.probes: list[Any] = []
        self.samples = self.gaps = 0
        self._unbroken = False
        self.opened()

    def take(self, samples: np.ndarray) -> None:
        """The next (samples, antennas), to keep. Each antenna's lie together in memory."""
        raise NotImplementedError

    def interrupt(self) -> None:
        """A gap follows, or the end."""
        raise NotImplementedError

    def opened(self) -> None:
        self._gap()  # a restart empties the buffers
        antennas = len(self.input_types)
        self._alignment = Alignment(antennas)
        self._ended: list[bool] = []
        self._tags_read = [-1] * antennas
        self._started = self._flowing = False

    def busy(self) -> bool:
        return self._started

    def step(self, inputs: list[np.ndarray], outputs: list[np.ndarray]) -> None:
        if any(ended and not len(port) for ended, port in zip(self._ended, inputs, strict=False)):
            self._break()
            self.finish()
            return
        self._ended = [probe.detail().done() for probe in self.probes]
        self._started = True
        # A radio delivers small packets, and one short sleep gathers many of them. A lone burst
        # must not wait, since with no further input the next call may come 50 ms later.
        ready = min(map(len, inputs))
        gathering = self._flowing and ready < _WORTH_A_CALL[self.tuning]
        self._flowing = ready > 0 and not gathering
        if not self._flowing:
            return
        limit = CALL_SAMPLES[self.tuning]
        counts = [self._read_tags(port, min(len(x), limit)) for port, x in enumerate(inputs)]
        if any(lags := self._alignment.lags()):
            counts = list(map(min, counts, lags))
        else:
            counts = [min(counts)] * len(inputs)
            self.take(np.stack([port[: counts[0]] for port in inputs]).T)
            self.samples += counts[0]
            self._unbroken = True
        for port, count in enumerate(counts):
            self.consume(port, count)
            self._alignment.take(port, count)

    def _read_tags(self, port: int, count: int) -> int:
        """Act on the tags of the next sample. Return how many samples precede the next such."""
        origin, here = self.nitems_read(port), {}
        for tag in self.get_tags_in_window(port, 0, count):
            if (key := str(tag.key)) not in _TIME_TAGS:
                continue
            if tag.offset > origin:
                count = min(count, tag.offset - origin)
            elif self._tags_read[port] < origin:
                here[key] = pmt.to_python(tag.value)
        self._tags_read[port] = origin
        self._alignment.sample_rate = here.get("rx_rate", self._alignment.sample_rate)
        # After an overflow, gr-soapy has only the rate to give for a radio without a clock.
        jumped = self._alignment.report(port, *here["rx_time"]) if "rx_time" in here else bool(here)
        if jumped or SAMPLE_GAP_TAG in here:
            self._gap()
        return count

    def _gap(self) -> None:
        self.gaps += self._unbroken
        self._break()

    def _break(self) -> None:
        if self._unbroken:
            self._unbroken = False
            self.interrupt()


class AntennaEndWatcher(EndWatcher):
    """Tells its block when any of the inputs has ended."""

    def __init__(self, core: AntennaBlock) -> None:
        super().__init__(core)
        core.probes = [core.end_probe]
        for port in range(1, len(core.input_types)):
            core.probes.append(blocks.null_sink(core.input_types[port].itemsize))
            self.connect((self, port), core.probes[port])
