"""Compiled kernels are kept between runs, but only while none of their sources changes."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

from eqnet.kernels import sources

FILES = {
    "outer.py": """
from eqnet.kernels.jit import kernel
from eqnet.parts import (
    middle as renamed,
)

@kernel
def answer():
    return renamed.doubled()
""",
    "parts/middle.py": """
from eqnet.kernels.jit import inline
from eqnet.parts.inner import NUMBER

@inline
def doubled():
    return 2 * NUMBER
""",
    "parts/inner.py": "NUMBER = 1\n",
    "parts/unrelated.py": "",
}
ASK = "from eqnet.outer import answer; print(answer(), len(answer.stats.cache_hits))"


def test_a_change_in_a_helpers_helper_compiles_again_and_any_other_does_not(tmp_path):
    package = tmp_path / "eqnet"
    (package / "parts").mkdir(parents=True)
    kernels = Path(sources.__file__).parent
    shutil.copytree(kernels, package / "kernels", ignore=shutil.ignore_patterns("__pycache__"))
    for name, text in {"__init__.py": "", "parts/__init__.py": "", **FILES}.items():
        (package / name).write_text(text)

    def answer_and_hits():
        env = os.environ | {"PYTHONPATH": str(tmp_path), "NUMBA_CACHE_DIR": str(tmp_path / "cache")}
        return subprocess.check_output(
            [sys.executable, "-B", "-c", ASK], env=env, text=True
        ).split()

    assert answer_and_hits() == ["2", "0"]
    (package / "parts/unrelated.py").write_text("NUMBER = 5\n")
    assert answer_and_hits() == ["2", "1"]
    (package / "parts/inner.py").write_text("NUMBER = 3\n")
    assert answer_and_hits() == ["6", "0"]


def test_no_module_with_kernels_imports_in_a_way_that_the_hash_would_miss():
    for file in Path(sources.__file__).parents[1].rglob("*.py"):
        lines = file.read_text(encoding="utf-8").splitlines()
        if {"@kernel", "@inline", "@stage"} & set(lines):
            assert not [line for line in lines if line.startswith(("import eqnet", "from ."))], file
