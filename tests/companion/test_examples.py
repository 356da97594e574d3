"""Every example compiles, and each that needs no radio runs until `checks/NAME.py` is satisfied."""

import os
import subprocess
import sys
from pathlib import Path

import pytest
import yaml

HERE = Path(__file__).resolve().parent
EXAMPLES = sorted((HERE.parents[1] / "examples").glob("*.grc"))


def needs_radio(example):
    blocks = yaml.safe_load(example.read_text())["blocks"]
    return any(block["id"].startswith(("uhd_", "soapy_")) for block in blocks)


def generate(companion, example, folder):
    graph = companion.make_flow_graph(str(example))
    graph.rewrite()
    graph.validate()
    assert graph.is_valid(), graph.get_error_messages()
    generator = companion.Generator(graph, str(folder))
    generator.write()
    return graph, Path(generator.file_path)


def test_there_are_at_least_ten_examples():
    assert len(EXAMPLES) >= 10


@pytest.mark.parametrize("example", EXAMPLES, ids=lambda path: path.stem)
def test_an_example_compiles_and_explains_itself(companion, example, tmp_path):
    graph, script = generate(companion, example, tmp_path)
    compile(script.read_text(), script, "exec")
    assert script.stem == example.stem
    assert graph.get_option("title") and graph.get_option("description")
    keys = {block.key for block in graph.blocks}
    assert "note" in keys or graph.options_block.comment, "say what to try"
    assert "blocks_throttle2" not in keys, "GNU Radio before 3.10.6 does not have it"
    for block in graph.blocks:
        if block.key.startswith("qtgui_") and "_sink" in block.key:
            assert block.params["name"].get_evaluated(), f"{block.name} needs a title"


@pytest.mark.parametrize(
    "example", [path for path in EXAMPLES if not needs_radio(path)], ids=lambda path: path.stem
)
def test_an_example_delivers(companion, example, tmp_path, request):
    graph, script = generate(companion, example, tmp_path)
    environment = os.environ | {"XDG_CONFIG_HOME": str(tmp_path)}
    if graph.get_option("generate_options") == "qt_gui":
        environment |= request.getfixturevalue("display")
    check = HERE / "checks" / f"{example.stem}.py"
    command = [sys.executable, "-Xfaulthandler", HERE / "watch_example.py", script, check]
    result = subprocess.run(
        command, cwd=tmp_path, env=environment, capture_output=True, text=True, timeout=280
    )
    assert result.returncode == 0, result.stdout + result.stderr


def test_closing_a_window_with_plots_does_not_crash(display):
    pytest.importorskip("gnuradio.qtgui")
    command = [sys.executable, "-Xfaulthandler", HERE / "close_window.py"]
    result = subprocess.run(command, env=os.environ | display, capture_output=True, text=True)
    assert result.returncode == 0, result.stderr


def test_the_manual_lists_every_example_and_block():
    page = (HERE.parents[1] / "docs" / "blocks.md").read_text()
    files = [*EXAMPLES, *(HERE.parents[1] / "grc").glob("*.block.yml")]
    names = [path.name.removeprefix("eqnet_").partition(".")[0] for path in files]
    assert [name for name in names if f"`{name}`" not in page] == []
