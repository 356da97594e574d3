"""A receiver for 802.11a and single-stream 802.11n, on the OFDM modem's front end."""

from eqnet.wifi.pcap import PcapWriter
from eqnet.wifi.receiver import SAMPLE_RATE, WifiFrame, WifiReceiver

__all__ = ["SAMPLE_RATE", "PcapWriter", "WifiFrame", "WifiReceiver"]
