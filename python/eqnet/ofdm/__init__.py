"""A MIMO-OFDM modem with the numerology of 802.11n."""

from eqnet.ofdm.deframer import Deframer, Frame
from eqnet.ofdm.framer import Framer
from eqnet.ofdm.header import Blocks, Mode, Packets

__all__ = ["Blocks", "Deframer", "Frame", "Framer", "Mode", "Packets"]
