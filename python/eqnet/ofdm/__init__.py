"""A MIMO-OFDM modem with the numerology of 802.11n."""

from eqnet.ofdm.frame.deframer import Deframer
from eqnet.ofdm.frame.framer import Framer
from eqnet.ofdm.frame.header import Blocks, Mode, Packets
from eqnet.ofdm.frame.received import Frame

__all__ = ["Blocks", "Deframer", "Frame", "Framer", "Mode", "Packets"]
