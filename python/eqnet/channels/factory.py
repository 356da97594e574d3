"""Channels by name."""

from os import PathLike
from typing import Any

from eqnet.channels.base import Channel
from eqnet.channels.cdl import CdlChannel
from eqnet.channels.flat import AwgnChannel, RayleighChannel
from eqnet.channels.measured import MeasuredChannel
from eqnet.channels.noise import Seed
from eqnet.channels.options import ChannelOptions
from eqnet.channels.tdl import TdlChannel
from eqnet.support.documents import validate

ChannelName = str | PathLike[str] | ChannelOptions

_FAMILIES: dict[str, type[Channel]] = {
    "awgn": AwgnChannel,
    "rayleigh": RayleighChannel,
    "etu": TdlChannel,
    "tdl": TdlChannel,
    "cdl": CdlChannel,
    "file": MeasuredChannel,
}


def channel_options(channel: ChannelName, **options: Any) -> ChannelOptions:
    """A channel's checked description, with these options changed."""
    given = channel.model_dump() if isinstance(channel, ChannelOptions) else {"name": channel}
    return validate(given | options, ChannelOptions, "channel")


def make_channel(
    channel: ChannelName, receivers: int, streams: int, seed: Seed = 0, **options: Any
) -> Channel:
    """A channel from a name, a file or a `ChannelOptions`, whose fields are the options.

    >>> make_channel("cdl-a", 3, 2, delay_spread=30e-9).draw(5).shape
    (5, 3, 2)
    """
    settled = channel_options(channel, **options)
    return _FAMILIES[settled.family](settled, receivers, streams, seed)
