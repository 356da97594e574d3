"""What we know of each radio, from the source of its driver. docs/radios.md names the files."""

import re
from dataclasses import dataclass

from gnuradio.eqnet.radios.settings import RadioSettings


@dataclass(frozen=True)
class Habits:
    """How a radio treats the samples that it is given. Sizes are in samples."""

    antennas: int
    """How many to receive on, where the user does not say."""
    buffer: int
    """The driver passes on only whole buffers of this size."""
    queue: int
    """The most that the driver takes ahead of the air."""
    pipeline: int
    """What lies between the driver's queue and the antenna."""
    reports_faults: bool = False
    """Late bursts, underruns and overflows all reach the flowgraph."""
    slips_when_idle: bool = False
    """After a pause, two antennas may send out of step. So a pause must be filled with zeros."""


# UHD sends a burst of any length. It does not say how much it queues, so the bound is generous.
USRP = Habits(antennas=2, buffer=1, queue=1 << 23, pipeline=0, reports_faults=True)

# LimeSuite has a FIFO of 4 Mi samples, and 16 USB transfers in flight. It holds back a part-filled
# transfer for 0.1 s. One has 2,040 samples at 1 MS/s, and a divisor of 8,160 up to 27 MS/s. It
# waits 0.1 s for each channel in turn, so samples that come in channel 1's turn overtake channel 0.
LIME = Habits(antennas=2, buffer=8160, queue=1 << 22, pipeline=16 * 4080, slips_when_idle=True)

# SoapyPlutoSDR fills libiio buffers of 4,096 samples, and the kernel holds four of them.
PLUTO = Habits(antennas=1, buffer=4096, queue=5 * 4096, pipeline=4 * 4096)

# SoapyHackRF has a ring of 15 buffers. libhackrf keeps four more in flight, filled with zeros
# when the ring is empty, so a new buffer waits for those and for the end of the current one.
HACKRF = Habits(antennas=1, buffer=1 << 17, queue=15 << 17, pipeline=5 << 17)

# Of any other driver, assume the largest of the sizes above.
OTHER = Habits(antennas=2, buffer=HACKRF.buffer, queue=LIME.queue, pipeline=HACKRF.pipeline)

_SOAPY_DRIVERS = {"lime": LIME, "pluto": PLUTO, "hackrf": HACKRF}


def habits_of(settings: RadioSettings) -> Habits:
    """Of a UHD or Soapy radio. gr-soapy does not tell Python its driver, so the arguments must."""
    if settings.kind == "uhd":
        return USRP
    drivers = " ".join(re.findall(r"driver\s*=([^,]*)", settings.arguments.lower()))
    return next((habits for name, habits in _SOAPY_DRIVERS.items() if name in drivers), OTHER)
