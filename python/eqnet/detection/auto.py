"""Which detector "auto" stands for."""

from pathlib import Path
from typing import Any

from eqnet.constellations import Constellation
from eqnet.models.eqnet_model import model_name
from eqnet.models.store import find_model, load_model


def automatic(
    streams: int, constellation: Constellation, model: str | Path | None
) -> tuple[str, dict[str, Any]]:
    """Returns a method and its options."""
    if model:
        if load_model(model).manifest.kind == "llrnet":
            return "lmmse", {"demapper": "llrnet"}
        return "eqnet", {}
    if streams == 1:
        return "exact", {}
    if constellation.levels is None:
        return "lmmse", {}
    folder = find_model(model_name(streams, constellation.name))
    if folder and "estimator.onnx" in load_model(folder).files:
        return "eqnet", {}
    return "ep-pairs" if streams <= 4 else "ep", {}
