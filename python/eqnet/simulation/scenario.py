"""What every scenario has, and what a kind of scenario must add.

A kind is a file in `kinds/` that defines `Scenario`, a subclass of `BaseScenario`.
"""

import hashlib
import json
import math
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Annotated, Any, Literal, Protocol

from pydantic import BeforeValidator, Field, field_validator, model_validator

from eqnet.simulation.tally import Tally
from eqnet.support.documents import Document
from eqnet.support.names import choose

FORMAT = 1
MAX_POINTS = 200
MAX_RECEIVERS = 40
# Raise this when a change alters what a seed simulates, so that old batches are not mixed in.
_REVISION = 1

Decibels = Annotated[float, Field(ge=-100, le=200)]
Label = Annotated[str, BeforeValidator(str), Field(min_length=1, max_length=100)]


class _Range(Document):
    start: Decibels
    stop: Decibels
    step: float = Field(1.0, ge=1e-3)

    def values(self) -> list[float]:
        count = math.floor((self.stop - self.start) / self.step + 1e-6) + 1
        if not 1 <= count <= MAX_POINTS:
            raise ValueError(f"must go up from start to stop in 1 to {MAX_POINTS} points")
        return [round(self.start + self.step * index, 6) + 0.0 for index in range(count)]


def _listed(value: Any) -> Any:
    if isinstance(value, dict):
        return _Range.model_validate(value).values()
    values = value if isinstance(value, list | tuple) else [value]
    if any(isinstance(each, bool) for each in values) or (isinstance(value, str) and "," in value):
        raise ValueError("must be a number, a list such as [10, 11], or {start: 10, stop: 15}")
    return values


Snrs = Annotated[
    list[Decibels], BeforeValidator(_listed), Field(min_length=1, max_length=MAX_POINTS)
]


class Stop(Document):
    """A point ends when every receiver has made `errors` block errors, or at `blocks` blocks."""

    errors: int = Field(default=100, ge=1, le=10**12)
    blocks: int = Field(default=100_000, ge=1, le=10**12)


class PublishedCurve(Document):
    """Block error rates from elsewhere, to draw beside the simulated ones."""

    label: Label
    source: Label
    snr_db: Snrs
    error_rate: list[Annotated[float, Field(gt=0, le=1)]]

    @model_validator(mode="after")
    def _same_length(self) -> "PublishedCurve":
        if len(self.error_rate) != len(self.snr_db):
            raise ValueError(f"error_rate must have {len(self.snr_db)} values, one for each snr_db")
        return self


class BaseReceiver(Document):
    """`snr_db` and `reference` take the place of the scenario's for this receiver."""

    snr_db: Snrs | None = None
    reference: Label | None = None

    def relative_to(self, folder: Path) -> "BaseReceiver":
        """The same receiver, with relative paths taken from the scenario's folder."""
        return self


class Trial(Protocol):
    """A scenario's transmitter, channel and receivers, built and ready."""

    block_bits: int
    """Payload bits in a block."""
    bits_per_use: float
    """Payload bits for each channel use, if a block is sent once."""

    def identity(self, name: str) -> str:
        """What decides this receiver's results and is not in the scenario: models, files."""

    def run(self, snr_db: float, seed: int, blocks: int, names: Sequence[str]) -> dict[str, Tally]:
        """Send the same blocks to the named receivers.

        All randomness must come from `seed`, and a receiver's tally must not depend on which
        others are named or on earlier calls.
        """


class BaseScenario(Document):
    """A link, the receivers to compare on it, and how long to simulate."""

    format: Literal[1] = 1
    kind: str = "link"
    title: str = Field("", max_length=200)
    snr_db: Snrs
    compare: Mapping[Label, BaseReceiver]
    reference: Label | None = None
    target_bler: float = Field(0.03, gt=0, lt=1)
    search: bool = False
    stop: Stop = Stop()
    batch: int = Field(default=500, ge=1, le=100_000)
    seed: int = Field(default=0, ge=0, lt=2**63)
    plot: Literal["bler", "ber", "throughput"] = "bler"
    curves: list[PublishedCurve] = Field([], max_length=MAX_RECEIVERS)

    def make_trial(self) -> Trial:
        """Build everything, so that a mistake raises ValueError before any work starts."""
        raise NotImplementedError

    def relative_to(self, folder: Path) -> "BaseScenario":
        """The same scenario, with relative paths taken from `folder`."""
        compare = {name: each.relative_to(folder) for name, each in self.compare.items()}
        return self.model_copy(update={"compare": compare})

    @property
    def batch_blocks(self) -> int:
        return min(self.batch, self.stop.blocks)

    def snrs_of(self, name: str) -> list[float]:
        return sorted(set(self.compare[name].snr_db or self.snr_db))

    def reference_of(self, name: str) -> str | None:
        reference = self.compare[name].reference or self.reference
        return reference and choose(reference, self.compare, "receiver")

    def fingerprint(self, name: str, trial: Trial) -> str:
        """A hash of all that decides a receiver's batches, and of nothing else."""
        link = self.model_dump(exclude=set(BaseScenario.model_fields), exclude_defaults=True)
        receiver = self.compare[name].model_dump(
            exclude=set(BaseReceiver.model_fields), exclude_defaults=True
        )
        decisive = [_REVISION, self.kind, self.seed, self.batch_blocks, link, receiver]
        text = json.dumps([*decisive, trial.identity(name)], sort_keys=True, default=str)
        return hashlib.sha256(text.encode()).hexdigest()[:16]

    @field_validator("compare", mode="before")
    @classmethod
    def _count_receivers(cls, compare: Any) -> Any:
        if not isinstance(compare, dict) or not 1 <= len(compare) <= MAX_RECEIVERS:
            raise ValueError(f'must be 1 to {MAX_RECEIVERS} lines of "label: {{settings}}"')
        return {label: {} if each is None else each for label, each in compare.items()}

    @model_validator(mode="after")
    def _references_exist(self) -> "BaseScenario":
        for name, receiver in self.compare.items():
            key = f"compare.{name}.reference" if receiver.reference else "reference"
            try:
                self.reference_of(name)
            except ValueError as error:
                raise ValueError(f"{key}: {error}") from None
        return self
