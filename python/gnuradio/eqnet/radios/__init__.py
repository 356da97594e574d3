"""What UHD, SoapySDR and ZeroMQ each need. The blocks `radio_source` and `radio_sink` use it."""

from gnuradio.eqnet.radios.device import Device
from gnuradio.eqnet.radios.settings import HARDWARE, RadioSettings
from gnuradio.eqnet.radios.soapy import SoapyDevice
from gnuradio.eqnet.radios.usrp import UsrpDevice
from gnuradio.eqnet.radios.zeromq import ack_sink, ack_source

__all__ = ["HARDWARE", "RadioSettings", "ack_sink", "ack_source"]


def open_device(settings: RadioSettings, direction: str, antennas: int) -> Device:
    """Open a UHD or Soapy radio as a "source" or a "sink"."""
    return (UsrpDevice if settings.kind == "uhd" else SoapyDevice)(settings, direction, antennas)
