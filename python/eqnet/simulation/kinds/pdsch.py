"""The 5G NR downlink shared channel on its resource grid, with SVD precoding and HARQ."""

from collections.abc import Iterator
from itertools import count
from typing import Annotated, Any, Literal

import numpy as np
from pydantic import BeforeValidator, Field, field_validator

from eqnet.channels import ChannelOptions, MultipathChannel, Paths, make_channel
from eqnet.coding.nr import transport_block_size
from eqnet.constellations import QAM_MODULATIONS, make_constellation, modulation_name
from eqnet.link import MAX_ATTEMPTS, Link
from eqnet.simulation.coded import CodedTrial
from eqnet.simulation.receiver import Options, Receiver, decoder_options
from eqnet.simulation.scenario import BaseScenario, Label
from eqnet.support.arrays import Complex
from eqnet.support.names import choose

_SYMBOLS_A_SLOT = 14
_DATA_SYMBOLS = np.setdiff1d(np.arange(_SYMBOLS_A_SLOT), (2, 11))  # those two carry DM-RS


def _qam(name: object) -> str:
    return choose(modulation_name(name), QAM_MODULATIONS, "modulation of PDSCH")


class Scenario(BaseScenario):
    """A transport block fills a slot, and slots go to the HARQ processes in turn.

    A batch is one realisation of the channel, in which `batch` slots may start a new block.
    """

    resource_blocks: int = Field(51, ge=1, le=275)
    subcarrier_spacing: Literal[15_000, 30_000, 60_000, 120_000] = 30_000
    transmitters: int = Field(8, ge=1, le=64)
    receivers: int = Field(2, ge=1, le=16)
    layers: int = Field(2, ge=1, le=4)
    modulation: Annotated[str, BeforeValidator(_qam)] = "16qam"
    target_rate: float = Field(490 / 1024, ge=0.05, le=0.93)
    processes: int = Field(16, ge=1, le=32)
    attempts: int = Field(4, ge=1, le=MAX_ATTEMPTS)
    channel: ChannelOptions = ChannelOptions(
        name="cdl-c", delay_spread=300e-9, doppler=100, polarization="cross"
    )
    batch: int = Field(32, ge=1, le=100_000)
    compare: dict[Label, Receiver]

    def make_trial(self) -> "PdschTrial":
        if self.layers > min(self.transmitters, self.receivers):
            raise ValueError("layers: must be at most the antennas at each end")
        return PdschTrial(self)

    def make_link(self, decoder: Options) -> Link:
        uses = self.resource_blocks * 12 * len(_DATA_SYMBOLS)
        n = uses * self.layers * make_constellation(self.modulation).bits_per_symbol
        sizes = {"k": transport_block_size(n, self.target_rate), "n": n}
        options: dict[str, Any] = (
            decoder_options("nr", decoder) | sizes | {"target_rate": self.target_rate}
        )
        return Link(self.layers, self.modulation, "nr", crc=False, **options)

    @field_validator("channel")
    @classmethod
    def _has_paths(cls, channel: ChannelOptions) -> ChannelOptions:
        if channel.family not in ("cdl", "tdl", "etu"):
            raise ValueError(f"must be a CDL, TDL or ETU profile, not {channel.name}")
        return channel


class PdschTrial(CodedTrial):
    def __init__(self, scenario: Scenario) -> None:
        self._scenario = scenario
        super().__init__(scenario.compare, scenario.make_link, scenario.attempts)
        self.check_size(scenario.batch_blocks, scenario.receivers)
        subcarriers = 12 * scenario.resource_blocks
        self._frequencies = (np.arange(subcarriers) - subcarriers / 2) * scenario.subcarrier_spacing
        self._slot_seconds = 15 / scenario.subcarrier_spacing

    def processes(self, blocks: int) -> int:
        return min(blocks, self._scenario.processes)

    def channels(self, seed: int, processes: int) -> Iterator[tuple[Complex, Complex]]:
        scenario = self._scenario
        channel = make_channel(scenario.channel, scenario.receivers, scenario.transmitters, seed)
        assert isinstance(channel, MultipathChannel)
        paths = channel.realise()
        for first in count(0, scenario.processes):
            h = np.concatenate([self._precoded(paths, first + each) for each in range(processes)])
            yield h, channel.estimate(h)

    def _precoded(self, paths: Paths, slot: int) -> Complex:
        """(uses, receive, layers), under one precoder: the strongest modes of the slot before."""
        layers = self._scenario.layers
        earlier = paths.response(self._frequencies[::12], (slot - 1) * self._slot_seconds)
        stacked = earlier.reshape(-1, earlier.shape[-1])
        precoder = np.linalg.svd(stacked, full_matrices=False)[2][:layers].conj().T
        precoded = Paths(paths.delays, paths.amplitudes @ precoder, paths.dopplers)
        times = (slot + _DATA_SYMBOLS / _SYMBOLS_A_SLOT) * self._slot_seconds
        return precoded.response(self._frequencies, times).reshape(self.link.uses, -1, layers)
