"""The base of blocks that put out OFDM frames, with the tags that a radio's sink needs."""

import time
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pmt
from gnuradio.eqnet.runtime.block import Block
from numpy.typing import DTypeLike

from eqnet.ofdm.frame.framer import MAX_GAP
from eqnet.support.arrays import whole_number

LENGTH_TAG = "packet_len"

# A timed burst must reach the radio before its time, and start after the last one has ended.
_LEAD_SECONDS, _IDLE_SAMPLES = 0.1, 64


@dataclass(frozen=True)
class Bursts:
    """Each frame has a `length_tag`, on output 0. `tail` zeros follow the last frame.

    With `timed_rate`, the radio's sample rate, it also has a `tx_time` by this computer's clock.
    """

    length_tag: str = LENGTH_TAG
    timed_rate: float = 0.0
    tail: int = 0

    def __post_init__(self) -> None:
        if not 0 <= self.timed_rate < np.inf:
            raise ValueError(f"timed_rate must be 0 or a sample rate, not {self.timed_rate}")
        whole_number(self.tail, "tail", 0, MAX_GAP)


class FrameSender(Block):
    """A stream for each antenna out. `frames` counts what `send` was given."""

    def __init__(
        self, inputs: Sequence[DTypeLike], antennas: int, bursts: Bursts, tuning: str
    ) -> None:
        super().__init__(inputs, [np.complex64] * antennas, tuning=tuning)
        self.frames = 0
        self._bursts = bursts
        self._free_at = 0.0
        self._owes_tail = False

    def busy(self) -> bool:
        return self._owes_tail

    def send(self, frames: list[np.ndarray]) -> None:
        for frame in frames:
            self._emit_burst(frame)
            self.frames += 1
            self._owes_tail = self._bursts.tail > 0

    def send_tail(self) -> None:
        if self._owes_tail:
            self._emit_burst(np.zeros((self._bursts.tail, len(self.output_types)), np.complex64))
        self._owes_tail = False

    def _emit_burst(self, samples: np.ndarray) -> None:
        length_tag, rate = self._bursts.length_tag, self._bursts.timed_rate
        tags = {length_tag: pmt.from_long(len(samples))} if length_tag else {}
        if rate:
            start = max(time.time() + _LEAD_SECONDS, self._free_at)
            self._free_at = start + (len(samples) + _IDLE_SAMPLES) / rate
            tags["tx_time"] = pmt.make_tuple(
                pmt.from_uint64(int(start)), pmt.from_double(start % 1)
            )
        self.emit(*samples.T, tags=tags)
