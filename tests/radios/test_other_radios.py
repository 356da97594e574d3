"""Recordings and ZeroMQ behind the radio blocks, and mistakes in a radio's name."""

import socket

import numpy as np
import pytest

pytest.importorskip("gnuradio.gr")

from gnuradio import blocks, eqnet, gr
from gnuradio.eqnet.radios import RadioSettings


def through(sink, samples):
    graph = gr.top_block()
    for antenna, stream in enumerate(samples):
        graph.connect(blocks.vector_source_c(stream), (sink, antenna))
    return graph


def collected(source, count):
    graph, kept = gr.top_block(), [blocks.vector_sink_c() for _ in range(source.antennas or 1)]
    for antenna, sink in enumerate(kept):
        graph.connect((source, antenna), blocks.head(gr.sizeof_gr_complex, count), sink)
    graph.run()
    return np.array([sink.data() for sink in kept], np.complex64)


@pytest.fixture
def samples():
    return np.random.default_rng(1).normal(size=(3, 2 * 20011)).view(complex).astype(np.complex64)


def test_a_recording_plays_what_was_sent_to_it(tmp_path, samples):
    sink = eqnet.radio_sink(tmp_path / "air.sigmf-meta", 3, 2e6, 915e6, gain=30)
    through(sink, samples).run()
    assert (sink.samples, sink.problem, sink.drained, sink.delay) == (20011, None, True, 0)
    source = eqnet.radio_source(tmp_path / "air.sigmf-meta", None)
    np.testing.assert_array_equal(collected(source, 1 << 20), samples)


@pytest.mark.parametrize("antennas", [3, None])
def test_zeromq_carries_the_antennas_in_turn(samples, antennas):
    with socket.create_server(("127.0.0.1", 0)) as probe:
        address = f"zmq:tcp://127.0.0.1:{probe.getsockname()[1]}"
    sender = through(eqnet.radio_sink(address, 3), samples)
    sender.start()
    expected = samples if antennas else samples.T.reshape(1, -1)
    heard = collected(eqnet.radio_source(address, antennas), expected.shape[1])
    sender.stop()
    sender.wait()
    np.testing.assert_array_equal(heard, expected)


def test_a_format_is_refused_for_a_live_source():
    with pytest.raises(ValueError, match="for recordings and raw files"):
        eqnet.radio_source("zmq:tcp://127.0.0.1:1", sample_format="ci8")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("uhd:",), "--freq"),
        (("soapy",), "--freq"),
        ((" ",), "name a radio"),
        (("uhd:", 1e6, float("nan")), "--freq"),
        (("uhd:", 1e6, 1e9, float("inf")), "--gain"),
        (("zmq:x", 0), "--rate"),
        (("sopy:driver=lime",), 'mean "soapy:driver=lime"'),
        (("tcp://127.0.0.1:5555",), 'mean "zmq:tcp://127.0.0.1:5555"'),
    ],
)
def test_a_mistake_is_refused_before_any_radio_is_touched(arguments, message):
    with pytest.raises(ValueError, match=message):
        RadioSettings(*arguments)
