"""Hybrid ARQ whose failed blocks wait as compressed soft bits."""

from eqnet.harq.messages import Burst, Delivery, Feedback
from eqnet.harq.receiver import HarqReceiver
from eqnet.harq.transmitter import HarqTransmitter

__all__ = ["Burst", "Delivery", "Feedback", "HarqReceiver", "HarqTransmitter"]
