"""Each Companion description builds its block, and the two agree."""

import ast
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
from gnuradio import eqnet, gr

from eqnet.channels import CHANNELS, Impairments
from eqnet.coding import CODES
from eqnet.constellations import QAM_MODULATIONS
from eqnet.detection import DETECTORS
from eqnet.quantization import QUANTIZERS

FOLDER = Path(__file__).resolve().parents[2] / "grc"
TEXTS = {path.name: path.read_text() for path in sorted(FOLDER.glob("*.block.yml"))}
DESCRIPTIONS = {data["id"]: data for data in map(yaml.safe_load, TEXTS.values())}
AWKWARD = 'it\'s a "café" ${x} \\n'
every_description = pytest.mark.parametrize("key", DESCRIPTIONS)
every_block = pytest.mark.parametrize("key", [key for key in DESCRIPTIONS if key != "eqnet_link"])


def parameters_of(key):
    return {parameter["id"] for parameter in DESCRIPTIONS[key]["parameters"]}


def add(graph, key, **values):
    block = graph.new_block(key)
    for name, value in values.items():
        block.params[name].set_value(str(value))
    return block


def placed(companion, key, graph=None, **values):
    graph = graph or companion.make_flow_graph()
    block = add(graph, key, **{"id": "under_test", **values})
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
    call = ast.parse(block.templates.render("make")).body[0]  # a widget's placing may follow
    return eval(ast.unparse(call), namespace | names)


def binding_only():
    """Stands for the module, and checks a call's arguments without building the block."""
    signatures = {name: inspect.signature(getattr(eqnet, name)) for name in palette()}
    return SimpleNamespace(**{name: signature.bind for name, signature in signatures.items()})


def palette():
    return set(eqnet.__all__) - {"BlockError", "make_link", "raise_if_failed"}


def test_the_module_exports_the_palette_and_its_exceptions_and_no_more():
    assert {f"eqnet_{name}" for name in (*palette(), "link")} == set(DESCRIPTIONS)
    assert set(TEXTS) == {f"{key}.block.yml" for key in DESCRIPTIONS}
    visible = {name for name in vars(sys.modules["gnuradio.eqnet"]) if name[0] != "_"}
    assert visible <= {*eqnet.__all__, "blocks", "monitor", "radios", "runtime"}


@every_description
def test_a_description_is_tidy_and_documents_its_ports(companion, key):
    description, block = DESCRIPTIONS[key], placed(companion, key)
    assert re.fullmatch(r"\[EQ-Net\]/[\w -]+", description["category"])
    for port in [*description.get("inputs", ()), *description.get("outputs", ())]:
        assert port.get("label", port.get("id")).lower() in description["documentation"].lower()
    templates = yaml.safe_dump(
        [description.get(part) for part in ("templates", "inputs", "outputs")]
    )
    for parameter in description["parameters"]:
        used = re.search(rf"\b{parameter['id']}\b", templates) or parameter["id"] == "check"
        assert used, f"{parameter['id']} does nothing"
        if parameter["dtype"] == "enum":
            assert block.params[parameter["id"]].value in map(str, parameter["options"])


@every_block
def test_a_description_builds_a_block_with_the_same_ports(companion, key, tmp_path):
    if re.search("uhd|soapy|radio_s", key + DESCRIPTIONS[key]["templates"]["make"], re.IGNORECASE):
        pytest.skip("building it would open a radio")
    block = placed(companion, key, **needed_files(companion, key, tmp_path))
    assert not complaints(block)
    built = evaluate(block)
    assert type(built).__name__ == key.removeprefix("eqnet_")
    assert_same_ports(block, built)
    for callback in block.templates.render("callbacks") or ():
        eval(f"built.{callback}", {"built": built, "np": np})


def assert_same_ports(block, built):
    sizes = {"byte": 1, "short": 2, "int": 4, "float": 4, "complex": 8}
    for ports, signature in (
        (block.sinks, built.input_signature()),
        (block.sources, built.output_signature()),
    ):
        streams = [port for port in ports if port.domain == "stream" and not port.hidden]
        if ports is block.sinks or not isinstance(
            built, gr.hier_block2
        ):  # whose outputs may be open
            assert signature.min_streams() == sum(not port.optional for port in streams)
        assert signature.max_streams() >= len(streams)
        for index, port in enumerate(streams):
            assert signature.sizeof_stream_item(index) == sizes[port.dtype] * port.vlen
        for port in ports:
            if port.domain == "message" and not port.hidden:
                name = pmt.intern(port.key)
                native = built.to_basic_block()
                assert native.has_msg_port(name) or native.message_port_is_hier(name), port.key


@pytest.mark.parametrize("key", [key for key in DESCRIPTIONS if "link" in parameters_of(key)])
def test_a_link_takes_the_place_of_a_blocks_own_fields(companion, key, tmp_path):
    graph = companion.make_flow_graph()
    add(graph, "eqnet_link", id="ours", streams=1, modulation="16qam", code="wifi-1296-3/4")
    files = needed_files(companion, key, tmp_path)
    classical = {"method": "max-mi" if "quantizer" in key else "maxlog", "quantizer": "max-mi"}
    choices = {name: value for name, value in classical.items() if name in parameters_of(key)}
    block = placed(companion, key, graph, link="ours", **choices, **files)
    assert not complaints(block)
    own = {"streams", "modulation", "code"} & block.params.keys()
    assert {block.params[name].hide for name in own} <= {"all"}
    built = evaluate(block, ours=graph.namespace["ours"])
    assert_same_ports(block, built)
    wanted = {"streams": 1, "modulation": "16qam", "code": "wifi-1296-3/4"}
    assert getattr(built, "link_fields", {}).items() <= wanted.items()


@pytest.mark.parametrize("variable", ["a_name", "z_name"])
def test_a_link_takes_variables_from_the_moment_that_its_file_opens(companion, variable, caplog):
    graph = companion.make_flow_graph()
    add(graph, "variable", id=variable, value="'16qam'")
    add(graph, "eqnet_link", id="link", streams=3, modulation=variable)
    mapper = add(graph, "eqnet_mimo_mapper", id="mapper", modulation=variable)
    splitter = add(graph, "blocks_vector_to_streams", id="split", num_streams="link.streams")
    graph.rewrite()
    graph.connect(splitter.sources[2], add(graph, "blocks_null_sink", id="sink").sinks[0])
    assert evaluate(mapper, **{variable: "qpsk"}).constellation.name == "qpsk"
    opened = companion.make_flow_graph()
    assert not opened.import_data(graph.export_data()), "a connection was lost"
    assert opened.namespace["link"].modulation == "16qam" and not caplog.records


@pytest.mark.parametrize(
    ("name", "values", "reason"),
    [
        ("link", {"modulation": "65qam"}, 'did you mean "64qam"'),
        ("link", {"code": "nr", "n": 961}, "961"),
        ("mimo_mapper", {"modulation": "no_such_variable"}, "unknown modulation"),
        ("mimo_detector", {"method": "eqnet", "streams": 9, "receivers": 9}, "9 streams"),
        ("mimo_detector", {"method": "eqnet", "model": "/nowhere"}, "nowhere"),
        ("llr_quantizer", {"method": "max-mi", "bits_per_llr": 2.3}, "2.3"),
        ("harq_buffer", {"quantizer": "eqnet", "streams": 5}, "for 5 streams"),
        ("harq_transmitter", {"code": "nr", "n": 961}, "961"),
        ("mimo_receiver", {"detector": "oampnet2", "detector_model": "/nowhere"}, "nowhere"),
        ("ofdm_receiver", {"modulation": "1024qam", "quantizer": "eqnet"}, "1024qam"),
        ("ofdm_transmitter", {"code": "nr", "n": 961}, "961"),
        ("nos_encoder", {"bits": 48, "streams": 5}, "5"),
        ("soft_demapper", {"modulation": "12psk"}, "unknown modulation"),
        ("channel_encoder", {"code": "wifi-649-1/2"}, "did you mean"),
    ],
)
def test_a_choice_that_cannot_run_is_marked_with_the_reason(companion, name, values, reason):
    assert reason in " ".join(complaints(placed(companion, f"eqnet_{name}", **values)))


def test_a_model_that_may_lie_beside_the_flowgraph_is_not_marked(companion):
    assert not complaints(placed(companion, "eqnet_mimo_detector", model="models/mine"))


@every_block
def test_every_choice_gives_a_call_that_the_block_takes(companion, key, monkeypatch):
    monkeypatch.setattr(eqnet, "_tried", lambda *_: "raw")  # which would load each code and model
    stand_in = binding_only()
    for parameter in DESCRIPTIONS[key]["parameters"]:
        for option in parameter.get("options", ()):
            block = placed(companion, key, **{parameter["id"]: option})
            if not any("Param" in str(part) for part, _ in block.iter_error_messages()):
                evaluate(block, eqnet=stand_in)


@every_description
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
        ("mimo_receiver", "detector", DETECTORS),
        ("ofdm_receiver", "detector", DETECTORS),
        ("mimo_receiver", "quantizer", (*QUANTIZERS, "none")),
        ("ofdm_receiver", "quantizer", (*QUANTIZERS, "none")),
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


def test_the_ofdm_channel_offers_every_fault_with_the_librarys_default(companion):
    stand_in = SimpleNamespace(ofdm_channel=dict)
    given = evaluate(placed(companion, "eqnet_ofdm_channel"), eqnet=stand_in)
    assert Impairments().model_dump().items() <= given.items()
