"""The recipe of an OAMP-Net2."""

from pathlib import Path
from typing import Annotated

from pydantic import BeforeValidator, Field

from eqnet.channels import ChannelOptions
from eqnet.constellations import modulation_name
from eqnet.detection.oamp import MAX_LAYERS
from eqnet_training.recipe import BaseRecipe, Schedule


class Recipe(BaseRecipe):
    """The uses are spread evenly over the channels, at the SNRs where a coded link works."""

    streams: int = Field(ge=1, le=16)
    modulation: Annotated[str, BeforeValidator(modulation_name)]
    channels: list[ChannelOptions] = Field([ChannelOptions()], min_length=1, max_length=32)
    uses: int = Field(100_000, ge=100, le=10**6)
    layers: int = Field(8, ge=1, le=MAX_LAYERS)
    schedule: Schedule = Schedule()

    def relative_to(self, folder: Path) -> "Recipe":
        channels = [each.relative_to(folder) for each in self.channels]
        return self.model_copy(update={"channels": channels})
