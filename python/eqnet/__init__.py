"""Learned MIMO receivers and the link around them: arrays in, arrays out."""

import os
import sys
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, Any

__version__ = "1.1.0"
__all__ = [
    "make_channel",
    "make_code",
    "make_constellation",
    "make_demapper",
    "make_detector",
    "make_link",
    "make_nos",
    "make_quantizer",
]

# Recent releases of onnxruntime report to their makers over the network unless told not to.
os.environ.setdefault("ORT_DISABLE_TELEMETRY", "1")

# `make install` puts the packages that the interpreter lacks here.
if (_bundled := Path(__file__).with_name("_dependencies")).is_dir():
    sys.path.insert(0, str(_bundled))

if TYPE_CHECKING:
    from eqnet.channels import make_channel
    from eqnet.coding import make_code
    from eqnet.constellations import make_constellation
    from eqnet.demapping import make_demapper
    from eqnet.detection import make_detector
    from eqnet.link import make_link
    from eqnet.nos import make_nos
    from eqnet.quantization import make_quantizer

_HOMES = {
    "make_channel": "channels",
    "make_code": "coding",
    "make_constellation": "constellations",
    "make_demapper": "demapping",
    "make_detector": "detection",
    "make_link": "link",
    "make_nos": "nos",
    "make_quantizer": "quantization",
}


def __getattr__(name: str) -> Any:
    # Imported on first use, so that a program pays only for the parts that it needs.
    if name not in _HOMES:
        raise AttributeError(f"module 'eqnet' has no attribute {name!r}")
    from eqnet.support.install_checks import explained_imports

    with explained_imports():
        return getattr(import_module(f"eqnet.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
