"""Each Companion description builds its block, and the two agree."""

import inspect
import re
import sys
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest
import yaml

pytest.importorskip("gnuradio.gr")

import pmt
from gnuradio import eqnet

from eqnet.channels import CHANNELS
from eqnet.coding import CODES
from eqnet.constellations import QAM_MODULATIONS
from eqnet.detection import DETECTORS
from eqnet.quantization import QUANTIZERS

FOLDER = Path(__file__).resolve().parents[2] / "grc"
TEXTS = {path.name: path.read_text() for path in sorted(FOLDER.glob("*.block.yml"))}
DESCRIPTIONS = {data["id"]: data for data in map(yaml.safe_load, TEXTS.values())}
AWKWARD = 'it\'s a "café" ${x} \\n'
every_block = pytest.mark.parametrize("key", DESCRIPTIONS)


def placed(companion, key, **values):
    graph = companion.make_flow_graph()
    block = graph.new_block(key)
    for name, value in {"id": "under_test", **values}.items():
        block.params[name].set_value(str(value))
    graph.rewrite()
    graph.validate()
    return block


def complaints(block):
    """Companion's errors for the block and its parameters; its ports are not connected here."""
    return [text for part, text in block.iter_error_messages() if not part.is_port]


def needed_files(companion, key, folder):
    """Awkward names for the files that the block cannot do without."""
    block, files = placed(companion, key), {}
    for name, parameter in block.params.items() if complaints(block) else ():
        if parameter.dtype in ("file_open", "file_save") and parameter.hide != "all":
            files[name] = folder / (AWKWARD + ".sigmf-meta")
            if parameter.dtype == "file_open":
                write_sample(files[name])
    return files


def write_sample(path):
    path.write_text('{"global": {"core:datatype": "cf32_le", "core:num_channels": 2}}')
    path.with_suffix(".sigmf-data").write_bytes(bytes(800))


def evaluate(block, **names):
    namespace = {}
    exec(block.templates.render("imports"), namespace)
    return eval(block.templates.render("make"), namespace | names)


def binding_only():
    """Stands for the module, and checks a call's arguments without building the block."""
    signatures = {name: inspect.signature(getattr(eqnet, name)) for name in palette()}
    return SimpleNamespace(**{name: signature.bind for name, signature in signatures.items()})


def palette():
    classes = {name: getattr(eqnet, name) for name in eqnet.__all__}
    return {name for name, cls in classes.items() if not issubclass(cls, Exception)}


def test_the_module_exports_the_palette_and_its_exceptions_and_no_more():
    assert {f"eqnet_{name}" for name in palette()} == set(DESCRIPTIONS)
    assert set(TEXTS) == {f"{key}.block.yml" for key in DESCRIPTIONS}
    assert {name for name in vars(sys.modules["gnuradio.eqnet"]) if name[0] != "_"} <= {
        *eqnet.__all__
    }


@every_block
def test_a_description_is_tidy_and_documents_its_ports(companion, key):
    description, block = DESCRIPTIONS[key], placed(companion, key)
    assert re.fullmatch(r"\[EQ-Net\]/[\w -]+", description["category"])
    for port in [*description.get("inputs", ()), *description.get("outputs", ())]:
        assert port.get("label", port.get("id")).lower() in description["documentation"].lower()
    templates = yaml.safe_dump(
        [description.get(part) for part in ("templates", "inputs", "outputs")]
    )
    for parameter in description["parameters"]:
        assert re.search(rf"\b{parameter['id']}\b", templates), f"{parameter['id']} does nothing"
        if parameter["dtype"] == "enum":
            assert block.params[parameter["id"]].value in map(str, parameter["options"])


@every_block
def test_a_description_builds_a_block_with_the_same_ports(companion, key, tmp_path):
    if re.search("uhd|soapy", key + DESCRIPTIONS[key]["templates"]["make"], re.IGNORECASE):
        pytest.skip("building it would search for radios")
    block = placed(companion, key, **needed_files(companion, key, tmp_path))
    assert not complaints(block)
    built = evaluate(block)
    assert type(built).__name__ == key.removeprefix("eqnet_")
    sizes = {"byte": 1, "short": 2, "int": 4, "float": 4, "complex": 8}
    for ports, signature in (
        (block.sinks, built.input_signature()),
        (block.sources, built.output_signature()),
    ):
        streams = [port for port in ports if port.domain == "stream" and not port.hidden]
        assert signature.min_streams() == sum(not port.optional for port in streams)
        assert signature.max_streams() >= len(streams)
        for index, port in enumerate(streams):
            assert signature.sizeof_stream_item(index) == sizes[port.dtype] * port.vlen
        for port in ports:
            if port.domain == "message" and not port.hidden:
                name = pmt.intern(port.key)
                native = built.to_basic_block()
                assert native.has_msg_port(name) or native.message_port_is_hier(name), port.key
    for callback in block.templates.render("callbacks") or ():
        eval(f"built.{callback}", {"built": built, "np": np})


@every_block
def test_every_choice_gives_a_call_that_the_block_takes(companion, key):
    stand_in = binding_only()
    for parameter in DESCRIPTIONS[key]["parameters"]:
        for option in parameter.get("options", ()):
            block = placed(companion, key, **{parameter["id"]: option})
            if not any("Param" in str(part) for part, _ in block.iter_error_messages()):
                evaluate(block, eqnet=stand_in)


@every_block
def test_a_negative_count_is_flagged_before_the_graph_runs(companion, key, tmp_path):
    files = needed_files(companion, key, tmp_path)
    block = placed(companion, key, **files)
    for parameter in DESCRIPTIONS[key]["parameters"]:
        name = parameter["id"]
        if parameter["dtype"] == "int" and block.params[name].hide != "all":
            assert complaints(placed(companion, key, **files, **{name: -7})), name


@pytest.mark.parametrize(
    ("key", "values"),
    [
        *(("eqnet_mimo_channel", {"channel": name}) for name in ("awgn", "etu", "tdl-a", "cdl-d")),
        *(("eqnet_mimo_detector", {"method": name}) for name in ("kbest", "ep", "lmmse")),
        *(
            (f"eqnet_{name}", {"code": code})
            for name in ("channel_encoder", "channel_decoder", "harq_transmitter", "harq_buffer")
            for code in ("nr", "polar", "dvbs2-16200-1/2")
        ),
    ],
)
def test_choices_with_options_of_their_own_build(companion, key, values):
    block = placed(companion, key, **values)
    assert not complaints(block)
    assert evaluate(block).error is None


@pytest.mark.parametrize(
    ("name", "parameter", "offered"),
    [
        ("mimo_mapper", "modulation", QAM_MODULATIONS),
        ("mimo_channel", "channel", (*CHANNELS, "file")),
        ("mimo_detector", "method", DETECTORS),
        ("llr_quantizer", "method", QUANTIZERS),
        ("llr_dequantizer", "method", QUANTIZERS),
        ("harq_buffer", "quantizer", (*QUANTIZERS, "none")),
        ("harq_buffer", "code", CODES),
        ("harq_transmitter", "code", CODES),
        ("channel_encoder", "code", CODES),
        ("channel_decoder", "code", CODES),
    ],
)
def test_a_drop_down_offers_all_that_the_library_has(companion, name, parameter, offered):
    assert tuple(placed(companion, f"eqnet_{name}").params[parameter].options) == offered
