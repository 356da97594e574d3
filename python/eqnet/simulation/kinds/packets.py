"""Short packets on block Rayleigh fading: NOS, and the polar code in the same samples."""

from collections.abc import Sequence
from pathlib import Path
from typing import Literal

import numpy as np
from pydantic import Field, model_validator

import eqnet
from eqnet.channels import Noise, make_channel, noise_variance
from eqnet.coding.base import Flags
from eqnet.coding.crc import CRCS
from eqnet.link import Link
from eqnet.nos.code import MAX_LIST, MAX_LOOPS, Nos
from eqnet.nos.codebook import MAX_NOS_ANTENNAS
from eqnet.simulation.scenario import BaseReceiver, BaseScenario, Label
from eqnet.simulation.tally import Tally
from eqnet.support.arrays import Bits, Complex

_POLAR_KEYS = {"code", "list_size", *BaseReceiver.model_fields}


class Scheme(BaseReceiver):
    """A code and its decoder. What is not given is the default of `make_nos` or `make_code`."""

    code: Literal["nos", "polar"] = "nos"
    model: str | None = None
    decoder: Literal["kbest", "neural"] = "kbest"
    list_size: int | None = Field(None, ge=1, le=MAX_LIST)
    grow: bool = True
    loops: int | None = Field(None, ge=0, le=MAX_LOOPS)
    sorting: Literal["per-branch", "per-layer"] = "per-branch"
    score: Literal["whitened", "paper"] = "whitened"
    residual_tests: bool = True

    def relative_to(self, folder: Path) -> "Scheme":
        if self.model and (path := folder / Path(self.model).expanduser()).exists():
            return self.model_copy(update={"model": str(path)})
        return self

    @model_validator(mode="after")
    def _keys_fit_the_code(self) -> "Scheme":
        if self.code == "polar" and (extra := self.model_fields_set - _POLAR_KEYS):
            raise ValueError(f"the code polar takes list_size, not {min(extra)}")
        return self


class Scenario(BaseScenario):
    """bits: of a packet, with its CRC. The polar code sends twice as many, as QPSK."""

    bits: int = Field(32, ge=1, le=192)
    crc: Literal["crc11", "crc6", "none"] | None = "crc11"
    streams: int = Field(4, ge=1, le=MAX_NOS_ANTENNAS)
    receivers: int | None = Field(None, ge=1, le=64)
    batch: int = Field(2000, ge=1, le=20_000)
    compare: dict[Label, Scheme]

    def make_trial(self) -> "PacketTrial":
        return PacketTrial(self)


class _PolarPackets:
    """The polar code with QPSK and exact detection, with the methods of a NOS code."""

    def __init__(self, scenario: Scenario, list_size: int = 16) -> None:
        bits, streams = scenario.bits, scenario.streams
        if scenario.crc != "crc11" or bits % streams or (scenario.receivers or streams) < streams:
            raise ValueError(
                "the code polar needs crc11, streams that divide the bits, and as many receivers"
            )
        self.payload_bits, self.slots = bits - CRCS["crc11"].length, bits // streams
        code = eqnet.make_code("polar", k=self.payload_bits, n=2 * bits, list_size=list_size)
        self._link = Link(streams, "qpsk", code, crc=False, shuffle=False)
        self._detector = eqnet.make_detector("exact", streams, "qpsk")
        self.identity = self._detector.identity

    def encode(self, payload: Bits) -> Complex:
        return self._link.transmit(payload).reshape(len(payload), self.slots, -1).swapaxes(1, 2)

    def decode(self, y: Complex, h: Complex, noise_var: float) -> tuple[Bits, Flags]:
        uses = y.swapaxes(1, 2).reshape(-1, y.shape[1])
        return self._link.decode(self._detector(uses, h.repeat(self.slots, axis=0), noise_var))


class PacketTrial:
    def __init__(self, scenario: Scenario) -> None:
        self._streams, self._receivers = scenario.streams, scenario.receivers or scenario.streams
        self._schemes: dict[str, Nos | _PolarPackets] = {}
        for name, scheme in scenario.compare.items():
            options = scheme.model_dump(
                exclude={"code", *BaseReceiver.model_fields}, exclude_defaults=True
            )
            try:
                self._schemes[name] = (
                    _PolarPackets(scenario, **options)
                    if scheme.code == "polar"
                    else eqnet.make_nos(scenario.bits, self._streams, scenario.crc, **options)
                )
                self._send(name, 0, 0, 1)
            except ValueError as error:
                raise ValueError(f"compare.{name}: {error}") from None
        first = next(iter(self._schemes.values()))
        self.block_bits, self.bits_per_use = first.payload_bits, first.payload_bits / first.slots

    def identity(self, name: str) -> str:
        return self._schemes[name].identity

    def run(self, snr_db: float, seed: int, blocks: int, names: Sequence[str]) -> dict[str, Tally]:
        return {name: self._send(name, snr_db, seed, blocks) for name in names}

    def _send(self, name: str, snr_db: float, seed: int, packets: int) -> Tally:
        scheme, noise_var = self._schemes[name], noise_variance(snr_db, self._streams)
        payload = np.random.default_rng(seed).integers(
            0, 2, (packets, scheme.payload_bits), np.uint8
        )
        h = make_channel("rayleigh", self._receivers, self._streams, seed).draw(packets)
        y = Noise(seed).add(h @ scheme.encode(payload), noise_var)
        decoded, ok = scheme.decode(y, h, noise_var)
        return Tally.of((decoded != payload).sum(axis=1), ok)
