"""What a user asks of a radio. Nothing here touches one."""

import math
from dataclasses import dataclass

from eqnet.support.names import nearest

HARDWARE = ("uhd", "soapy")
_KINDS = (*HARDWARE, "zmq")


@dataclass(frozen=True)
class RadioSettings:
    """`radio` is uhd:ARGS, soapy:ARGS, zmq:ADDRESS or a recording's path.

    The rate and the frequency are in Hz, and the gain in dB. `port` names an antenna connector.
    `clock_source` and `time_source` name a reference, or with commas one for each board.
    None leaves a setting to the driver.
    """

    radio: str
    sample_rate: float = 1e6
    frequency: float | None = None
    gain: float | None = None
    port: str | None = None
    clock_source: str | None = None
    time_source: str | None = None

    def __post_init__(self) -> None:
        if not self.radio.strip():
            raise ValueError("name a radio: uhd:ARGS, soapy:ARGS, zmq:ADDRESS or a recording")
        if not 0 < self.sample_rate <= 1e10:
            raise ValueError(
                f"the sample rate (--rate) must be in samples a second, not {self.sample_rate:g}"
            )
        if self.frequency is not None and not 0 < self.frequency <= 1e12:
            raise ValueError(f"the frequency (--freq) must be in Hz, not {self.frequency:g}")
        if not math.isfinite(self.gain or 0):
            raise ValueError(f"the gain (--gain) must be a number of dB, not {self.gain}")
        if self.kind in HARDWARE and self.frequency is None:
            raise ValueError(
                f"a {self.kind} radio needs a frequency (--freq): none is assumed, and you must "
                "transmit only where you may"
            )

    @property
    def kind(self) -> str:
        """uhd, soapy, zmq or file."""
        prefix, colon, rest = self.radio.strip().lower().partition(":")
        if prefix in _KINDS:
            return prefix
        guess = "zmq:" + prefix if rest.startswith("//") else colon and nearest(prefix, _KINDS)
        if guess:
            raise ValueError(f'unknown radio "{self.radio}"; did you mean "{guess}:{rest}"?')
        return "file"

    @property
    def arguments(self) -> str:
        """What follows the kind, for the driver."""
        return self.radio.partition(":")[2].strip()
