"""The code of the radio examples. It is never run: making a radio's block searches the network."""

import re
from pathlib import Path

import pytest

EXAMPLES = Path(__file__).resolve().parents[2] / "examples"
UHD_SINK = [
    "channels=list(range(0,2))",
    "),'packet_len',)",
    "set_time_now(uhd.time_spec(time.time())",
    "timed_rate=samp_rate",
    "length_tag='packet_len'",
    "set_center_freq(freq,1)",
]
SOAPY_SINK = ["set_length_tag_name('packet_len')", "length_tag='packet_len'", "timed_rate=0"]
SECOND_SOAPY_CHANNEL = ["set_sample_rate(1,self.samp_rate)", "set_frequency(1,freq)"]
EXPECTED = {
    "usrp_tx": UHD_SINK,
    "nos_usrp": UHD_SINK,
    "usrp_rx": ["channels=list(range(0,2))", "set_center_freq(freq,1)", "set_antenna('RX2',1)"],
    "soapy_tx": SOAPY_SINK + SECOND_SOAPY_CHANNEL,
    "soapy_rx": ["set_gain_mode(1,False)", *SECOND_SOAPY_CHANNEL],
    "soapy_one_antenna_tx": [*SOAPY_SINK, "set_antenna(0,'A')"],
    "soapy_one_antenna_rx": ["set_gain_mode(0,False)", "set_antenna(0,'A_BALANCED')"],
}


@pytest.mark.parametrize("name", EXPECTED)
def test_a_radio_example_has_the_settings_that_its_driver_needs(companion, name, tmp_path):
    graph = companion.make_flow_graph(str(EXAMPLES / f"eqnet_{name}.grc"))
    graph.rewrite()
    graph.validate()
    generator = companion.Generator(graph, str(tmp_path))
    generator.write()
    code = re.sub(r"\s", "", Path(generator.file_path).read_text())
    assert [setting for setting in EXPECTED[name] if setting not in code] == []
    # No frequency is assumed, and the check for one runs before the radio starts.
    assert "freq=0" in code and "ifself.freq<=0:raiseSystemExit" in code
    assert code.index("snippets_main_after_init(tb)", code.index("defmain")) < code.index(
        "tb.start("
    )
