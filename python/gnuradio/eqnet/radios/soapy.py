"""A radio behind SoapySDR, through gr-soapy."""

from functools import partial
from importlib import import_module
from typing import Any

from gnuradio.eqnet.radios.device import Control, Device, set_name


class SoapyDevice(Device):
    """Its sink is given no length tag.

    gr-soapy's sink never initialises its count of a burst's samples, so with a tag it may discard
    the first buffer. The IQ balance is left alone too: to a LimeSDR, the usual 0 is a gain of 0.
    """

    def _open(self) -> Any:
        make = getattr(import_module("gnuradio.soapy"), self.direction)
        return make(self.settings.arguments, "fc32", self.antennas, "", "", [""], [""])

    def _choose_references(self) -> None:
        block = self.block
        clock = Control(block.set_clock_source, block.get_clock_source, block.list_clock_sources)
        time = Control(block.set_time_source, block.get_time_source, block.list_time_sources)
        set_name(clock, self.settings.clock_source, "clock source")
        set_name(time, self.settings.time_source, "time source")

    def _configure(self, channel: int) -> None:
        # A gain must hold through a frame, and a Pluto ignores one while its AGC is on.
        if self.direction == "source" and self.block.has_gain_mode(channel):
            self.block.set_gain_mode(channel, False)
        super()._configure(channel)

    def _controls(self, channel: int) -> dict[str, Control]:
        block = self.block

        def control(write: Any, read: Any, allowed: Any = list) -> Control:
            return Control(partial(write, channel), partial(read, channel), allowed)

        def frequencies() -> list[tuple[float, float]]:
            return [(span.minimum(), span.maximum()) for span in block.get_frequency_range(channel)]

        def gains() -> list[tuple[float, float]]:
            span = block.get_gain_range(channel)
            return [(span.minimum(), span.maximum())]

        return {
            "sample_rate": control(block.set_sample_rate, block.get_sample_rate),
            "frequency": control(block.set_frequency, block.get_frequency, frequencies),
            "gain": control(block.set_gain, block.get_gain, gains),
            "port": control(
                block.set_antenna, block.get_antenna, partial(block.list_antennas, channel)
            ),
        }
