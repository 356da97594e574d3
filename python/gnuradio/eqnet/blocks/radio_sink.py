from pathlib import Path
from typing import Any

import numpy as np
from gnuradio.eqnet.blocks.recording_sink import recording_sink
from gnuradio.eqnet.radios import HARDWARE, RadioSettings, open_device, zeromq
from gnuradio.eqnet.radios.feeder import FAULTS, Feeder
from gnuradio.eqnet.runtime.hier_block import EndWatcher, HierBlock

from eqnet.ofdm.front_end import MAX_OFDM_ANTENNAS
from eqnet.support.arrays import whole_number


class radio_sink(HierBlock):
    """A stream for each antenna in; to uhd:ARGS, soapy:ARGS, zmq:ADDRESS or a SigMF recording.

    It refuses a radio that does not read back what was asked: see `RadioSettings`. A frame that
    has a `length_tag` on input 0 is never cut by a pause, and samples without one are sent as one
    stream. When the input ends, the block ends only after the last sample has left the antenna.
    Look at `problem` then.
    """

    def __init__(
        self,
        radio: str | Path,
        antennas: int = 2,
        sample_rate: float = 1e6,
        frequency: float | None = None,
        gain: float | None = None,
        port: str | None = None,
        clock_source: str | None = None,
        time_source: str | None = None,
        length_tag: str = "packet_len",
    ) -> None:
        settings = RadioSettings(
            str(radio), sample_rate, frequency, gain, port, clock_source, time_source
        )
        antennas = whole_number(antennas, "antennas", 1, MAX_OFDM_ANTENNAS)
        super().__init__([np.complex64] * antennas)
        self._device = self._feeder = None
        self._first: Any
        if settings.kind in HARDWARE:
            self._device = open_device(settings, "sink", antennas)
            self._feeder = Feeder(self._device, length_tag)
            self._first = EndWatcher(self._feeder)
            for antenna in range(antennas):
                self.connect((self._first, antenna), (self._device.block, antenna))
            if settings.kind == "uhd":
                self.msg_connect(self._device.block, "async_msgs", self._first, "reports")
        elif settings.kind == "zmq":
            self._first = EndWatcher(zeromq.Interleaver(antennas))
            self.connect(self._first, zeromq.sample_sink(settings.radio, antennas))
        else:
            self._first = recording_sink(
                radio, antennas, sample_rate, frequency or 0, transmitted=True
            )
        for antenna in range(antennas):
            self.connect((self, antenna), (self._first, antenna))

    @property
    def samples(self) -> int:
        """How many it has taken from each input."""
        if isinstance(self._first, EndWatcher):
            return self._first.samples
        return self._first.nitems_read(0) if self._first.detail() else 0

    @property
    def delay(self) -> float:
        """The most seconds that a sample takes from here to the antenna."""
        return self._feeder.delay if self._feeder else 0.0

    @property
    def drained(self) -> bool:
        """True while nothing waits for the air."""
        return self._feeder.drained if self._feeder else True

    @property
    def faults(self) -> dict[str, int]:
        """How often the radio was `late`, had an `underrun`, or was left `undrained`."""
        return dict(self._feeder.faults) if self._feeder else dict.fromkeys(FAULTS, 0)

    @property
    def problem(self) -> str | None:
        """Why some samples did not go out as they were given, if any did not."""
        faults = self.faults
        causes = [f"{FAULTS[name]} ({count:,} {name})" for name, count in faults.items() if count]
        if faults["late"] or faults["underrun"]:
            causes.append("lower the sample rate, or give the computer less else to do")
        return "; ".join(causes) or None

    def set_frequency(self, frequency: float) -> None:
        if self._device:
            self._device.change("frequency", frequency)

    def set_gain(self, gain: float) -> None:
        if self._device:
            self._device.change("gain", gain)
