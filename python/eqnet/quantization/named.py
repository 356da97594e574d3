"""From the name in stored soft bits back to the quantizer that wrote them."""

import re
from pathlib import Path

from eqnet.constellations import Constellation, make_constellation
from eqnet.models.store import Model, load_model, model_folders
from eqnet.quantization import Quantizer, make_quantizer

_IDENTITY = re.compile(
    r"(?P<method>[a-z-]+)(?: (?P<model>\S+) (?P<fingerprint>\S+))? "
    r"(?P<streams>[0-9]{1,3})x(?P<modulation>\S+) (?P<bits>[0-9]{1,5}) bits"
)


def named_quantizer(
    identity: str, model: str | Path | None = None, constellation: Constellation | None = None
) -> Quantizer:
    """The quantizer with this `identity`.

    model: a model to try before the shipped ones and the user's.
    constellation: needed only for points of the user's own, which a name cannot describe.
    """
    if not (parts := _IDENTITY.fullmatch(identity)):
        raise ValueError("this is not the name of a quantizer")
    if constellation is None or constellation.name != parts["modulation"]:
        constellation = make_constellation(parts["modulation"])
    folder, row_llrs = None, constellation.bits_per_symbol
    if parts["model"]:
        found = _find(parts["model"], parts["fingerprint"], model)
        folder, row_llrs = found.folder, row_llrs * found.manifest.details.get("rows", 1)
    size = int(parts["bits"]) / row_llrs
    return make_quantizer(parts["method"], int(parts["streams"]), constellation, size, folder)


def _find(name: str, fingerprint: str, given: str | Path | None) -> Model:
    """The name comes from a file, so it is matched with the models at hand and is never a path."""
    for place in [given] * bool(given) + [each for each in model_folders() if each.name == name]:
        if place and (found := load_model(place)).manifest.fingerprint == fingerprint:
            return found
    raise ValueError("that model is not at hand; give its folder as the model")
