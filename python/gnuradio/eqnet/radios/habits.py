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


# UHD sends a burst of any length. It does not say how much it queues, so the bound is generous.
USRP = Habits(antennas=2, buffer=1, queue=1 << 23, pipeline=0, reports_faults=True)

# LimeSuite has packets of 1,020 samples, a FIFO of 4 Mi, and 16 USB transfers in flight. Up to
# 11 MS/s a transfer has at most four packets' worth; above that they are soon sent in any case.
LIME = Habits(antennas=2, buffer=1020, queue=1 << 22, pipeline=16 * 4 * 1020)

# SoapyPlutoSDR fills libiio buffers of 4,096 samples, and the kernel holds four of them.
PLUTO = Habits(antennas=1, buffer=4096, queue=5 * 4096, pipeline=4 * 4096)

# SoapyHackRF has a ring of 15 buffers. libhackrf keeps four more in flight, filled with zeros
# when the ring is empty, so a new buffer waits for those and for the end of the current one.
HACKRF = Habits(antennas=1, buffer=1 << 17, queue=15 << 17, pipeline=5 << 17)

# Of any other driver, assume the worst of the above.
OTHER = Habits(antennas=2, buffer=HACKRF.buffer, queue=LIME.queue, pipeline=HACKRF.pipeline)

_SOAPY_DRIVERS = {"lime": LIME, "pluto": PLUTO, "hackrf": HACKRF}


def habits_of(settings: RadioSettings) -> Habits:
    """Of a UHD or Soapy radio. gr-soapy does not tell Python its driver, so the arguments must."""
    if settings.kind == "uhd":
        return USRP
    drivers = " ".join(re.findall(r"driver\s*=([^,]*)", settings.arguments.lower()))
    return next((habits for name, habits in _SOAPY_DRIVERS.items() if name in drivers), OTHER)
