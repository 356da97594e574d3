"""The recipe of a NOS codebook."""

from typing import Literal

from pydantic import Field, model_validator

from eqnet.nos.codebook import MAX_LAYERS, MAX_LENGTH, MAX_NOS_ANTENNAS, MAX_WORDS
from eqnet_training.recipe import BaseRecipe, Schedule

_MAX_LOGITS = 1 << 27  # in one batch


class Recipe(BaseRecipe):
    """A packet is one of `words` codewords from each of `layers` codebooks, summed.

    length: complex samples in a packet; as many as it has bits, unless given.
    streams, receivers, snr_db: the block Rayleigh channel of the training. The codebook then serves
    any number of antennas that divides its length. Without `fading`, H is the identity: AWGN.
    method: "direct" optimises the codebook for the search's own score. "paper" trains neural
    encoders and decoders end to end, and stores the decoder too unless `keep_decoder` is false.
    """

    method: Literal["direct", "paper"] = "direct"
    layers: int = Field(4, ge=1, le=MAX_LAYERS)
    words: int = Field(256, ge=2, le=MAX_WORDS)
    length: int | None = Field(None, ge=1, le=MAX_LENGTH)
    streams: int = Field(4, ge=1, le=MAX_NOS_ANTENNAS)
    receivers: int = Field(4, ge=1, le=64)
    snr_db: float = Field(5, ge=-20, le=40)
    keep_decoder: bool = True
    fading: bool = True
    schedule: Schedule = Schedule(steps=8000, seconds=None, batch=512, learning_rate=0.1)

    @property
    def bits(self) -> int:
        return self.layers * (self.words.bit_length() - 1)

    @property
    def samples(self) -> int:
        return self.length or self.bits

    @model_validator(mode="after")
    def _fits(self) -> "Recipe":
        if self.words.bit_count() != 1:
            raise ValueError(f"words must be a power of two, not {self.words}")
        if self.samples % self.streams:
            raise ValueError(f"streams must divide the length, {self.samples}, not {self.streams}")
        if self.schedule.batch > (most := _MAX_LOGITS // (self.layers * self.words)):
            raise ValueError(f"schedule.batch must be at most {most} for a codebook of this size")
        return self
