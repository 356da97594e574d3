"""UHD and SoapySDR search the network when a block is made, so these tests never make one."""

import sys
from unittest.mock import Mock, call

import pytest

pytest.importorskip("gnuradio.gr")

from gnuradio.eqnet.radios.radio import Radio


@pytest.fixture(autouse=True)
def drivers(monkeypatch):
    uhd, soapy = Mock(), Mock()
    for block in (uhd.usrp_sink, uhd.usrp_source):
        block.return_value.get_samp_rate.return_value = 2e6
    for block in (soapy.sink, soapy.source):
        block.return_value.get_sample_rate.return_value = 2e6
    monkeypatch.setitem(sys.modules, "gnuradio.uhd", uhd)
    monkeypatch.setitem(sys.modules, "gnuradio.soapy", soapy)
    return uhd, soapy


def test_a_usrp_sends_timed_bursts_on_both_channels(drivers):
    uhd, radio = drivers[0], Radio("UHD:type=b200,serial=A:1", 2e6, 915e6, 40, "TX/RX")
    sink = radio.sink(None, 2)
    uhd.stream_args.assert_called_once_with(cpu_format="fc32", channels=[0, 1])
    uhd.usrp_sink.assert_called_once_with("type=b200,serial=A:1", uhd.stream_args(), "packet_len")
    sink.set_samp_rate.assert_called_once_with(2e6)
    assert sink.set_center_freq.mock_calls == [call(915e6, 0), call(915e6, 1)]
    assert sink.set_gain.mock_calls == [call(40, 0), call(40, 1)]
    assert sink.set_antenna.mock_calls == [call("TX/RX", 0), call("TX/RX", 1)]
    sink.set_time_now.assert_called_once()
    assert (radio.framing(2)["timed_rate"], radio.framing(1)["timed_rate"]) == (2e6, 0)


def test_a_usrp_receives_on_two_channels_and_a_changed_rate_is_reported(drivers, caplog):
    source, antennas = Radio("uhd:", 2.1e6, 915e6).source(None, None, None)
    assert antennas == 2 and source is drivers[0].usrp_source()
    source.set_gain.assert_not_called()
    assert "2000000" in caplog.text


def test_soapy_takes_the_channel_first_and_a_length_tag(drivers):
    radio = Radio("soapy:driver=lime", 2e6, 915e6, 20)
    sink, (source, _) = radio.sink(None, 2), radio.source(None, 1, None)
    drivers[1].sink.assert_called_once_with("driver=lime", "fc32", 2, "", "", [""] * 2, [""] * 2)
    assert sink.set_sample_rate.mock_calls == [call(0, 2e6), call(1, 2e6)]
    assert sink.set_frequency.mock_calls == [call(0, 915e6), call(1, 915e6)]
    assert sink.set_gain.mock_calls == [call(0, 20), call(1, 20)]
    sink.set_length_tag_name.assert_called_once_with("packet_len")
    source.set_gain_mode.assert_called_once_with(0, False)
    assert not radio.framing(2)["timed_rate"]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("uhd:",), "--freq"),
        (("soapy",), "--freq"),
        (("uhd:", 1e6, float("nan")), "--freq"),
        (("zmq:x", 0), "--rate"),
        (("sopy:driver=lime",), 'mean "soapy:driver=lime"'),
        (("tcp://127.0.0.1:5555",), 'mean "zmq:tcp://127.0.0.1:5555"'),
    ],
)
def test_a_mistake_is_refused_before_any_radio_is_touched(arguments, message):
    with pytest.raises(ValueError, match=message):
        Radio(*arguments)
