"""Gathers a transmitter's frames into the bursts that a radio needs."""

import time
from math import inf
from typing import Any

import numpy as np
import pmt
from gnuradio.eqnet.radios.backlog import Backlog
from gnuradio.eqnet.radios.device import Device
from gnuradio.eqnet.radios.usrp import LEAD_SECONDS, faults_in
from gnuradio.eqnet.runtime.block import Block
from gnuradio.eqnet.runtime.exit_status import fail_at_exit
from gnuradio.eqnet.runtime.lifetime import log

FAULTS = {
    "late": "samples reached the radio after their time, and were dropped",
    "underrun": "the radio ran out of samples while it was sending",
    "undrained": "the flowgraph stopped before the radio had sent everything",
}
MAX_FRAME_SAMPLES = 1 << 24
"""About 100 times the longest OFDM frame."""

# A burst lasts about as long as its lead, and two are kept ahead of the air: enough for one to
# follow another without a pause, and little enough for an ACK to come back soon.
_BURST_SECONDS, _AHEAD_SECONDS = LEAD_SECONDS, 2 * LEAD_SECONDS
_MAX_BURST_SAMPLES = 1 << 20  # 8 MiB an antenna
# Zeros that push a burst's last samples through the radio's filters: an AD9361's has 128 taps.
_GUARD_SAMPLES = 128
# gr-uhd looks for the radio's reports every 0.2 s. The last must be in before the end.
_REPORT_SECONDS = 0.3
_STALL_SECONDS = 10
# Twice the longest pause between two calls of a block that polls, and a little more.
_REACTION_SECONDS = 0.04


class Feeder(Block):
    """Stands before a radio's sink, in an `EndWatcher`. Frames are known by their `length_tag`.

    A burst holds whole frames, and zeros up to a whole number of the driver's buffers. It needs
    nothing that comes later, so a slow transmitter causes a pause and never cuts a frame.
    Samples without tags make one long burst, which ends when they do. A radio that must not
    fall idle gets zeros between bursts.
    """

    def __init__(self, device: Device, length_tag: str) -> None:
        ports = [np.complex64] * device.antennas
        super().__init__(ports, ports)
        self.samples = 0
        self.faults = dict.fromkeys(FAULTS, 0)
        self._device, self._length_tag = device, pmt.intern(length_tag)
        rate, habits = device.settings.sample_rate, device.habits
        wanted = min(int(rate * _BURST_SECONDS), _MAX_BURST_SAMPLES)
        # With two buffers or more, a frame that does not fit wastes little.
        burst = self._padded(max(wanted, 2 * habits.buffer - _GUARD_SAMPLES))
        self._room = burst - _GUARD_SAMPLES
        self._head_start = burst / rate
        # A stream's unfinished buffer must be filled up before its turn comes.
        self._last_moment = habits.buffer / rate + _REACTION_SECONDS
        self._settling = habits.pipeline / rate + _REPORT_SECONDS
        self._fills_pauses = habits.slips_when_idle and device.antennas > 1
        # Frames must get their turn before zeros do.
        self._most_ahead = _AHEAD_SECONDS + self._fills_pauses * _BURST_SECONDS
        self.delay = self._most_ahead + (2 * burst + habits.pipeline) / rate
        self.reserve(burst, 2 * burst)
        self.listen("reports", self._count_reports)
        self.opened()

    @property
    def drained(self) -> bool:
        return not self._held and not self._in_burst and self._signal_ahead() < -self._settling

    def opened(self) -> None:
        self._forget_backlog()
        self._maybe_slipped = self._fills_pauses  # it idles while the other blocks start
        self._pieces: list[np.ndarray] = []
        self._held = self._sent = 0
        self._filled = inf  # the seconds of zeros since the last burst
        # The latest frame, counted from the first sample that is held.
        self._frame_start = self._frame_end = 0
        self._verified = self._in_burst = self._paused = self._ended = False
        self._fed_at = time.monotonic()

    def closed(self, ended: bool) -> None:
        if self._held or self._in_burst or self._signal_ahead() > _REPORT_SECONDS - self._settling:
            self._count("undrained")

    def busy(self) -> bool:
        return not self.drained or (self._fills_pauses and not self._ended)

    def flush(self) -> None:
        self._ended = True

    def step(self, inputs: list[np.ndarray], outputs: list[np.ndarray]) -> None:
        self._follow_radio()
        if self._maybe_slipped:
            self._realign()
            return
        if not self._verified:  # starting a stream, or another block on this radio, may retune it
            self._device.verify()
            self._verified = True
        self._gather(inputs)
        if self._frame_end >= self._held > 0:
            self._send_frames()
        else:
            self._send_stream()
        if self._fills_pauses and not self._in_burst:
            self._fill_pause()

    def _follow_radio(self) -> None:
        device = self._device
        untaken = self.nitems_written(0) - device.block.nitems_read(0)
        if self._backlog.update(time.monotonic(), untaken) and not device.habits.reports_faults:
            self._count("underrun")
            self._maybe_slipped = self._fills_pauses
        if self._backlog.stalled_seconds > _STALL_SECONDS:
            raise OSError(f"{device.settings.radio} has taken no samples for {_STALL_SECONDS} s")

    def _realign(self) -> None:
        """A new stream has its antennas in step, if its first samples come at once."""
        if not self._backlog.untaken:
            self._device.restart()
            self._forget_backlog()
            self._maybe_slipped = self._verified = self._in_burst = False
            self._fill_pause()

    def _forget_backlog(self) -> None:
        self._backlog = Backlog(self._device.habits, self._device.settings.sample_rate)
        self._backlog.update(time.monotonic(), 0)

    def _gather(self, inputs: list[np.ndarray]) -> None:
        room = self._room if self._frame_start > 0 else max(self._room, self._frame_end)
        count = min(room - self._held, *map(len, inputs))
        if count <= 0:
            return
        if tags := self.get_tags_in_window(0, 0, count, self._length_tag):
            latest = max(tags, key=lambda tag: tag.offset)
            self._frame_start = self._held + latest.offset - self.nitems_read(0)
            self._frame_end = self._frame_start + _frame_length(latest)
        if not self._held:
            self._fed_at = time.monotonic()
        self._pieces.append(np.stack([port[:count] for port in inputs]))
        self._held += count
        self.samples += count
        self.consume_each(count)

    def _send_frames(self) -> None:
        whole = self._held if self._held == self._frame_end or self._ended else self._frame_start
        if whole > 0 and self._ahead() < self._most_ahead:
            self._send(whole, last=True)

    def _send_stream(self) -> None:
        if not self._held:
            if self._in_burst and (self._ended or self._ahead() <= self._last_moment):
                self._send(0, last=True)
                self._paused = True
            return
        # A source that runs in real time needs a head start on the radio.
        ready = self._held >= self._room or time.monotonic() - self._fed_at > self._head_start
        if (self._in_burst or ready or self._ended) and self._backlog.untaken <= self._room:
            if self._paused:
                self._count("underrun")
            self._send(self._held, last=False)

    def _send(self, count: int, last: bool) -> None:
        first = not self._in_burst
        self._sent = count + (0 if first else self._sent)  # of this burst
        zeros = self._padded(self._sent) - self._sent if last else 0
        held = np.hstack([np.empty((self._device.antennas, 0), np.complex64), *self._pieces])
        self._pieces, self._held = [held[:, count:].copy()], self._held - count
        self._frame_start -= count
        self._frame_end -= count
        for offset, key, value in self._device.burst_tags(count + zeros, first, last):
            self.add_item_tag(0, self.emitted() + offset, pmt.intern(key), value)
        # The drivers of the HackRF and the Pluto let a value beyond full scale wrap round.
        self.emit(*np.clip(held.view(np.float32)[:, : 2 * count], -1, 1).view(np.complex64))
        self.emit(*np.zeros((len(held), zeros), np.complex64))
        self._backlog.give(count + zeros, last and not self._fills_pauses)
        self._in_burst, self._paused, self._filled = not last, False, 0.0

    def _fill_pause(self) -> None:
        """To the driver, all bursts and the zeros between them are one burst."""
        rate = self._device.settings.sample_rate
        if self._ended and not self._held:
            self._backlog.give(0, True)
        elif (short := _AHEAD_SECONDS - max(self._ahead(), 0)) > 0:
            zeros = self._padded(int(short * rate))
            self.emit(*np.zeros((self._device.antennas, zeros), np.complex64))
            self._backlog.give(zeros, False)
            self._filled += zeros / rate

    def _padded(self, samples: int) -> int:
        buffer = self._device.habits.buffer
        return -(-(samples + _GUARD_SAMPLES) // buffer) * buffer

    def _ahead(self) -> float:
        """Seconds until the radio has nothing left. Negative once it has not."""
        return max(self._backlog.seconds, self._device.booked_seconds())

    def _signal_ahead(self) -> float:
        """The same, without the zeros that fill a pause."""
        return self._ahead() - self._filled

    def _count_reports(self, message: Any) -> None:
        for fault in faults_in(message):
            self._count(fault)

    def _count(self, fault: str) -> None:
        if not self.faults[fault]:
            log.warning("%s: %s", self._device.settings.radio, FAULTS[fault])
            fail_at_exit()
        self.faults[fault] += 1


def _frame_length(tag: Any) -> int:
    length = pmt.to_python(tag.value)
    if not isinstance(length, int) or not 0 < length <= MAX_FRAME_SAMPLES:
        raise ValueError(
            f'a "{tag.key}" tag must be a number of samples from 1 to {MAX_FRAME_SAMPLES:,}, '
            f"not {str(length)[:80]}"
        )
    return length
