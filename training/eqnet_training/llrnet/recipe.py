"""The recipe of an LLRnet."""

from typing import Annotated, Literal

from pydantic import BeforeValidator, Field, model_validator

from eqnet.constellations import MAX_POINTS, Constellation, modulation_name
from eqnet.demapping.points import resolve
from eqnet_training.recipe import BaseRecipe, Schedule

Decibels = Annotated[float, Field(ge=-40, le=100)]


class Recipe(BaseRecipe):
    """Give a `modulation` by name, or `points` as [real, imaginary] in the order of their labels.

    units: hidden units, by default the paper's number.
    fold: use the constellation's symmetry. Without it the network reads I and Q as they are.
    loss: cross-entropy against the target, or the paper's squared error on the LLRs.
    snr_db: where the model is used. focus_db: where most examples lie, by default found from the
    constellation. start_from: a model of a like constellation and the same size.
    """

    modulation: Annotated[str, BeforeValidator(modulation_name)] | None = None
    points: list[tuple[float, float]] | None = Field(None, max_length=MAX_POINTS)
    units: int | None = Field(None, ge=2, le=1024)
    activation: Literal["relu", "tanh"] = "relu"
    target: Literal["exact", "maxlog"] = "exact"
    fold: bool = True
    loss: Literal["cross-entropy", "squared-error"] = "cross-entropy"
    snr_db: tuple[Decibels, Decibels] = (-20, 50)
    focus_db: tuple[Decibels, Decibels] | None = None
    start_from: str | None = None
    schedule: Schedule = Schedule(
        steps=5000, seconds=None, batch=1024, learning_rate=0.03, optimizer="soap"
    )

    def constellation(self) -> Constellation:
        return resolve(self.modulation or [complex(*point) for point in self.points or []])

    @model_validator(mode="after")
    def _consistent(self) -> "Recipe":
        if (self.modulation is None) == (self.points is None):
            raise ValueError("give either modulation or points")
        self.constellation()
        for key, span in (("snr_db", self.snr_db), ("focus_db", self.focus_db)):
            if span and span[0] > span[1]:
                raise ValueError(f"{key}: must be [lowest, highest]")
        return self
