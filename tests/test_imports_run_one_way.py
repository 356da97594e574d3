import ast
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[1]
FORBIDDEN = {
    "python/eqnet": {"gnuradio", "pmt", "torch", "eqnet_training", "eqnet_cli"},
    "python/gnuradio": {"torch", "eqnet_training", "eqnet_cli"},
    "training": {"gnuradio", "pmt", "eqnet_cli"},
}


def imported(nodes):
    for node in nodes:
        if isinstance(node, ast.Import):
            yield from (alias.name.partition(".")[0] for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield (node.module or "").partition(".")[0]


@pytest.mark.parametrize("folder", FORBIDDEN)
def test_no_package_imports_one_above_it(folder):
    files = list((ROOT / folder).rglob("*.py"))
    assert files
    for file in files:
        assert not FORBIDDEN[folder] & set(imported(ast.walk(ast.parse(file.read_bytes())))), file


def test_the_command_imports_gnu_radio_and_torch_only_when_it_needs_them():
    script = (
        "import sys, eqnet_cli.app; eqnet_cli.app.make_app();"
        "print([name for name in ('gnuradio', 'pmt', 'torch') if name in sys.modules])"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == "[]"
