"""The base of UHD and Soapy radios: every setting is checked, made and read back."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from math import inf
from typing import Any

from gnuradio.eqnet.radios.habits import habits_of
from gnuradio.eqnet.radios.settings import RadioSettings

from eqnet.support.names import choose

# A crystal is off by as much, and the receiver follows 150 ppm.
_RATE_TOLERANCE = 10e-6
# The coarsest synthesizer, the LimeSDR's, has steps of 61.44 MHz / 2^20 = 59 Hz.
_FREQUENCY_TOLERANCE_HZ = 100
# The LimeSDR, the Pluto and the HackRF cut a gain to whole dB.
_GAIN_TOLERANCE_DB = 1


@dataclass(frozen=True)
class Control:
    """One setting of one channel, in a driver's own calls."""

    write: Callable[[Any], object]
    read: Callable[[], Any]
    allowed: Callable[[], Sequence[Any]] = list
    """Names, or ranges as (lowest, highest). Empty where the driver does not say."""


class Device:
    """A radio that does what `settings` ask, or a ValueError. `block` is GNU Radio's own."""

    def __init__(self, settings: RadioSettings, direction: str, antennas: int) -> None:
        self.settings, self.antennas = settings, antennas
        self.direction = direction
        """"source" or "sink"."""
        self.habits = habits_of(settings)
        with self._named_errors():
            self.block = self._open()
            self._choose_references()
            for channel in range(antennas):
                self._configure(channel)
        self.verify()

    def verify(self) -> None:
        """Read every setting back. Drivers clamp, round or drop one without an error."""
        wanted = self.settings
        tolerances = {
            "sample_rate": (wanted.sample_rate * _RATE_TOLERANCE, "samples a second"),
            "frequency": (_FREQUENCY_TOLERANCE_HZ, "Hz"),
            "gain": (_GAIN_TOLERANCE_DB, "dB"),
        }
        with self._named_errors():
            for channel in range(self.antennas):
                controls = self._controls(channel)
                for name, (tolerance, unit) in tolerances.items():
                    if (asked := getattr(wanted, name)) is None:
                        continue
                    if not abs((actual := controls[name].read()) - asked) < tolerance:
                        raise ValueError(
                            f"channel {channel} has a {name.replace('_', ' ')} of {actual:.10g} "
                            f"{unit}, not the {asked:.10g} that was asked for"
                        )

    def change(self, name: str, value: float) -> None:
        """Set the "frequency" or the "gain" anew. If that fails, the old value stays."""
        before = self.settings
        try:
            self._adopt(replace(before, **{name: value}), name)  # type: ignore[arg-type]
        except ValueError:
            self._adopt(before, name)
            raise

    def restart(self) -> None:
        """Close the driver's stream and open it again. The block must have nothing left to take."""
        with self._named_errors():
            self.block.stop()
            self.block.start()

    def burst_tags(self, samples: int, first: bool, last: bool) -> list[tuple[int, str, Any]]:
        """The (offset, key, PMT) that the sink needs on the next samples, a part of a burst."""
        return []

    def booked_seconds(self) -> float:
        """How long it is until the last timed burst ends. Negative once it has."""
        return -inf

    def _open(self) -> Any:
        raise NotImplementedError

    def _choose_references(self) -> None:
        raise NotImplementedError

    def _controls(self, channel: int) -> dict[str, Control]:
        """By the names of `RadioSettings`: sample_rate, frequency, gain and port."""
        raise NotImplementedError

    def _configure(self, channel: int) -> None:
        controls = self._controls(channel)
        controls["sample_rate"].write(self.settings.sample_rate)
        # The range of gains depends on the frequency and the port, so the gain comes last.
        set_number(controls["frequency"], self.settings.frequency, "frequency")
        set_name(controls["port"], self.settings.port, "port")
        set_number(controls["gain"], self.settings.gain, "gain")

    def _adopt(self, settings: RadioSettings, name: str) -> None:
        self.settings = settings
        with self._named_errors():
            for channel in range(self.antennas):
                set_number(self._controls(channel)[name], getattr(settings, name), name)
        self.verify()

    @contextmanager
    def _named_errors(self) -> Iterator[None]:
        try:
            yield
        except (RuntimeError, ValueError, LookupError) as error:  # what C++ exceptions become
            raise ValueError(f"{self.settings.radio}: {error}") from None


def set_number(control: Control, value: float | None, what: str) -> None:
    if value is None:
        return
    # A HackRF reads back whatever it was told, so reading back is not enough.
    ranges = control.allowed()
    if ranges and not any(low <= value <= high for low, high in ranges):
        spans = " and ".join(f"{low:.10g} to {high:.10g}" for low, high in ranges)
        raise ValueError(f"a {what} of {value:.10g} is outside its range, {spans}")
    control.write(value)


def set_name(control: Control, name: str | None, what: str) -> None:
    if not name:
        return
    if not (names := control.allowed()):
        raise ValueError(f"it has no choice of {what}")
    control.write(chosen := choose(name, names, what))
    if (actual := control.read()) != chosen:
        raise ValueError(f'its {what} is "{actual}", not the "{chosen}" that was asked for')
