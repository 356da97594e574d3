"""Every block carries on after `lock` and `unlock`, and after `stop`, `wait` and `start`.

Both empty all buffers. The transmitters' timeouts are longer than a test, so a link that recovers
did not wait for one.
"""

import time
from collections import deque

import numpy as np
import pytest

gr = pytest.importorskip("gnuradio.gr")

import pmt  # noqa: E402
from gnuradio import blocks, eqnet  # noqa: E402
from gnuradio.eqnet.runtime.block import Block  # noqa: E402

import eqnet as library  # noqa: E402
from eqnet.recordings import Recording  # noqa: E402

pytestmark = pytest.mark.timeout(200, method="thread")
HARQ = {"processes": 32, "timeout": 1000.0, "max_attempts": 4}
DATA = np.random.default_rng(0).integers(0, 256, 10007, np.uint8)


class Counter(gr.sync_block):
    """GNU Radio's own counts start again at every restart."""

    def __init__(self, kind):
        super().__init__("counter", [kind], None)
        self.items = 0

    def work(self, inputs, outputs):
        self.items += len(inputs[0])
        return len(inputs[0])


class Valve(Block):
    """Holds messages back until the test lets them go."""

    def __init__(self):
        super().__init__()
        self.held = deque()
        self.listen("in", self.held.append)
        self.add_message_output("out")

    def let_one_go(self):
        if self.held:
            self.publish("out", self.held.popleft())


def relock(graph):
    graph.lock()
    graph.unlock()


def restart(graph):
    graph.stop()
    graph.wait()
    graph.start()


both_tunings = pytest.mark.parametrize("tuning", ["throughput", "latency"])


def wait_for(graph, condition):
    deadline = time.monotonic() + 60
    while not condition():
        eqnet.raise_if_failed(graph)
        assert time.monotonic() < deadline, "the link has stalled"
        time.sleep(0.005)


def disturb(graph, progress, step, then=None):
    """Break in after every `step` of progress, in both ways, and see it go on each time."""
    graph.start()
    try:
        for action in (relock, restart, relock, None):
            goal = progress() + step
            wait_for(graph, lambda goal=goal: progress() >= goal)
            if action:
                action(graph)
        if then:
            wait_for(graph, then)
    finally:
        graph.stop()
        graph.wait()
    eqnet.raise_if_failed(graph)


def endless(data):
    return blocks.vector_source_b(data.tolist(), True)


def through_channel(graph, before, after, link, tuning, snr_db):
    """From bits to the y and h of `after`."""
    channel = eqnet.mimo_channel(snr_db=snr_db, tuning=tuning, link=link)
    graph.connect(before, eqnet.mimo_mapper(tuning=tuning, link=link), channel, after)
    for port in range(1, after.input_signature().max_streams()):
        graph.connect((channel, port), (after, port))


def side_by_side(graph, *chain):
    for antenna in range(2):
        graph.connect(*((block, antenna) for block in chain))


@pytest.fixture(scope="module")
def link():
    return library.make_link(2, "16qam", "wifi-648-1/2")


@both_tunings
def test_harq_repairs_what_was_in_flight_even_across_a_fronthaul(link, tuning):
    graph, sink = gr.top_block(), blocks.null_sink(1)
    sender = eqnet.harq_transmitter(**HARQ, tuning=tuning, link=link)
    detector = eqnet.mimo_detector(method="maxlog", tuning=tuning, link=link)
    buffer = eqnet.harq_buffer(quantizer="none", tuning=tuning, link=link)
    graph.connect(endless(DATA), sender)
    through_channel(graph, sender, detector, link, tuning, 13)
    packer = eqnet.llr_quantizer(method="uniform", tuning=tuning, link=link)
    graph.connect(detector, packer, eqnet.llr_dequantizer(tuning=tuning, link=link), buffer, sink)
    graph.msg_connect(buffer, "feedback", sender, "feedback")
    disturb(graph, lambda: buffer.harq.delivered, 100)
    assert buffer.harq.lost == sender.harq.lost == 0


@both_tunings
def test_codewords_stay_aligned(link, tuning):
    graph = gr.top_block()
    encoder = eqnet.channel_encoder(tuning=tuning, link=link)
    detector = eqnet.mimo_detector(method="maxlog", tuning=tuning, link=link)
    decoder = eqnet.channel_decoder(tuning=tuning, link=link)
    graph.connect(endless(DATA & 1), encoder)
    through_channel(graph, encoder, detector, link, tuning, 25)
    packer = eqnet.llr_quantizer(method="uniform", tuning=tuning, link=link)
    unpacker = eqnet.llr_dequantizer(tuning=tuning, link=link)
    graph.connect(detector, packer, unpacker, decoder, blocks.null_sink(1))
    disturb(graph, lambda: decoder.words, 100)
    assert decoder.failures == 0


@both_tunings
def test_the_demapper_goes_on(tuning):
    graph, counter = gr.top_block(), Counter(np.float32)
    demapper = eqnet.soft_demapper("qpsk", "maxlog", estimate_noise=True, tuning=tuning)
    graph.connect(blocks.vector_source_c([1 + 1j], True), demapper, counter)
    disturb(graph, lambda: counter.items, 1000)


@both_tunings
def test_nos_packets_stay_aligned_over_the_air(tuning):
    graph = gr.top_block()
    encoder = eqnet.nos_encoder(32, 2, tuning=tuning)
    decoder = eqnet.nos_decoder(32, 2, 2, tuning=tuning)
    framer = eqnet.ofdm_framer(2, slots=encoder.nos.slots, tuning=tuning)
    deframer = eqnet.ofdm_deframer(2, 2, slots=encoder.nos.slots, tuning=tuning)
    strobe = blocks.message_strobe(pmt.cons(pmt.PMT_NIL, pmt.init_u8vector(3, [1, 2, 3])), 5)
    graph.msg_connect(strobe, "strobe", encoder, "pdus")
    graph.connect(encoder, framer)
    side_by_side(graph, framer, eqnet.ofdm_channel(channel="awgn", tuning=tuning), deframer)
    for port in range(3):
        graph.connect((deframer, port), (decoder, port))
    disturb(graph, lambda: decoder.packets, 10)
    assert decoder.failures <= decoder.packets // 10


@both_tunings
def test_the_ofdm_link_goes_on(link, tuning):
    graph = gr.top_block()
    sender = eqnet.ofdm_transmitter(2, "16qam", feedback=True, **HARQ, tuning=tuning)
    receiver = eqnet.ofdm_receiver(2, 2, "16qam", tuning=tuning)
    graph.connect(endless(DATA), sender)
    side_by_side(graph, sender, eqnet.ofdm_channel(snr_db=30, tuning=tuning), receiver)
    graph.connect(receiver, blocks.null_sink(1))
    graph.msg_connect(receiver, "feedback", sender, "feedback")
    disturb(graph, lambda: sender.harq.acknowledged, 64)
    assert receiver.harq.lost == sender.harq.lost == 0


@pytest.mark.parametrize("over_the_air", [False, True])
def test_a_file_arrives_whole(link, over_the_air, tmp_path):
    (tmp_path / "sent").write_bytes(DATA.tobytes())
    graph, writer = gr.top_block(), eqnet.file_receiver(tmp_path / "received", quiet=True)
    if over_the_air:
        sender = eqnet.ofdm_transmitter(2, "16qam", feedback=True, **HARQ)
        receiver = eqnet.ofdm_receiver(2, 2, "16qam")
        side_by_side(graph, sender, eqnet.ofdm_channel(snr_db=30), receiver)
    else:
        sender = eqnet.harq_transmitter(**HARQ, link=link)
        receiver = eqnet.mimo_receiver(link=link, noise_var=0.1)
        through_channel(graph, sender, receiver, link, "throughput", 13)
    graph.connect(eqnet.file_sender(tmp_path / "sent"), sender)
    graph.connect(receiver, writer)
    # Each answer lets one burst go, so the file cannot end before the last restart.
    valve = Valve()
    graph.msg_connect(receiver, "feedback", valve, "in")
    graph.msg_connect(valve, "out", sender, "feedback")
    graph.start()
    try:
        for action in (relock, restart, relock):
            goal = sender.harq.acknowledged + 1
            wait_for(graph, lambda goal=goal: valve.let_one_go() or sender.harq.acknowledged > goal)
            action(graph)
        wait_for(graph, lambda: valve.let_one_go() or (tmp_path / "received").exists())
    finally:
        graph.stop()
        graph.wait()
    assert (tmp_path / "received").read_bytes() == DATA.tobytes()


def test_a_recording_is_played_and_recorded_through_restarts(tmp_path):
    samples = np.arange(2_000_003, dtype=np.float32).view(np.uint32).astype(np.complex64)
    samples.tofile(tmp_path / "played.cf32")
    graph, counter = gr.top_block(), Counter(np.complex64)
    source = eqnet.recording_source(tmp_path / "played.cf32", 1, "cf32")
    graph.connect(source, counter)
    graph.start()
    graph.stop()
    graph.wait()
    relock(graph)
    graph.run()
    assert 0 < counter.items <= len(samples) and source.error is None

    graph, counter = gr.top_block(), Counter(np.complex64)
    ones = blocks.vector_source_c([1] * 100, True)
    paced = blocks.throttle(gr.sizeof_gr_complex, 1e6)
    sink = eqnet.recording_sink(tmp_path / "made.sigmf-meta", 1)
    graph.connect(ones, paced, sink)
    graph.connect(paced, counter)
    disturb(graph, lambda: counter.items, 400_000)
    recorded = sum(len(chunk) for chunk, _ in Recording(tmp_path / "made.sigmf-meta"))
    assert counter.items / 2 < recorded
