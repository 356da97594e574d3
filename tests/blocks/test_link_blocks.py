import time

import numpy as np
import pytest

gr = pytest.importorskip("gnuradio.gr")

import pmt  # noqa: E402
from gnuradio import blocks, eqnet, fec  # noqa: E402
from gnuradio.eqnet.runtime.harq_pmt import burst_to_pmt  # noqa: E402

import eqnet as library  # noqa: E402
from eqnet.harq import HarqTransmitter  # noqa: E402
from eqnet.link import Link  # noqa: E402
from eqnet_cli.flowgraphs.runner import run  # noqa: E402

pytestmark = pytest.mark.timeout(200, method="thread")
LENGTHS_AND_CUTS = [(0, 10**7), (1, 10**7), (1009, 10**7), (53, 7)]
SUFFIXES = {"u1": "b", "f4": "f", "c8": "c"}


def source(data, tags=()):
    make = getattr(blocks, f"vector_source_{SUFFIXES[data.dtype.str[1:]]}")
    return make(data.ravel().tolist(), False, int(np.prod(data.shape[1:])), tags)


def through(block, inputs, outputs, largest_call=10**7):
    """Run one block. `outputs` has a (suffix, vector length) for each port."""
    graph = gr.top_block()
    sinks = [getattr(blocks, f"vector_sink_{suffix}")(size) for suffix, size in outputs]
    for port, data in enumerate(inputs):
        graph.connect(source(data), (block, port))
    for port, sink in enumerate(sinks):
        graph.connect((block, port), sink)
    graph.run(largest_call)
    block.raise_if_failed()
    return [np.array(sink.data()) for sink in sinks]


def random_bits(count):
    return np.random.default_rng(0).integers(0, 2, count, np.uint8)


def gaussian(*shape, seed=0):
    return np.random.default_rng(seed).normal(size=(*shape, 2)).astype("f4").view("c8")[..., 0]


def wait_for(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.01)


@pytest.mark.parametrize(("uses", "cut"), LENGTHS_AND_CUTS)
def test_the_mapper_gives_each_stream_its_symbol(uses, cut):
    bits = random_bits(uses * 6)
    (x,) = through(eqnet.mimo_mapper(3, "QPSK"), [bits], [("c", 3)], cut)
    np.testing.assert_allclose(x * 2**0.5, (1 - 2.0 * bits).view(complex), atol=1e-6)


def test_packed_bytes_fail_the_mapper_with_advice():
    with pytest.raises(eqnet.BlockError, match="unpack bytes first"):
        through(eqnet.mimo_mapper(), [np.full(120, 65, np.uint8)], [("c", 2)])


@pytest.mark.parametrize(("uses", "cut"), LENGTHS_AND_CUTS)
def test_the_channel_is_hx_plus_noise_however_it_is_cut(uses, cut):
    x, ports = gaussian(uses, 2), [("c", 3), ("c", 6), ("f", 1)]
    y, h, noise_var = through(eqnet.mimo_channel(2, 3, 10, seed=5), [x], ports, cut)
    (alone,) = through(eqnet.mimo_channel(2, 3, 10, seed=5), [x], ports[:1])
    np.testing.assert_array_equal(y, alone)
    np.testing.assert_allclose(noise_var, np.full(uses, 0.2), rtol=1e-6)
    noise = y - (h.reshape(uses, 3, 2) @ x[..., None]).ravel()
    assert uses < 1000 or np.var(noise) == pytest.approx(0.2, rel=0.1)


@pytest.mark.parametrize(("uses", "cut"), LENGTHS_AND_CUTS)
@pytest.mark.parametrize("method", ["exact", "eqnet"])
def test_the_detector_block_is_the_library_detector(method, uses, cut):
    y, h = gaussian(uses, 3), gaussian(uses, 3, 2, seed=1)
    noise_var = np.linspace(0.01, 1, uses, dtype=np.float32)
    detector = library.make_detector(method, 2, "64qam")
    for inputs, variance in (([y, h], 0.3), ([y, h, noise_var], noise_var)):
        block = eqnet.mimo_detector(2, 3, "64qam", method, 0.3, threads=2)
        (llr,) = through(block, inputs, [("f", 1)], cut)
        np.testing.assert_allclose(llr, detector(y, h, variance).ravel(), rtol=1e-4, atol=1e-4)


def test_a_nan_sample_is_a_counted_erasure_and_no_noise_is_no_trouble():
    bits = random_bits(36)
    y = library.make_constellation("64qam").map(bits).reshape(3, 2)
    y[1, 0] = np.nan
    block = eqnet.mimo_detector(method="exact", noise_var=0, clip=9)
    (llr,) = through(block, [y, np.tile(np.eye(2, dtype="c8"), (3, 1, 1))], [("f", 1)])
    assert llr.tolist() == ((18.0 * bits - 9) * np.repeat([1, 0, 1], 12)).tolist()
    assert block.erasures == 1


def test_the_snr_and_the_noise_variance_change_while_the_graph_runs():
    graph, probe = gr.top_block(), blocks.probe_signal_f()
    channel = eqnet.mimo_channel(snr_db=20, tuning="latency")
    detector = eqnet.mimo_detector(method="exact", tuning="latency")
    largest = blocks.probe_signal_vf(120)
    graph.connect(blocks.null_source(16), channel, detector)
    graph.connect(detector, blocks.stream_to_vector(4, 120), largest)
    graph.connect((channel, 1), (detector, 1))
    graph.connect((channel, 2), probe)
    graph.start()
    try:
        wait_for(lambda: probe.level() == pytest.approx(0.02) and max(largest.level()) > 1)
        channel.set_snr_db(10)
        wait_for(lambda: probe.level() == pytest.approx(0.2))
        channel._post(pmt.intern("snr_db"), pmt.from_long(0))
        wait_for(lambda: probe.level() == pytest.approx(2))
        detector._post(pmt.intern("noise_var"), pmt.cons(pmt.intern("n"), pmt.from_double(1e6)))
        wait_for(lambda: max(largest.level()) < 0.01)
        detector._post(pmt.intern("noise_var"), pmt.from_double(-1))
        graph.wait()
    finally:
        graph.stop()
    assert "noise_var must be 0 or more" in str(detector.error)


def test_the_detector_feeds_a_stock_convolutional_decoder():
    bits, frame, taps = random_bits(2400), 120, [79, 109]
    encoder = fec.cc_encoder_make(frame, 7, 2, taps, 0, fec.CC_TERMINATED, False)
    decoder = fec.cc_decoder.make(frame, 7, 2, taps, 0, -1, fec.CC_TERMINATED, False)
    channel = eqnet.mimo_channel(snr_db=21)
    detector = eqnet.mimo_detector(noise_var=channel.noise_var, clip=2.6)
    stock = (
        fec.extended_encoder(encoder, None, "11"),
        fec.extended_decoder(decoder, None, None, "11"),
    )
    graph, sink = gr.top_block(), blocks.vector_sink_b()
    graph.connect(source(bits), stock[0], eqnet.mimo_mapper(), channel, detector, stock[1], sink)
    graph.connect((channel, 1), (detector, 1))
    run(graph)
    decoded = np.array(sink.data())
    assert len(decoded) >= len(bits) - frame
    assert np.mean(decoded != bits[: len(decoded)]) < 0.01


@pytest.mark.parametrize(("uses", "cut"), [*LENGTHS_AND_CUTS, (10007, 10**7)])
def test_soft_bits_pass_through_a_quantizer_and_a_dequantizer(uses, cut):
    llr = 5 * gaussian(uses, 2, 6).real
    (packed,) = through(eqnet.llr_quantizer(threads=2), [llr.ravel()], [("b", 1)], cut)
    (restored,) = through(eqnet.llr_dequantizer(), [packed.astype(np.uint8)], [("f", 1)], cut)
    quantizer = library.make_quantizer("auto", 2, "64qam")
    expected = quantizer.decompress(quantizer.compress(llr), uses)
    np.testing.assert_allclose(restored, expected.ravel(), rtol=1e-4, atol=1e-4)
    assert len(packed) < uses * 4.5 + 120 * (uses // 4096 + 1)


def tag_at(offset, key, value):
    fields = {"key": pmt.intern(key), "value": pmt.from_long(value), "srcid": pmt.intern("me")}
    return gr.python_to_tag({"offset": offset, **fields})


@pytest.mark.parametrize("cut", [10**7, 1009])
@pytest.mark.parametrize("tuning", ["throughput", "latency"])
def test_tags_come_out_of_the_dequantizer_where_they_went_into_the_quantizer(tuning, cut):
    offsets = [0, 5, 5, 256 * 12 - 1, 256 * 12, 4096 * 12, 70001, 9000 * 12 - 1]
    tags = [tag_at(offset, "mark", number) for number, offset in enumerate(offsets)]
    graph, sink = gr.top_block(), blocks.vector_sink_f()
    packer = eqnet.llr_quantizer(method="uniform", bits_per_llr=2.5, tuning=tuning)
    graph.connect(source(np.ones(9000 * 12, "f4"), tags), packer, eqnet.llr_dequantizer(), sink)
    graph.run(cut)
    eqnet.raise_if_failed(graph)
    found = [(t.offset, str(t.key), pmt.to_long(t.value), str(t.srcid)) for t in sink.tags()]
    assert sorted(found) == [(offset, "mark", n, "me") for n, offset in enumerate(offsets)]


@pytest.mark.parametrize(
    ("method", "keep", "message"), [("uniform", -1, "is cut off"), ("max-mi", None, "written by")]
)
def test_the_dequantizer_fails_on_a_cut_or_foreign_stream(method, keep, message):
    block = eqnet.llr_quantizer(method="uniform")
    (packed,) = through(block, [np.ones(1200, np.float32)], [("b", 1)])
    with pytest.raises(eqnet.BlockError, match=message):
        through(eqnet.llr_dequantizer(method=method), [packed[:keep].astype("u1")], [("f", 1)])


@pytest.mark.parametrize(
    ("code", "options", "words", "cut"),
    [
        ("wifi-648-1/2", {}, 0, 10**7),
        ("wifi-648-1/2", {}, 3, 7),
        ("wifi-1944-5/6", {}, 101, 10**7),
        ("nr-1000-2400", {"bits_per_symbol": 4, "rv": 3}, 3, 10**7),
        ("polar", {"k": 21, "n": 64}, 7, 10**7),
        ("dvbs2-64800-3/5", {"bits_per_symbol": 3}, 2, 10**7),
    ],
)
def test_each_family_of_codes_works_in_the_blocks(code, options, words, cut):
    encoder = eqnet.channel_encoder(code, **options)
    decoder = eqnet.channel_decoder(code, threads=2, tuning="latency", **options)
    bits = random_bits(words * encoder.code.k + 1)
    (coded,) = through(encoder, [bits], [("b", 1)], cut)
    llr = (8.0 * coded - 4).astype(np.float32)
    llr[::50] *= -0.5
    silence = np.zeros(encoder.code.n, np.float32)
    decoded, ok = through(decoder, [np.append(llr, silence)], [("b", 1), ("b", 1)], cut)
    assert decoded[: len(bits) - 1].tolist() == bits[:-1].tolist()
    assert ok.tolist() == [1] * (len(bits) - 1) + [0] * encoder.code.k
    assert (encoder.leftover, decoder.words, decoder.failures) == (1, words + 1, 1)


def harq_graph(data, snr_db, answers=True, tuning="throughput", **options):
    graph, sink = gr.top_block(), blocks.vector_sink_b()
    graph.source = source(data)
    graph.sender = eqnet.harq_transmitter(processes=32, session=1, tuning=tuning, **options)
    graph.buffer = eqnet.harq_buffer(tuning=tuning)
    channel = eqnet.mimo_channel(snr_db=snr_db)
    detector = eqnet.mimo_detector(noise_var=channel.noise_var)
    graph.connect(graph.source, graph.sender, eqnet.mimo_mapper(), channel, detector)
    graph.connect(detector, graph.buffer, sink)
    graph.connect((channel, 1), (detector, 1))
    if answers:
        graph.msg_connect(graph.buffer, "feedback", graph.sender, "feedback")
    return graph, sink


def random_bytes(length):
    return np.random.default_rng(0).integers(0, 256, length, np.uint8)


@pytest.mark.parametrize("length", [0, 1, 36, 4001])
def test_harq_delivers_a_stream_of_any_length_the_same_however_it_is_cut(length):
    data, counts = random_bytes(length), set()
    for cut in (10**7, 1009):
        graph, sink = harq_graph(data, snr_db=13)
        graph.run(cut)
        assert sink.data() == data.tolist()
        counts.add(graph.sender.harq.retransmissions)
    assert len(counts) == 1 and counts.pop() >= length // 50


@pytest.mark.parametrize("options", [{"feedback": False}, {"timeout": 0.05}])
def test_harq_ends_by_itself_with_no_return_path(options):
    data = random_bytes(1009)
    graph, sink = harq_graph(data, 13, answers=False, tuning="latency", **options)
    run(graph)
    assert sink.data() == data.tolist()
    assert graph.sender.harq.retransmissions == 3 * 29


def test_a_finished_harq_graph_runs_again():
    data = random_bytes(101)
    graph, sink = harq_graph(data, snr_db=13)
    run(graph)
    graph.source.rewind()
    run(graph)
    assert sink.data() == 2 * data.tolist()


def test_the_buffer_drops_unnamed_and_cut_blocks_and_tags_the_gap():
    data, link = random_bytes(36 * 6), Link()
    sender = HarqTransmitter(link)
    sender.write(data)
    burst, bits = sender.next_burst()
    llr = (20.0 * bits - 10).astype(np.float32)
    pieces = [llr[0, :100], llr[:2].ravel()[:1000], llr[4:].ravel(), llr[0, :5]]
    tags = [
        gr.python_to_tag({"offset": offset, "key": pmt.intern("harq"), "value": burst_to_pmt(part)})
        for offset, part in ((100, burst[:4]), (1100, burst[4:]))
    ]
    graph, block, sink = gr.top_block(), eqnet.harq_buffer(quantizer="none"), blocks.vector_sink_b()
    graph.connect(source(np.concatenate(pieces), tags), block, sink)
    run(graph)
    assert sink.data() == [*data[:36], *data[4 * 36 :]]
    assert [(tag.offset, pmt.to_python(tag.value)) for tag in sink.tags()] == [(36, 3 * 36)]
    assert (block.unnamed, block.harq.lost) == (100 + 352 + 5, 3)


def test_a_mismatch_in_a_chain_is_named_once(caplog):
    graph = gr.top_block()
    sender = eqnet.harq_transmitter(feedback=False, max_attempts=1)
    channel, detector = eqnet.mimo_channel(), eqnet.mimo_detector(method="exact")
    graph.connect(source(random_bytes(360)), sender, eqnet.mimo_mapper(2, "16qam"), channel)
    graph.connect(channel, detector, eqnet.harq_buffer(quantizer="none"), blocks.null_sink(1))
    graph.connect((channel, 1), (detector, 1))
    graph.run()
    graph.run()
    (message,) = [record.message for record in caplog.records if record.levelname == "ERROR"]
    assert "16qam in mimo_mapper but 64qam in harq_transmitter, mimo_detector, harq_buf" in message


def test_links_side_by_side_and_the_two_sides_of_a_relay_may_differ(caplog):
    graph, bits, sink = gr.top_block(), source(random_bits(648)), blocks.null_sink(16)
    graph.connect(bits, eqnet.mimo_mapper(2, "qpsk"), (sink, 0))
    graph.connect(bits, eqnet.mimo_mapper(2, "64qam"), (sink, 1))
    relay = eqnet.channel_decoder("wifi-648-1/2"), eqnet.channel_encoder("wifi-648-2/3")
    graph.connect(bits, eqnet.channel_encoder(), blocks.char_to_float(), *relay)
    graph.connect(relay[1], blocks.null_sink(1))
    graph.run()
    assert "ERROR" not in caplog.text


def test_a_link_sets_every_block_of_a_chain():
    link, data = eqnet.make_link(3, "qpsk", "polar-64-128"), random_bytes(101)
    graph, sink = gr.top_block(), blocks.vector_sink_b()
    sender, buffer = eqnet.harq_transmitter(link=link), eqnet.harq_buffer(link=link)
    channel = eqnet.mimo_channel(receivers=4, link=link)
    detector = eqnet.mimo_detector(receivers=4, method="lmmse", link=link)
    graph.connect(source(data), sender, eqnet.mimo_mapper(link=link), channel, detector, buffer)
    graph.connect((channel, 1), (detector, 1))
    graph.connect(buffer, sink)
    graph.msg_connect(buffer, "feedback", sender, "feedback")
    run(graph)
    assert sink.data() == data.tolist() and buffer.harq.link is link


@pytest.mark.parametrize(
    ("name", "arguments", "message"),
    [
        ("mimo_mapper", {"link": "64qam"}, "link must come from eqnet.make_link"),
        ("mimo_mapper", {"modulation": "QPSK", "link": Link()}, "QPSK contradicts the link"),
        ("harq_transmitter", {"streams": 4, "link": Link()}, "4 contradicts the link"),
        ("channel_decoder", {"iterations": 4, "link": Link()}, "give it to eqnet.make_link"),
        ("mimo_mapper", {"modulation": "63qam"}, "unknown modulation"),
        ("mimo_mapper", {"tuning": "fast"}, "choose from throughput, latency"),
        ("mimo_channel", {"snr_db": float("nan")}, "SNR must be"),
        ("mimo_detector", {"method": "exact", "receivers": 1}, "receivers must be from 2"),
        ("mimo_detector", {"method": "exact", "noise_var": -1}, "noise_var must be 0 or more"),
        ("mimo_detector", {"method": "exact", "threads": 0}, "threads must be from 1"),
        ("mimo_detector", {"model": "absent"}, 'no model "absent"'),
        ("llr_quantizer", {"method": "maxmi2"}, 'did you mean "max-mi"'),
        ("channel_decoder", {"rv": 2}, "rv of wifi-648-1/2"),
        ("harq_transmitter", {"timeout": 0}, "timeout must be more than 0"),
        ("harq_buffer", {"quantizer": "none", "limit_bytes": -1}, "limit_bytes must be"),
    ],
)
def test_a_wrong_setting_is_refused_by_the_constructor(name, arguments, message):
    with pytest.raises(ValueError, match=message):
        getattr(eqnet, name)(**arguments)
