import numpy as np
import pytest

pytest.importorskip("gnuradio.gr")

import pmt
from gnuradio import blocks, eqnet, gr

from eqnet.channels import ChannelOptions, Impairments, SampleChannel
from eqnet.ofdm import Deframer, Framer
from eqnet.recordings import Recording
from eqnet_cli.flowgraphs.runner import run

CLASSICAL = {"detector": "lmmse", "quantizer": "uniform"}
X = np.exp(2j * np.pi * np.random.default_rng(0).random((52 * 12, 2))).astype(np.complex64)


def sink_for(graph, block, port=0, vlen=1, make=blocks.vector_sink_c):
    sink = make(vlen)
    graph.connect((block, port), sink)
    return sink


def feed(graph, streams, block, tags=((), ())):
    for port, stream in enumerate(streams):
        graph.connect(blocks.vector_source_c(list(stream), tags=list(tags[port])), (block, port))


def tag(offset, key, value):
    return gr.python_to_tag(
        {"offset": offset, "key": pmt.intern(key), "value": value, "srcid": pmt.PMT_F}
    )


def timed(*stamps):
    """UHD's tags, from pairs of an offset and the radio's count of samples there."""
    times = [
        tag(offset, "rx_time", pmt.make_tuple(pmt.from_uint64(5), pmt.from_double(count / 1e6)))
        for offset, count in stamps
    ]
    return [tag(0, "rx_rate", pmt.from_double(1e6)), *times]


def heard():
    samples = np.concatenate(Framer(2).packets(X[..., None]))
    return SampleChannel("tdl-a", 2, 2, 30, Impairments(carrier_offset=0.5, delay=50))(samples)


def deframe(streams, tags=((), ()), most=None):
    graph, block = gr.top_block(), eqnet.ofdm_deframer(slots=1)
    feed(graph, streams, block, tags)
    y, h = sink_for(graph, block, 0, 2), sink_for(graph, block, 1, 4)
    sink_for(graph, block, 2, make=blocks.vector_sink_f)
    if most:
        graph.set_max_noutput_items(most)
    run(graph)
    return block, np.reshape(y.data(), (-1, 2)), np.reshape(h.data(), (-1, 2, 2)), y.tags()


@pytest.mark.parametrize("most", [None, 101])
def test_the_deframer_gives_the_librarys_result_and_tags_each_frame(most):
    frames = Deframer(2).push(heard())
    _, y, _, tags = deframe(heard().T, most=most)
    np.testing.assert_array_equal(y, np.concatenate([frame.uses()[0] for frame in frames]))
    values = {(str(t.key), t.offset): pmt.to_python(t.value) for t in tags}
    for number, frame in enumerate(frames):
        expected = frame.measurements() | {"frame_start": frame.position}
        assert {key: values[key, 104 * number] for key in expected} == expected


@pytest.mark.parametrize("lengths", [(0, 0), (1, 1), (997, 997), (100_000, 5), (5, 100_000)])
def test_the_deframer_ends_with_its_shortest_input(lengths):
    _, y, _, _ = deframe([np.ones(length) for length in lengths])
    assert len(y) == 0


def test_antennas_come_back_in_step_after_an_overflow():
    samples = heard()
    size = len(samples) // 6
    # Both lose the third frame's start, but not the same samples.
    first, second = (2 * size + 20, 2 * size + 500), (2 * size + 90, 2 * size + 777)
    streams = [np.delete(samples[:, port], slice(*gap)) for port, gap in enumerate((first, second))]
    block, y, h, _ = deframe(streams, [timed((0, 0), gap) for gap in (first, second)])
    assert (block.frames, block.gaps) == (5, 1)
    sent = np.delete(X, np.s_[208:312], axis=0)
    assert np.mean(abs(y - np.einsum("urs,us->ur", h, sent)) ** 2) < 0.02


@pytest.mark.parametrize("uses", [0, 1, 619])
def test_every_sample_lies_in_a_burst_that_uhd_and_soapy_accept(uses):
    graph, framer = gr.top_block(), eqnet.ofdm_framer(slots=1, symbols=5, timed_rate=1e4, tail=99)
    graph.connect(blocks.vector_source_c(X[:uses].ravel(), vlen=2), framer)
    first, second = sink_for(graph, framer, 0), sink_for(graph, framer, 1)
    run(graph)
    frames = [*Framer(5).packets(X[:uses, :, None]), np.zeros((99 * (uses > 0), 2))]
    np.testing.assert_array_equal(
        np.transpose([first.data(), second.data()]), np.concatenate(frames)
    )
    # Both sinks read input 0 alone, take a long, and drop whatever lies between bursts.
    lengths = [t for t in first.tags() if str(t.key) == "packet_len"]
    assert all(pmt.is_integer(t.value) for t in lengths)
    sizes = [pmt.to_long(t.value) for t in lengths]
    assert np.cumsum([0, *sizes]).tolist() == [*(t.offset for t in lengths), len(first.data())]
    times = [t for t in first.tags() if str(t.key) == "tx_time"]
    assert [t.offset for t in times] == [t.offset for t in lengths]
    assert all(pmt.is_uint64(pmt.tuple_ref(t.value, 0)) for t in times)
    starts = [sum(pmt.to_python(t.value)) for t in times]
    assert (np.diff(starts) > np.array(sizes[:-1]) / 1e4).all()


def test_untagged_symbols_are_refused_with_the_cure():
    graph, framer = gr.top_block(), eqnet.ofdm_framer()
    graph.connect(blocks.vector_source_c(X.ravel(), vlen=2), framer)
    sink_for(graph, framer, 0), sink_for(graph, framer, 1)
    with pytest.raises(eqnet.BlockError, match="HARQ transmitter"):
        run(graph)


def test_the_channel_block_gives_the_librarys_samples(tmp_path):
    graph = gr.top_block()
    block = eqnet.ofdm_channel(2, 3, 10, "tdl-c", 5, delay_spread=50e-9, clock_offset_ppm=40)
    recorder = eqnet.recording_sink(tmp_path / "a.sigmf-meta", 3)
    feed(graph, X.T, block)
    for port in range(3):
        graph.connect((block, port), (recorder, port))
    graph.set_max_noutput_items(97)
    run(graph)
    fading = ChannelOptions(name="tdl-c", delay_spread=50e-9)
    model = SampleChannel(fading, 3, 2, 10, Impairments(clock_offset_ppm=40), 5)
    with Recording(tmp_path / "a.sigmf-meta") as recording:
        ((samples, _),) = recording
    np.testing.assert_allclose(samples, np.concatenate([model(X), model.flush()]), atol=1e-5)


def transfer(data, snr_db, receiver_modulation="64qam", **sending):
    graph = gr.top_block()
    transmitter = eqnet.ofdm_transmitter(processes=64, session=1, **sending)
    channel = eqnet.ofdm_channel(snr_db=snr_db, channel="awgn", carrier_offset=1, dc_offset_db=-15)
    receiver = eqnet.ofdm_receiver(modulation=receiver_modulation, **CLASSICAL)
    graph.connect(blocks.vector_source_b(list(data)), transmitter)
    for port in range(2):
        graph.connect((transmitter, port), (channel, port))
        graph.connect((channel, port), (receiver, port))
    graph.msg_connect(receiver, "feedback", transmitter, "feedback")
    sink = sink_for(graph, receiver, make=blocks.vector_sink_b)
    run(graph)
    return bytes(sink.data()), receiver


@pytest.mark.parametrize("length", [0, 1, 4999])
def test_bytes_arrive_with_harq_at_work(length):
    data = np.random.default_rng(0).bytes(length)
    arrived, receiver = transfer(data, 10, feedback=True, max_attempts=8)
    assert arrived == data
    assert receiver.harq.retransmissions >= length // 100


def test_blind_repeats_are_combined():
    data = np.random.default_rng(0).bytes(1000)
    assert transfer(data, 8)[0] == b""
    assert transfer(data, 8, max_attempts=4)[0] == data


def test_frames_of_another_link_are_counted_and_not_decoded():
    arrived, receiver = transfer(bytes(100), 30, receiver_modulation="16qam")
    assert arrived == b"" and receiver.deframer.skipped == {"another link": 1}


def test_nos_packets_cross_the_air():
    graph, messages = gr.top_block(), [[n % 32, n, 7] for n in range(70)]
    encoder, decoder = eqnet.nos_encoder(32, 2), eqnet.nos_decoder(32, 2, 2)
    framer, deframer = eqnet.ofdm_framer(slots=16), eqnet.ofdm_deframer(slots=16)
    channel, inbox = eqnet.ofdm_channel(snr_db=16, carrier_offset=0.7), blocks.message_debug()
    graph.connect(encoder, framer)
    for source, target, ports in [
        (framer, channel, 2),
        (channel, deframer, 2),
        (deframer, decoder, 3),
    ]:
        for port in range(ports):
            graph.connect((source, port), (target, port))
    graph.msg_connect(decoder, "pdus", inbox, "store")
    for message in messages:
        encoder._post(pmt.intern("pdus"), pmt.cons(pmt.PMT_NIL, pmt.init_u8vector(3, message)))
    run(graph, lambda: inbox.num_messages() + decoder.failures == len(messages))
    got = [
        pmt.u8vector_elements(pmt.cdr(inbox.get_message(n))) for n in range(inbox.num_messages())
    ]
    assert got == messages
