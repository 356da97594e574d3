"""Which detector "auto" stands for: the fastest that loses at most 0.1 dB anywhere on the grid."""

from pathlib import Path
from typing import Any

from eqnet.constellations import Constellation
from eqnet.detection import list_estimator, oamp
from eqnet.models.store import load_model

# Up to this many bits on all streams but one, enumerating them takes less time than "eqnet" does.
_MOST_ENUMERATED_BITS = 4


def automatic(
    streams: int, constellation: Constellation, model: str | Path | None
) -> tuple[str, dict[str, Any]]:
    """Returns a method and its options."""
    if model:
        kind = load_model(model).manifest.kind
        if kind == "llrnet":
            return "lmmse", {"demapper": "llrnet", "model": model}
        return oamp.KIND if kind == oamp.KIND else "eqnet", {"model": model}
    if streams > 1 and constellation.levels is None:
        return "lmmse", {}
    if (streams - 1) * constellation.bits_per_symbol <= _MOST_ENUMERATED_BITS:
        return "exact", {}
    if (streams, constellation.name) == (4, "qpsk"):
        return "kbest", {"k": 16}
    if streams <= list_estimator.MOST_STREAMS:
        return "eqnet", {"model": list_estimator.SHARED_MODEL}
    return "ep", {}
