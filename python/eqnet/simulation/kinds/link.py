"""A coded MIMO link whose receiver is told the channel."""

import hashlib
from collections.abc import Iterator
from pathlib import Path
from typing import Annotated, Any

from pydantic import BeforeValidator, Field, field_validator

from eqnet.channels import Channel, ChannelOptions, make_channel
from eqnet.channels.measured import MeasuredChannel
from eqnet.coding import code_options
from eqnet.constellations import modulation_name
from eqnet.link import MAX_ATTEMPTS, Link
from eqnet.simulation.coded import CodedTrial
from eqnet.simulation.receiver import Options, Receiver, decoder_options
from eqnet.simulation.scenario import BaseScenario, Label
from eqnet.support.arrays import MAX_STREAMS, Complex
from eqnet.support.names import choose


class Scenario(BaseScenario):
    """attempts: above 1, HARQ sends a failed block again. crc: by default, only with HARQ."""

    streams: int = Field(2, ge=1, le=MAX_STREAMS)
    receivers: int | None = Field(None, ge=1, le=256)
    modulation: Annotated[str, BeforeValidator(modulation_name)] = "64qam"
    code: str = "wifi-648-1/2"
    code_options: Options = Field({})
    shuffle: bool = True
    crc: bool | None = None
    attempts: int = Field(1, ge=1, le=MAX_ATTEMPTS)
    channel: ChannelOptions = ChannelOptions()
    compare: dict[Label, Receiver]

    def make_trial(self) -> "LinkTrial":
        return LinkTrial(self)

    def relative_to(self, folder: Path) -> BaseScenario:
        moved = super().relative_to(folder)
        return moved.model_copy(update={"channel": self.channel.relative_to(folder)})

    def make_link(self, decoder: Options) -> Link:
        """The link, with a receiver's decoder settings."""
        allowed = code_options(self.code)
        options: dict[str, Any] = {
            choose(key, allowed, "key of code_options"): value
            for key, value in self.code_options.items()
        }
        options |= decoder_options(self.code, decoder)
        if not self.shuffle:
            options["shuffle"] = False
        crc = self.attempts > 1 if self.crc is None else self.crc
        return Link(self.streams, self.modulation, self.code, crc, **options)

    @field_validator("code")
    @classmethod
    def _known_code(cls, name: str) -> str:
        code_options(name)
        return name.lower()


class LinkTrial(CodedTrial):
    def __init__(self, scenario: Scenario) -> None:
        self._scenario = scenario
        self._receive = scenario.receivers or scenario.streams
        if self._receive < scenario.streams:
            raise ValueError(f"receivers: must be at least the {scenario.streams} streams")
        try:
            channel = self._channel(0)
        except ValueError as error:
            raise ValueError(f"channel: {error}") from None
        self._file_hash = ""
        if isinstance(channel, MeasuredChannel):
            self._file_hash = hashlib.sha256(channel.responses.tobytes()).hexdigest()
        super().__init__(scenario.compare, scenario.make_link, scenario.attempts)
        self.check_size(scenario.batch_blocks, self._receive)

    def identity(self, name: str) -> str:
        return super().identity(name) + self._file_hash

    def channels(self, seed: int, processes: int) -> Iterator[tuple[Complex, Complex]]:
        channel = self._channel(seed)
        while True:
            h = channel.draw(processes * self.link.uses)
            yield h, channel.estimate(h)

    def _channel(self, seed: int) -> Channel:
        return make_channel(self._scenario.channel, self._receive, self._scenario.streams, seed)
