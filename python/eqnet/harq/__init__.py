"""Hybrid ARQ whose failed blocks wait as compressed soft bits.

The LLRs of the attempts at one block add: Chase, "Code combining", IEEE Transactions on
Communications 33(5), 1985. With an NR code each attempt also brings new parity bits.

>>> link = eqnet.make_link(1, "qpsk")
>>> sender, receiver = HarqTransmitter(link), HarqReceiver(link, quantizer=None)
>>> sender.write(b"hello")
>>> sender.close()
>>> for llr_size in (0, 4):  # the first attempt fades away
...     burst, bits = sender.next_burst()
...     feedback, deliveries = receiver.receive(burst, llr_size * (2.0 * bits - 1))
...     sender.receive(feedback)
>>> deliveries[0].data.tobytes(), sender.retransmissions
(b'hello', 1)
"""

from eqnet.harq.messages import Burst, Delivery, Feedback
from eqnet.harq.receiver import HarqReceiver
from eqnet.harq.transmitter import HarqTransmitter

__all__ = ["Burst", "Delivery", "Feedback", "HarqReceiver", "HarqTransmitter"]
