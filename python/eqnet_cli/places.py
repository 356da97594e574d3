"""Where an install keeps its block descriptions and examples."""

import os
import site
import sysconfig
from pathlib import Path

_PACKAGES = Path(__file__).resolve().parents[1]


def blocks_folder() -> Path | None:
    return _find("grc", "share/gnuradio/grc/blocks", "eqnet_mimo_detector.block.yml")


def examples_folder() -> Path | None:
    return _find("examples", "share/gnuradio/examples/eqnet", "eqnet_harq_link.grc")


def copies_folder() -> Path:
    """Where the user's copies of the examples are, beside the user's models."""
    data = os.environ.get("XDG_DATA_HOME") or Path.home() / ".local" / "share"
    return Path(data, "gr-eqnet", "examples")


def _find(in_checkout: str, under_prefix: str, sample: str) -> Path | None:
    # A checkout comes first: an editable install's copies under the prefix go stale.
    prefixes = [
        _PACKAGES,
        *_PACKAGES.parents,
        Path(sysconfig.get_path("data")),
        Path(site.getuserbase()),
    ]
    folders = [_PACKAGES.parent / in_checkout, *(each / under_prefix for each in prefixes)]
    return next((folder for folder in folders if (folder / sample).is_file()), None)
