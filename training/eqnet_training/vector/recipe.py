"""The keys of a vector quantizer's recipe."""

from pathlib import Path
from typing import Annotated

from pydantic import BeforeValidator, Field, model_validator

from eqnet.constellations import modulation_name
from eqnet.quantization.vector import MAX_AXIS_BITS, MAX_CELL_BITS, MIN_CELL_BITS
from eqnet.support.documents import Document, validate
from eqnet_training.eqnet import recipe as eqnet_recipe
from eqnet_training.eqnet.recipe import MAX_TRAINING_LLRS, Source
from eqnet_training.recipe import BaseRecipe


class LinkData(Document):
    """The soft bits of one link. The keys are those of an EQ-Net recipe."""

    streams: int
    uses: int
    teacher: str | None = None
    data: tuple[Source, ...] = eqnet_recipe.sources_on(Source().channel)


class Recipe(BaseRecipe):
    """links: the links whose symbols are pooled. The model then serves any number of streams.

    cell_bits, axis_bits: the largest codebook of cells, and of each axis within a cell.
    rounds: of Lloyd's algorithm, for each codebook of cells.
    """

    modulation: Annotated[str, BeforeValidator(modulation_name)]
    links: tuple[LinkData, ...] = Field(min_length=1, max_length=16)
    cell_bits: int = Field(default=9, ge=MIN_CELL_BITS, le=MAX_CELL_BITS)
    axis_bits: int = Field(default=3, ge=0, le=MAX_AXIS_BITS)
    rounds: int = Field(default=100, ge=1, le=10_000)

    def link_recipes(self) -> list[eqnet_recipe.Recipe]:
        """Each link as the recipe from which EQ-Net's training would make its data."""
        shared = {"kind": "eqnet", "modulation": self.modulation, "estimator": None}
        return [
            validate(shared | link.model_dump(), eqnet_recipe.Recipe, f"links[{at}]")
            for at, link in enumerate(self.links)
        ]

    def relative_to(self, folder: Path) -> "Recipe":
        moved = (each.relative_to(folder).data for each in self.link_recipes())
        pairs = zip(self.links, moved, strict=True)
        links = tuple(link.model_copy(update={"data": data}) for link, data in pairs)
        return self.model_copy(update={"links": links})

    @model_validator(mode="after")
    def _links_fit(self) -> "Recipe":
        bits = self.link_recipes()[0].bits
        if sum(link.uses * link.streams for link in self.links) * bits > MAX_TRAINING_LLRS:
            raise ValueError(f"links: may hold up to {MAX_TRAINING_LLRS:,} LLRs in all")
        return self
