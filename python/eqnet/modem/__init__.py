"""The two whole paths, from bytes to samples and back."""

from eqnet.modem.options import ReceiverOptions, TransmitterOptions
from eqnet.modem.rates import RateControl
from eqnet.modem.receiver import Receiver
from eqnet.modem.sessions import Arrival
from eqnet.modem.transmitter import Transmitter

__all__ = [
    "Arrival",
    "RateControl",
    "Receiver",
    "ReceiverOptions",
    "Transmitter",
    "TransmitterOptions",
]
