"""Channel models and measured channels, as one matrix for each channel use."""

from eqnet.channels.base import Channel
from eqnet.channels.factory import make_channel
from eqnet.channels.files import load_responses
from eqnet.channels.impairments import Impairments
from eqnet.channels.multipath import MultipathChannel
from eqnet.channels.noise import Noise, noise_variance
from eqnet.channels.options import CHANNELS, ChannelOptions
from eqnet.channels.paths import Paths
from eqnet.channels.sample_channel import SampleChannel

__all__ = [
    "CHANNELS",
    "Channel",
    "ChannelOptions",
    "Impairments",
    "MultipathChannel",
    "Noise",
    "Paths",
    "SampleChannel",
    "load_responses",
    "make_channel",
    "noise_variance",
]
