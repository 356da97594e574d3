"""Soft bits that cross to another flowgraph, which may start late or have another link."""

import re

import numpy as np
import pytest

gr = pytest.importorskip("gnuradio.gr")

from gnuradio import blocks, eqnet  # noqa: E402

DATA = np.random.default_rng(0).integers(0, 256, 36 * 200, np.uint8)


def sent(link):
    """The packed bytes and tags of a link with no noise and no feedback."""
    graph, sink = gr.top_block(), blocks.vector_sink_b()
    graph.connect(
        blocks.vector_source_b(DATA.tolist()),
        eqnet.harq_transmitter(link=link, feedback=False, max_attempts=1, processes=64, session=1),
        blocks.uchar_to_float(),
        blocks.add_const_ff(-0.5),
        blocks.multiply_const_ff(20),
        eqnet.llr_quantizer(link=link, method="uniform", tuning="latency"),
        sink,
    )
    graph.run()
    return np.array(sink.data()), sink.tags()


def received(link, data, tags, missing=slice(0, 0)):
    kept = np.delete(np.arange(len(data)), missing)
    moved = [
        gr.python_to_tag([int(np.searchsorted(kept, tag.offset)), tag.key, tag.value, tag.srcid])
        for tag in tags
        if tag.offset in kept
    ]
    graph, sink = gr.top_block(), blocks.vector_sink_b()
    unpacker = eqnet.llr_dequantizer(link=link, live=True)
    buffer = eqnet.harq_buffer(link=link, quantizer="none")
    graph.connect(blocks.vector_source_b(data[kept].tolist(), False, 1, moved), unpacker, buffer)
    graph.connect(buffer, sink)
    graph.run()
    eqnet.raise_if_failed(graph)
    return bytes(sink.data()), unpacker, buffer


@pytest.fixture(scope="module")
def link():
    return eqnet.make_link(2, "16qam")


def test_a_whole_stream_arrives_and_the_saving_is_counted(link, caplog):
    data, tags = sent(link)
    got, unpacker, _ = received(link, data, tags)
    assert got == DATA.tobytes() and not caplog.records
    rate, bits, saved = map(float, re.findall(r"\d+\.\d+", unpacker.status())[:3])
    assert bits == pytest.approx(8 * len(data) / (200 * 648), abs=0.01) and 3 < bits < 3.6
    assert saved == pytest.approx(rate * (32 / bits - 1), abs=0.06, rel=0.01)


def test_a_live_decoder_joins_midway(link, caplog):
    got, unpacker, buffer = received(link, *sent(link), missing=slice(0, 10_001))
    assert len(got) > len(DATA) / 2 and DATA.tobytes().endswith(got)
    assert unpacker.gaps == buffer.harq.failures == 0 and "ERROR" not in caplog.text


@pytest.mark.parametrize("start", [9_000, 11_111, 20_000])
def test_what_follows_a_break_is_never_taken_for_the_burst_before_it(link, start, caplog):
    got, unpacker, buffer = received(link, *sent(link), missing=slice(start, start + 4_000))
    assert got[:360] == DATA[:360].tobytes() and got[-360:] == DATA[-360:].tobytes()
    assert unpacker.gaps == 1 and buffer.harq.failures == 0 < buffer.harq.lost
    assert caplog.text.count("waiting for a chunk") == 1


@pytest.mark.parametrize(
    ("other", "message"),
    [
        ((2, "16qam", "wifi-648-2/3"), "wifi-648-2/3 in the far harq_transmitter but wifi-648-1/2"),
        ((2, "qpsk"), "2x16qam was expected"),
    ],
)
def test_a_sender_of_another_link_is_named_once(link, other, message, caplog):
    got, *_ = received(link, *sent(eqnet.make_link(*other)))
    assert not got and caplog.text.count(message) == 1
