"""Holds a radio's samples while the receiver is busy, compiling a new link for instance.

GNU Radio does not call a block whose output is full, so the queue has a block at each end.
"""

import threading
import time
from collections import deque

import numpy as np
import pmt
from gnuradio.eqnet.radios.device import Device
from gnuradio.eqnet.radios.silent_loss import SilentLoss
from gnuradio.eqnet.runtime.antennas import SAMPLE_GAP_TAG, AntennaBlock
from gnuradio.eqnet.runtime.block import Block
from gnuradio.eqnet.runtime.lifetime import log

BACKLOG_TAG = "rx_backlog"
"""The seconds of samples that still wait in the queue. A receiver can hurry by it."""

# The radio's own block must not wait for Python, which one long call can hold up.
_BUFFER_SECONDS, _MAX_BUFFER_SAMPLES = 1, 1 << 21
# GNU Radio rests a source that gave nothing for a quarter of a second, so the outlet waits itself.
_WAIT_SECONDS = 0.25
# The drivers of the LimeSDR and the Pluto report no overflow, nor does gr-soapy before 3.10.5.
# Samples that were only held up have come after two seconds, as nothing here makes them wait. The
# jitter is several times what a busy computer delays a thread by. A shorter loss passes unseen.
_JITTER_SECONDS, _PATIENCE_SECONDS = 0.1, 2.0


class SampleQueue:
    """Pieces of (samples, antennas), from one thread to another. Full, it drops the oldest."""

    def __init__(self, limit_bytes: int) -> None:
        self.samples = self.dropped = self.drops = 0
        """How many samples wait; how many were dropped, and on how many occasions."""
        self._limit_bytes = limit_bytes
        self._pieces: deque[tuple[np.ndarray, bool]] = deque()
        self._changed = threading.Condition()
        self._head_lost = False

    def put(self, samples: np.ndarray, after_gap: bool) -> None:
        limit = self._limit_bytes // samples[0].nbytes
        with self._changed:
            self._pieces.append((samples, after_gap))
            self.samples += len(samples)
            if self.samples > limit:
                # Every gap costs the frame that it cuts, so make few and long ones.
                self._drop_to(limit * 3 // 4)
            self._changed.notify()

    def get(self, timeout: float) -> tuple[np.ndarray, bool] | None:
        """The oldest piece, and whether samples are missing before it."""
        with self._changed:
            if not self._changed.wait_for(lambda: self._pieces, timeout):
                return None
            samples, after_gap = self._pieces.popleft()
            self.samples -= len(samples)
            after_gap, self._head_lost = after_gap or self._head_lost, False
            return samples, after_gap

    def _drop_to(self, samples: int) -> None:
        self.drops += not self._head_lost
        self._head_lost = True
        while self.samples > samples:
            lost = len(self._pieces.popleft()[0])
            self.samples -= lost
            self.dropped += lost


class Intake(AntennaBlock):
    """Takes all that a radio gives, with its antennas in step, and counts its overflows."""

    def __init__(self, device: Device, queue: SampleQueue) -> None:
        self._device, self._queue = device, queue
        self._after_gap = False
        self._watch_clock()
        super().__init__(device.antennas, [], "throughput")
        buffered = int(_BUFFER_SECONDS * device.settings.sample_rate)
        self.reserve(min(buffered, _MAX_BUFFER_SAMPLES), 1)

    def step(self, inputs: list[np.ndarray], outputs: list[np.ndarray]) -> None:
        arrived = self.samples + len(inputs[0])
        if not self._device.habits.reports_faults and self._loss.update(time.monotonic(), arrived):
            self.gaps += 1
        super().step(inputs, outputs)

    def take(self, samples: np.ndarray) -> None:
        drops = self._queue.drops
        self._queue.put(samples, self._after_gap)
        self._after_gap = False
        if self._queue.drops and not drops:
            log.warning("the receiver cannot keep up, and samples are dropped; lower the rate")

    def interrupt(self) -> None:
        self._after_gap = True
        self._watch_clock()

    def _watch_clock(self) -> None:
        rate = self._device.settings.sample_rate
        allowed = self._device.habits.buffer / rate + _JITTER_SECONDS
        self._loss = SilentLoss(rate, allowed, _PATIENCE_SECONDS)


class Outlet(Block):
    """Gives what an `Intake` has queued, with tags on output 0 for gaps and the backlog."""

    def __init__(self, intake: Intake, queue: SampleQueue, sample_rate: float) -> None:
        super().__init__([], intake.input_types)
        self._intake, self._queue, self._sample_rate = intake, queue, sample_rate

    def step(self, inputs: list[np.ndarray], outputs: list[np.ndarray]) -> None:
        piece, room = self._queue.get(_WAIT_SECONDS), len(outputs[0])
        if piece is None and self._intake.detail().done() and not self._queue.samples:
            self.finish()
        tags = {BACKLOG_TAG: pmt.from_double(self._queue.samples / self._sample_rate)}
        while piece:
            samples, after_gap = piece
            self.emit(*samples.T, tags=tags | {SAMPLE_GAP_TAG: pmt.PMT_T} if after_gap else tags)
            room, tags = room - len(samples), {}
            piece = self._queue.get(0) if room > 0 else None

    def closed(self, ended: bool) -> None:
        if ended:  # nobody reads any more, which the radio cannot see through the queue
            self._intake.finish()
