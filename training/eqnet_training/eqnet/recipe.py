"""The keys of an EQ-Net recipe."""

from collections.abc import Callable
from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import Field, field_validator, model_serializer, model_validator

from eqnet.channels import ChannelOptions
from eqnet.constellations import QAM_MODULATIONS, make_constellation, modulation_name
from eqnet.detection import DETECTORS
from eqnet.models.eqnet_model import model_name
from eqnet.quantization.base import whole_bits
from eqnet.quantization.codebook import MAX_WIDTH
from eqnet.support.arrays import MAX_STREAMS
from eqnet.support.documents import Document
from eqnet.support.names import choose
from eqnet_training.recipe import BaseRecipe, Schedule

MAX_TRAINING_LLRS = 200_000_000
_LEARNED = ("auto", "eqnet", "eqnet-paper", "oampnet2")
_NEWER_KEYS = ("warm_up", "latent_loss", "activation")

Widths = Annotated[tuple[Annotated[int, Field(ge=1, le=1024)], ...], Field(max_length=16)]
Decibels = Annotated[float, Field(ge=-60, le=80)]
Loss = Literal["cross-entropy", "weighted-mse"]


class Source(Document):
    """A share of the training data. Its SNR is spread evenly over `snr_db`, or else over
    `margin_db` around the SNR at which a rate-1/2 code starts to work on its channel."""

    channel: ChannelOptions = ChannelOptions()
    share: float = Field(default=1, gt=0, le=1e6)
    receivers: int | None = Field(default=None, ge=1, le=256)
    snr_db: tuple[Decibels, Decibels] | None = None
    margin_db: tuple[Decibels, Decibels] = (-3, 3)

    @field_validator("snr_db", "margin_db")
    @classmethod
    def _rising(cls, pair: tuple[float, float] | None) -> tuple[float, float] | None:
        if pair and pair[0] > pair[1]:
            raise ValueError(f"must be [lowest, highest], not {list(pair)}")
        return pair


def sources_on(channel: ChannelOptions) -> tuple[Source, ...]:
    """Mostly the working SNR of a channel, and enough around it to leave no error floor."""
    wide = Source(channel=channel, share=0.25, margin_db=(-12, 16))
    return Source(channel=channel, share=0.75), wide


class _Stage(Document):
    @model_serializer(mode="wrap")
    def _as_first_released(self, dump: Callable[[Any], dict[str, Any]]) -> dict[str, Any]:
        """Leave out newer keys that are not used: a recipe's checkpoints are named by its dump."""
        unused = {key for key in _NEWER_KEYS if getattr(self, key, None) is None}
        return {key: value for key, value in dump(self).items() if key not in unused}


class QuantizerStage(_Stage):
    """Stage 1. See docs/training.md for each key."""

    design: Literal["shared", "branched"] = "shared"
    rows: int = Field(default=1, ge=1, le=MAX_STREAMS)
    latents: int | None = Field(default=None, ge=1, le=256)
    latent_bits: tuple[Annotated[int, Field(ge=1, le=MAX_WIDTH)], ...] | None = None
    encoder: Widths = (48, 36, 24)
    decoder: Widths = (24, 36, 36)
    loss: Loss = "cross-entropy"
    adaptive_weights: bool = False
    noise: float | None = Field(default=None, ge=0, le=1)
    warm_up: Schedule | None = None
    schedule: Schedule = Schedule(steps=8000, optimizer="soap", learning_rate=3e-2)
    tuning: Schedule = Schedule(steps=800, optimizer="soap", learning_rate=1e-3)


class EstimatorStage(_Stage):
    """Stage 2. See docs/training.md for each key."""

    design: Literal["features", "residual"] = "features"
    hidden: Widths = (30, 18)
    blocks: int = Field(default=1, ge=1, le=16)
    activation: Literal["relu", "hardswish"] | None = None
    iterations: int = Field(default=2, ge=1, le=100)
    latent_share: float = Field(default=0.3, ge=0, le=1)
    latent_loss: Literal["l1", "squared"] | None = None
    single_stage: bool = False
    schedule: Schedule = Schedule(steps=4000, optimizer="soap", learning_rate=2e-2)


class Recipe(BaseRecipe):
    streams: int = Field(ge=1, le=MAX_STREAMS)
    modulation: str
    bits_per_llr: float = 3
    teacher: str | None = None
    uses: int | None = Field(default=None, ge=1000)
    data: tuple[Source, ...] = Field(sources_on(ChannelOptions()), min_length=1, max_length=32)
    start_from: str | None = None
    quantizer: QuantizerStage = QuantizerStage()
    estimator: EstimatorStage | None = EstimatorStage()

    @property
    def bits(self) -> int:
        return make_constellation(self.modulation).bits_per_symbol

    @property
    def row_llrs(self) -> int:
        return self.quantizer.rows * self.bits

    @property
    def latents(self) -> int:
        return self.quantizer.latents or 3 * self.quantizer.rows

    @property
    def guided(self) -> bool:
        """Whether the latents start as the mean of each axis and how sure the bits are."""
        return (self.quantizer.design, self.quantizer.rows, self.latents) == ("shared", 1, 3)

    @property
    def widths(self) -> tuple[int, ...]:
        """The bits of each latent: as given, or else as even as suits the design."""
        total = whole_bits(self.bits_per_llr, self.row_llrs, self.latents, self.latents * MAX_WIDTH)
        shares = [total // self.latents + (at < total % self.latents) for at in range(self.latents)]
        if self.guided and 2 < shares[2] <= shares[0] < MAX_WIDTH:
            shares = [shares[0] + 1, shares[1] + 1, shares[2] - 2]  # a mean matters most
        widths = self.quantizer.latent_bits or tuple(shares)
        if len(widths) != self.latents or sum(widths) != total:
            raise ValueError(
                f"quantizer.latent_bits: must be {self.latents} numbers that add up to {total}"
            )
        return widths

    def relative_to(self, folder: Path) -> "Recipe":
        data = [s.model_copy(update={"channel": s.channel.relative_to(folder)}) for s in self.data]
        start = self.start_from
        if start and (folder / start).is_dir():
            start = str(folder / start)
        return self.model_copy(update={"data": tuple(data), "start_from": start})

    @model_validator(mode="before")
    @classmethod
    def _name_after_link(cls, data: Any) -> Any:
        if isinstance(data, dict) and data.get("name") is None:
            try:
                name = model_name(data["streams"], modulation_name(data["modulation"]))
            except (KeyError, ValueError):
                name = "eqnet"  # the key's own check reports it
            return data | {"name": name}
        return data

    @field_validator("modulation")
    @classmethod
    def _qam(cls, name: str) -> str:
        return choose(modulation_name(name), QAM_MODULATIONS, "modulation")

    @field_validator("teacher")
    @classmethod
    def _classical(cls, name: str | None) -> str | None:
        return name and choose(
            name, [each for each in DETECTORS if each not in _LEARNED], "teacher"
        )

    @model_validator(mode="after")
    def _parts_fit(self) -> "Recipe":
        if self.streams % self.quantizer.rows:
            raise ValueError(f"quantizer.rows: must divide the {self.streams} streams")
        self.widths  # noqa: B018
        if (self.uses or 0) * self.streams * self.bits > MAX_TRAINING_LLRS:
            raise ValueError(f"uses: may hold up to {MAX_TRAINING_LLRS:,} LLRs in all")
        receivers = {source.receivers or self.streams for source in self.data}
        if min(receivers) < self.streams:
            raise ValueError(f"data: receivers must be {self.streams} or more")
        design = self.estimator and self.estimator.design
        if design == "features" and (self.quantizer.rows, self.quantizer.design) != (1, "shared"):
            raise ValueError('estimator.design: "features" needs a shared quantizer with rows: 1')
        if design == "residual" and len(receivers) > 1:
            raise ValueError('estimator.design: "residual" needs one number of receivers')
        return self
