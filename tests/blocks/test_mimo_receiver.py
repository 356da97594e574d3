"""The block that detects, decodes and combines in passes."""

import numpy as np
import pytest

gr = pytest.importorskip("gnuradio.gr")

from gnuradio import blocks, eqnet  # noqa: E402

pytestmark = pytest.mark.timeout(200, method="thread")
LINK = eqnet.make_link(2, "16qam")


def transfer(length, snr_db=10, cut=10**7, ends_at=(None, None), sending=None, **options):
    """Returns the bytes sent, the bytes delivered and the receiver. `ends_at` cuts y or h short."""
    data = np.random.default_rng(0).integers(0, 256, length).tolist()
    graph, sink = gr.top_block(), blocks.vector_sink_b()
    sender = eqnet.harq_transmitter(link=LINK, session=1, **(sending or {"processes": 64}))
    channel = eqnet.mimo_channel(snr_db=snr_db, link=LINK)
    receiver = eqnet.mimo_receiver(LINK, 2, channel.noise_var, "lmmse", quantizer="none", **options)
    graph.connect(blocks.vector_source_b(data), sender, eqnet.mimo_mapper(link=LINK), channel)
    for port, end in enumerate(ends_at):
        head = [blocks.head(16 << port, end)] if end else []
        graph.connect((channel, port), *head, (receiver, port))
    graph.connect(receiver, sink)
    graph.msg_connect(receiver, "feedback", sender, "feedback")
    graph.run(cut)
    eqnet.raise_if_failed(graph)
    return data, sink.data(), receiver


@pytest.mark.parametrize("length", [0, 1, 1009])
def test_a_stream_arrives_the_same_however_it_is_cut_or_shared(length):
    failures = set()
    for options in ({}, {"cut": 53, "tuning": "latency"}, {"threads": 2}):
        sent, delivered, receiver = transfer(length, **options)
        assert delivered == sent
        failures.add(receiver.harq.failures)
    assert len(failures) == 1


def test_passes_spare_retransmissions():
    once, often = (transfer(36 * 300, passes=passes)[2].harq for passes in (1, 4))
    assert once.delivered == often.delivered == 300
    assert 0 < often.retransmissions < 0.6 * once.retransmissions


@pytest.mark.parametrize("ends_at", [(850, None), (None, 850), (850, 850)])
def test_an_input_that_ends_inside_a_block_does_not_hang_the_graph(ends_at):
    sending = {"feedback": False, "max_attempts": 2}
    _, delivered, receiver = transfer(36 * 20, -10, ends_at=ends_at, sending=sending, passes=1)
    assert not delivered and receiver.harq.failures == 850 // LINK.uses


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"link": "64qam"}, "link must come from eqnet.make_link"),
        ({"receivers": 1}, "receivers must be from 2"),
        ({"passes": 0}, "passes must be from 1"),
        ({"noise_var": -1}, "noise_var must be 0 or more"),
    ],
)
def test_a_mistake_is_named(arguments, message):
    with pytest.raises(ValueError, match=message):
        eqnet.mimo_receiver(**arguments)
