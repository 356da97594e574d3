"""Every example compiles, and each that needs no radio runs until `checks/NAME.py` is satisfied."""

import os
import socket
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest
import yaml

from eqnet.constellations import MODULATIONS

HERE = Path(__file__).resolve().parent
FOLDER = HERE.parents[1] / "examples"
EXAMPLES = sorted(FOLDER.glob("*.grc"))


def needs_radio(example):
    blocks = yaml.safe_load(example.read_text())["blocks"]
    return any(block["id"].startswith(("uhd_", "soapy_", "eqnet_radio_")) for block in blocks)


def needs_a_peer(example):
    """Such an example has a test of its own, which gives it free ports."""
    blocks = yaml.safe_load(example.read_text())["blocks"]
    return any(block["id"].startswith(("zeromq_", "network_")) for block in blocks)


@pytest.fixture
def first_release(tmp_path):
    """The examples of version 1.0 by name. Their checks are unpacked beside them."""
    with zipfile.ZipFile(HERE.parent / "compat" / "examples-1.zip") as archive:
        archive.extractall(tmp_path)
    return {path.stem: path for path in tmp_path.glob("*.grc")}


def loaded(companion, example):
    graph = companion.make_flow_graph(str(example))
    graph.rewrite()
    return graph


def generate(companion, graph, folder):
    graph.rewrite()
    graph.validate()
    assert graph.is_valid(), graph.get_error_messages()
    generator = companion.Generator(graph, str(folder))
    generator.write()
    return Path(generator.file_path)


def test_there_are_at_least_ten_examples():
    assert len(EXAMPLES) >= 10


@pytest.mark.parametrize("example", EXAMPLES, ids=lambda path: path.stem)
def test_an_example_compiles_and_explains_itself(companion, example, tmp_path):
    graph = loaded(companion, example)
    script = generate(companion, graph, tmp_path)
    compile(script.read_text(), script, "exec")
    assert script.stem == example.stem
    assert graph.get_option("title") and graph.get_option("description")
    keys = {block.key for block in graph.blocks}
    assert "note" in keys or graph.options_block.comment, "say what to try"
    assert "blocks_throttle2" not in keys, "GNU Radio before 3.10.6 does not have it"
    for block in graph.blocks:
        if block.key.startswith("qtgui_") and "_sink" in block.key:
            assert block.params["name"].get_evaluated(), f"{block.name} needs a title"


def test_every_example_is_tidy_on_a_1080p_screen(companion, block_cache, display):
    pytest.importorskip("cairo")
    command = [sys.executable, HERE / "canvas.py", "--cache", block_cache, *EXAMPLES]
    result = subprocess.run(command, env=os.environ | display, capture_output=True, text=True)
    assert result.returncode == 0, result.stdout + result.stderr


@pytest.mark.parametrize("example", EXAMPLES, ids=lambda path: path.stem)
def test_nothing_keeps_an_examples_plots_waiting(companion, example):
    """A Throttle lets half a buffer go at a time, and a Time Sink draws only a full screen."""
    for block in loaded(companion, example).blocks:
        values = block.namespace
        if block.key == "blocks_throttle":
            item_bytes = {"byte": 1, "float": 4, "complex": 8}[values["type"]] * values["vlen"]
            assert 32768 / item_bytes / values["samples_per_second"] < 0.5, block.name
        if block.key == "qtgui_time_sink_x" and values["srate"] != 1:
            assert values["size"] / values["srate"] < 1.5, block.name


@pytest.mark.parametrize("example", EXAMPLES, ids=lambda path: path.stem)
def test_one_edit_changes_an_examples_modulation(companion, example, tmp_path):
    graph = loaded(companion, example)
    fields = [
        parameter
        for block in graph.get_enabled_blocks()
        for name, parameter in block.params.items()
        if (name == "modulation" or (block.name, name) == ("modulation", "value"))
        and parameter.hide != "all"
        and parameter.value.strip("'") in MODULATIONS
    ]
    if not fields:  # NOS has no modulation, and the OFDM blocks may choose or follow one
        assert {"eqnet_nos_encoder", "eqnet_ofdm_receiver"} & {b.key for b in graph.blocks}
        return
    (field,) = fields
    other = "16apsk" if "dvbs2" in example.stem else "256qam"
    field.set_value(repr(other) if field.key == "value" else other)
    assert generate(companion, graph, tmp_path).read_text().count(other) >= 1


def watch(script, check, folder, display, *options):
    command = [sys.executable, "-Xfaulthandler", HERE / "watch_example.py", script, check, *options]
    environment = os.environ | display | {"XDG_CONFIG_HOME": str(folder)}
    result = subprocess.run(
        command, cwd=folder, env=environment, capture_output=True, text=True, timeout=280
    )
    assert result.returncode == 0, result.stdout + result.stderr


@pytest.mark.parametrize(
    "example",
    [path for path in EXAMPLES if not (needs_radio(path) or needs_a_peer(path))],
    ids=lambda path: path.stem,
)
def test_an_example_delivers(companion, example, tmp_path, display):
    script = generate(companion, loaded(companion, example), tmp_path)
    watch(script, HERE / "checks" / f"{example.stem}.py", tmp_path, display)


def free_address():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return f"tcp://127.0.0.1:{probe.getsockname()[1]}"


def test_the_two_halves_of_the_fronthaul_deliver(companion, tmp_path, display):
    sender, decoder = (
        generate(companion, loaded(companion, FOLDER / f"eqnet_fronthaul_{half}.grc"), tmp_path)
        for half in ("detect", "decode")
    )
    options = ["--soft-bits-at", free_address(), "--feedback-at", free_address()]
    environment = os.environ | display | {"XDG_CONFIG_HOME": str(tmp_path)}
    with subprocess.Popen([sys.executable, sender, *options], env=environment) as process:
        try:
            watch(decoder, HERE / "checks" / decoder.name, tmp_path, display, *options)
        finally:
            process.kill()


def test_the_first_releases_flowgraphs_still_generate(companion, first_release, tmp_path):
    assert len(first_release) == 14
    for example in first_release.values():
        graph = loaded(companion, example)
        saved = yaml.safe_load(example.read_text())
        assert len(graph.connections) == len(saved["connections"]), example.name
        for block in saved["blocks"]:
            if block["id"].startswith("eqnet_"):
                now = graph.get_block(block["name"]).params
                assert {name: now[name].get_value() for name in block["parameters"]} == block[
                    "parameters"
                ]
        compile(generate(companion, graph, tmp_path).read_text(), example.name, "exec")


def test_the_first_releases_ofdm_link_still_delivers(companion, first_release, tmp_path, display):
    script = generate(companion, loaded(companion, first_release["eqnet_ofdm_link"]), tmp_path)
    watch(script, tmp_path / "checks" / script.name, tmp_path, display)


def test_a_generated_script_exits_with_1_after_a_block_has_failed(companion, tmp_path):
    graph = companion.make_flow_graph()
    for name, value in {"id": "fails", "generate_options": "no_gui", "run_options": "run"}.items():
        graph.options_block.params[name].set_value(value)
    source, mapper, sink = map(
        graph.new_block, ("blocks_vector_source_x", "eqnet_mimo_mapper", "blocks_null_sink")
    )
    for name, block in {"source": source, "mapper": mapper, "sink": sink}.items():
        block.params["id"].set_value(name)
    source.params["type"].set_value("byte")
    source.params["repeat"].set_value("False")
    sink.params["vlen"].set_value("2")
    graph.connect(source.sources[0], mapper.sinks[0])
    graph.connect(mapper.sources[0], sink.sinks[0])
    source.params["vector"].set_value("[7] * 12")
    script = generate(companion, graph, tmp_path)
    result = subprocess.run([sys.executable, script], capture_output=True, text=True, timeout=200)
    assert result.returncode == 1 and "mimo_mapper failed: bits must be 0 or 1" in result.stderr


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
