"""Recipes: YAML files that say what to train.

A recipe's `kind` names a package here. Its `recipe.py` defines `Recipe` and imports no torch, so
that mistakes are reported at once. Its `train.py` defines `train(recipe, run) -> Trained`.
"""

from importlib import import_module
from pathlib import Path
from typing import Any, Literal

from pydantic import Field

from eqnet.models.store import Name
from eqnet.support.documents import Document, check_format, find_document, read_yaml, validate
from eqnet.support.names import choose

FORMAT = 1
KINDS = {
    kind: f"eqnet_training.{kind}"
    for kind in ("eqnet", "llrnet", "nos", "vector", "estimator", "oampnet2")
}
SHIPPED_RECIPES = Path(__file__).parent / "recipes"


class Schedule(Document):
    """One stage of training. The learning rate falls linearly to 0.

    seconds: where given, the stage lasts this much processor time in place of `steps`.
    """

    steps: int = Field(default=2000, ge=0, le=10**9)
    seconds: float | None = Field(default=None, gt=0, le=10**7)
    batch: int = Field(default=1024, ge=2, le=1 << 17)
    learning_rate: float = Field(default=5e-3, gt=0, le=10)
    optimizer: Literal["adam", "soap"] = "adam"


class BaseRecipe(Document):
    """What every recipe has."""

    format: Literal[1] = 1
    kind: str
    name: Name
    seed: int = Field(default=0, ge=0, lt=2**31)

    def relative_to(self, folder: Path) -> "BaseRecipe":
        """The same recipe, with the paths in it taken from `folder`."""
        return self


def shipped_recipes() -> dict[str, Path]:
    return {path.stem: path for path in sorted(SHIPPED_RECIPES.glob("*.yaml"))}


def find_recipe(recipe: str | Path) -> Path:
    """The file of a recipe given by path, or by the name of a shipped one."""
    return find_document(recipe, shipped_recipes(), "recipe")


def check_recipe(data: dict[str, Any], source: object) -> BaseRecipe:
    """Check a recipe's keys and values against its kind."""
    check_format(data, FORMAT, source)
    if "kind" not in data:
        raise ValueError(f"{source}: kind: is missing; choose from {', '.join(KINDS)}")
    try:
        kind = choose(data["kind"], KINDS, "kind")
    except ValueError as error:
        raise ValueError(f"{source}: kind: {error}") from None
    return validate(data | {"kind": kind}, import_module(f"{KINDS[kind]}.recipe").Recipe, source)


def load_recipe(recipe: str | Path) -> BaseRecipe:
    path = find_recipe(recipe)
    return check_recipe(read_yaml(path), path).relative_to(path.parent)
