"""A receiver for 802.11a, g, p and n, on the OFDM modem's front end."""

from eqnet.wifi.bursts import WifiFrame
from eqnet.wifi.pcap import PcapWriter
from eqnet.wifi.receiver import WifiReceiver
from eqnet.wifi.signal_fields import SAMPLE_RATE

__all__ = ["SAMPLE_RATE", "PcapWriter", "WifiFrame", "WifiReceiver"]
