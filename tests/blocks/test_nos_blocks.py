import time

import numpy as np
import pytest

gr = pytest.importorskip("gnuradio.gr")
import pmt  # noqa: E402
from gnuradio import blocks, eqnet  # noqa: E402

from eqnet import make_nos  # noqa: E402
from eqnet.channels import Noise, make_channel  # noqa: E402


def pdu(message, metadata=None):
    return pmt.cons(pmt.to_pmt(metadata or {}), pmt.init_u8vector(len(message), list(message)))


def received(debug):
    messages = [debug.get_message(index) for index in range(debug.num_messages())]
    return [(pmt.to_python(pmt.car(m)), bytes(pmt.u8vector_elements(pmt.cdr(m)))) for m in messages]


def post(block, port, *messages):
    for message in messages:
        block.to_basic_block()._post(pmt.intern(port), message)


def test_messages_cross_a_channel_and_misfits_are_refused(caplog):
    messages = [number.to_bytes(5, "big") for number in range(1000, 1053)]
    graph, good, refused = gr.top_block(), blocks.message_debug(), blocks.message_debug()
    encoder, sent = eqnet.nos_encoder(48, streams=3), blocks.vector_sink_c(3)
    channel = eqnet.mimo_channel(3, 4, snr_db=15, coherence=16)
    decoder = eqnet.nos_decoder(48, streams=3, receivers=4)
    graph.connect(encoder, channel)
    graph.connect(encoder, sent)
    for port in range(3):
        graph.connect((channel, port), (decoder, port))
    graph.msg_connect(decoder, "pdus", good, "store")
    graph.msg_connect(encoder, "refused", refused, "store")
    misfits = pdu(b"too long"), pdu(b"\xff\0\0\0\0"), pmt.intern("text")
    post(encoder, "pdus", pdu(messages[0], {"sensor": 7}), *misfits, *map(pdu, messages[1:]))
    graph.start()
    deadline = time.monotonic() + 60
    while good.num_messages() < len(messages) and time.monotonic() < deadline:
        time.sleep(0.02)
    graph.stop()
    graph.wait()

    metadata, delivered = zip(*received(good), strict=True)
    assert list(delivered) == messages
    assert [fields["packet"] for fields in metadata] == list(range(53))
    assert min(fields["confidence"] for fields in metadata) > 0.99
    assert encoder.refused == refused.num_messages() == 3
    assert "5 bytes, the first at most 31" in caplog.text
    tags = {(tag.offset, str(tag.key), pmt.to_python(tag.value)) for tag in sent.tags()}
    assert tags == {(0, "sensor", 7), *((16 * i, "packet_len", 16) for i in range(53))}


def test_the_encoder_sends_all_that_came_before_the_end():
    graph, encoder, sent = (
        gr.top_block(),
        eqnet.nos_encoder(32, tuning="latency"),
        blocks.vector_sink_c(4),
    )
    graph.connect(encoder, sent)
    post(encoder, "pdus", *[pdu(b"\1\2\3")] * 701)
    post(encoder, "system", pmt.cons(pmt.intern("done"), pmt.from_long(1)))
    graph.run()
    assert len(sent.data()) == 701 * 32


@pytest.mark.parametrize("packets", [0, 1, 131])
@pytest.mark.parametrize(("threads", "cut"), [(1, 5), (2, 10**6)])
def test_the_decoder_gives_the_librarys_verdicts_however_the_stream_is_cut(packets, threads, cut):
    nos = make_nos(32, list_size=16)
    h = make_channel("rayleigh", 4, 4).draw(packets)
    y = Noise(0).add(h @ nos.encode(np.random.default_rng(0).integers(0, 2, (packets, 21))), 2.5)
    y[5:6, 0, 0] = np.nan
    payload, ok = nos.decode(y, h, 2.5)

    graph, flags = gr.top_block(), blocks.vector_sink_b()
    good, failed = blocks.message_debug(), blocks.message_debug()
    decoder = eqnet.nos_decoder(32, noise_var=2.5, list_size=16, threads=threads)
    for port, (values, width) in enumerate([(y.swapaxes(1, 2), 4), (h.repeat(8, axis=0), 16)]):
        source = blocks.vector_source_c([*values.ravel().tolist(), *[0] * 3 * width], vlen=width)
        graph.connect(source, (decoder, port))
    graph.connect(decoder, flags)
    graph.msg_connect(decoder, "pdus", good, "store")
    graph.msg_connect(decoder, "failed", failed, "store")
    graph.run(cut)
    decoder.raise_if_failed()

    assert flags.data() == ok.tolist()
    numbers = [int.from_bytes(message, "big") for _, message in received(good)]
    assert numbers == (payload[ok] @ (1 << np.arange(21)[::-1])).tolist()
    assert [(m["packet"], data) for m, data in received(failed)] == [
        (index, b"") for index in np.flatnonzero(~ok)
    ]
    assert (decoder.failures, decoder.erasures) == (np.sum(~ok), packets > 5)
