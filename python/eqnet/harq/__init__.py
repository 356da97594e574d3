"""Hybrid ARQ whose failed blocks wait as compressed soft bits.

The LLRs of the attempts at one block add: Chase, "Code combining", IEEE Transactions on
Communications 33(5), 1985. With an NR code each attempt also brings new parity bits.
"""

from eqnet.harq.messages import Burst, Delivery, Feedback
from eqnet.harq.receiver import HarqReceiver
from eqnet.harq.transmitter import HarqTransmitter

__all__ = ["Burst", "Delivery", "Feedback", "HarqReceiver", "HarqTransmitter"]
