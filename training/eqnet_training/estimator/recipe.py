"""The recipe of a list estimator."""

from pathlib import Path
from typing import Annotated

from pydantic import BeforeValidator, Field

from eqnet.channels import ChannelOptions
from eqnet.constellations import modulation_name
from eqnet.detection.list_estimator import MOST_STREAMS, Effort
from eqnet.detection.paths import MAX_LIST
from eqnet.support.documents import Document
from eqnet_training.recipe import BaseRecipe, Schedule


class Link(Document):
    """uses: how many to simulate. teacher_list: a list this long teaches in place of "exact"."""

    streams: int = Field(ge=2, le=MOST_STREAMS)
    modulation: Annotated[str, BeforeValidator(modulation_name)]
    uses: int = Field(ge=100, le=10**6)
    teacher_list: int | None = Field(None, ge=1, le=MAX_LIST)


class Recipe(BaseRecipe):
    """Each link's uses are spread evenly over the channels, and each is seen with every list."""

    links: list[Link] = Field(min_length=1, max_length=32)
    channels: list[ChannelOptions] = Field(min_length=1, max_length=32)
    effort: Effort
    hidden: list[Annotated[int, Field(ge=1, le=1024)]] = Field(min_length=1, max_length=8)
    schedule: Schedule = Schedule()

    def relative_to(self, folder: Path) -> "Recipe":
        channels = [each.relative_to(folder) for each in self.channels]
        return self.model_copy(update={"channels": channels})
