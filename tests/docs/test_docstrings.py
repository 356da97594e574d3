"""The examples in the docstrings run, and print what they show."""

import doctest
from importlib import import_module
from pathlib import Path

import numpy as np
import pytest

import eqnet

SOURCE = Path(__file__).resolve().parents[2] / "python"
MODULES = [
    ".".join(file.relative_to(SOURCE).with_suffix("").parts).removesuffix(".__init__")
    for file in sorted(SOURCE.rglob("*.py"))
    if ">>> " in file.read_text()
]


@pytest.mark.parametrize("name", MODULES)
def test_examples(name, tmp_path, monkeypatch):
    if name.startswith("gnuradio"):
        pytest.importorskip("gnuradio.gr")
    monkeypatch.chdir(tmp_path)
    result = doctest.testmod(
        import_module(name),
        extraglobs={"np": np, "eqnet": eqnet},
        optionflags=doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE,
    )
    assert result.attempted and not result.failed
