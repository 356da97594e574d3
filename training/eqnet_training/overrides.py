"""Change a recipe by the options of `eqnet train`."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

from eqnet.channels import ChannelOptions
from eqnet.models.store import SHIPPED_FOLDER, load_model
from eqnet.support.documents import Document, read_yaml, validate
from eqnet.support.names import simplified
from eqnet_training.eqnet import recipe as eqnet_recipe
from eqnet_training.recipe import BaseRecipe, Schedule, check_recipe, find_recipe

# A higher learning rate would undo the model that training starts from.
_TUNING_RATE = 3e-3


def load_with_overrides(
    recipe: str,
    values: dict[str, Any],
    channel: str | None = None,
    axes: str | None = None,
    receivers: int | None = None,
    steps: int | None = None,
) -> BaseRecipe:
    """values: top-level keys to replace, where not None. Paths among them are the caller's."""
    path = find_recipe(recipe)
    given = {key: value for key, value in values.items() if value is not None}
    written = read_yaml(path)
    if start := given.get("start_from"):
        model = load_model(start)
        if model.folder.parent != SHIPPED_FOLDER:
            given["start_from"] = str(model.folder.resolve())
        written = model.manifest.link | written
    if channel or axes or receivers:
        name = {"name": channel or "rayleigh", "axes": axes}
        options = validate(name, ChannelOptions, "--channel").relative_to(Path.cwd())
        given |= _on_channel(written, options, receivers)
    if given.keys() - {"name", "seed"}:
        given.setdefault("name", None)  # no longer the recipe's model
    replaced = set(map(simplified, given))
    kept = {key: value for key, value in written.items() if simplified(key) not in replaced}
    if given.get("name", "") is None and _kind(kept) != "eqnet":
        given["name"] = f"{written.get('name')}-own"
    checked = check_recipe(kept | given, path).relative_to(path.parent)
    if isinstance(checked, eqnet_recipe.Recipe) and given.get("name", "") is None:
        checked = checked.model_copy(update={"name": checked.name + _suffix(given)})
    if start:
        checked = _rescheduled(checked, _gentle)
    if steps is not None:
        if steps < 1:
            raise ValueError(f"--steps must be 1 or more, not {steps}")
        checked = _rescheduled(checked, lambda s: {"steps": min(steps, s.steps), "seconds": None})
    return checked


def _kind(written: dict[str, Any]) -> str:
    return next((simplified(str(v)) for k, v in written.items() if simplified(k) == "kind"), "")


def _on_channel(
    written: dict[str, Any], options: ChannelOptions, receivers: int | None
) -> dict[str, Any]:
    """The keys that make a recipe of this kind train on one channel alone."""
    kind = _kind(written)
    data = [s.model_dump() | {"receivers": receivers} for s in eqnet_recipe.sources_on(options)]
    if kind == "eqnet":
        return {"data": data}
    if kind == "vector":  # a channel has one size, which is taken to be the first link's
        first = check_recipe(written, "recipe").model_dump()["links"][0]
        return {"links": [first | {"data": data}]}
    if kind in ("estimator", "oampnet2") and not receivers:
        return {"channels": [options.model_dump()]}
    raise ValueError(
        f"a recipe of the kind {kind} takes no --{'receivers' if receivers else 'channel'}"
    )


def _suffix(given: dict[str, Any]) -> str:
    """Only a link's general model may take the name by which links find it."""
    if "data" in given or "start_from" in given:
        return "-own"
    return f"-{given['bits_per_llr']:g}bit" if given.get("bits_per_llr", 3) != 3 else ""


def _gentle(schedule: Schedule) -> dict[str, Any]:
    return {"learning_rate": min(schedule.learning_rate, _TUNING_RATE)}


def _rescheduled(section: Any, change: Callable[[Schedule], dict[str, Any]]) -> Any:
    if isinstance(section, Schedule):
        return section.model_copy(update=change(section))
    if not isinstance(section, Document):
        return section
    return section.model_copy(update={key: _rescheduled(value, change) for key, value in section})
