from pathlib import Path
from typing import Any

import numpy as np
from gnuradio import blocks, gr
from gnuradio.eqnet.blocks.recording_source import recording_source
from gnuradio.eqnet.radios import HARDWARE, RadioSettings, open_device, zeromq
from gnuradio.eqnet.radios.habits import habits_of
from gnuradio.eqnet.radios.sample_queue import Intake, Outlet, SampleQueue
from gnuradio.eqnet.runtime.hier_block import HierBlock

from eqnet.ofdm.front_end import MAX_OFDM_ANTENNAS
from eqnet.support.arrays import whole_number

QUEUE_BYTES = 1 << 30
"""Two antennas at 1 MS/s fill this in 67 s, which outlasts the compilation of a link."""


class radio_source(HierBlock):
    """A stream for each antenna out; from uhd:ARGS, soapy:ARGS, zmq:ADDRESS or a recording.

    It refuses a radio that does not read back what was asked: see `RadioSettings`. While the
    receiver is busy, up to `queue_bytes` of a radio's samples wait, and `rx_backlog` tags on
    output 0 say how many seconds' worth. Where some were lost, it has an `rx_gap` tag.

    A radio's rate is 1 MS/s by default. A recording is resampled and retuned to a rate and a
    frequency that are given, and `playback` goes to its `recording_source`.

    With `antennas` of None it takes the radio's or the recording's number. ZeroMQ and raw files
    have none: then the attribute `antennas` is None too, and one output has the antennas in turn.
    """

    def __init__(
        self,
        radio: str | Path,
        antennas: int | None = 2,
        sample_rate: float | None = None,
        frequency: float | None = None,
        gain: float | None = None,
        port: str | None = None,
        clock_source: str | None = None,
        time_source: str | None = None,
        queue_bytes: int = QUEUE_BYTES,
        **playback: Any,
    ) -> None:
        rate = RadioSettings.sample_rate if sample_rate is None else sample_rate
        settings = RadioSettings(str(radio), rate, frequency, gain, port, clock_source, time_source)
        if antennas is not None:
            antennas = whole_number(antennas, "antennas", 1, MAX_OFDM_ANTENNAS)
        self._queue = SampleQueue(whole_number(queue_bytes, "queue_bytes", 1 << 20, 1 << 40))
        self._sample_rate = rate
        self._device = self._intake = self.recording = None
        last: Any
        wires: list[tuple[Any, Any]] = []
        if settings.kind == "file":
            playback = {"link_rate": sample_rate, "link_frequency": frequency} | playback
            last = recording_source(radio, antennas, **playback)
            self.recording = last.recording
            antennas = last.recording.channels if antennas or last.recording.described else None
        elif given := [name for name, value in playback.items() if value and name != "quiet"]:
            raise ValueError(f"{given[0]} is for recordings and raw files, not for {radio}")
        elif settings.kind in HARDWARE:
            antennas = antennas or habits_of(settings).antennas
            self._device = open_device(settings, "source", antennas)
            self._intake = Intake(self._device, self._queue)
            last = Outlet(self._intake, self._queue, rate)
            wires = [((self._device.block, n), (self._intake, n)) for n in range(antennas)]
        else:
            last = blocks.deinterleave(gr.sizeof_gr_complex)
            wires = [(zeromq.sample_source(settings.radio), last)]
        self.antennas = antennas
        super().__init__([], [np.complex64] * (antennas or 1))
        for wire in [*wires, *(((last, n), (self, n)) for n in range(antennas or 1))]:
            self.connect(*wire)

    @property
    def gaps(self) -> int:
        """How often samples were lost, by the radio or from the queue."""
        return self._queue.drops + (self._intake.gaps if self._intake else 0)

    @property
    def dropped(self) -> int:
        """How many samples the queue dropped."""
        return self._queue.dropped

    @property
    def waiting(self) -> float:
        """The seconds of samples in the queue."""
        return self._queue.samples / self._sample_rate

    def set_frequency(self, frequency: float) -> None:
        if self._device:
            self._device.change("frequency", frequency)

    def set_gain(self, gain: float) -> None:
        if self._device:
            self._device.change("gain", gain)
