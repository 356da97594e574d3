"""What the OFDM blocks carry beyond one stream of bytes: packets, loops, and answers by air."""

import time

import numpy as np
import pytest

pytest.importorskip("gnuradio.gr")

import pmt
from gnuradio import blocks, eqnet, gr
from gnuradio.eqnet.runtime.block import Block

from eqnet.modem import Transmitter
from eqnet_cli.flowgraphs.runner import run

pytestmark = pytest.mark.timeout(200, method="thread")
QUICK = {"detector": "lmmse", "quantizer": "none", "passes": 1}
RNG = np.random.default_rng(0)
PACKETS = [b"a", bytes(5), RNG.bytes(65_535), *map(RNG.bytes, range(1, 300, 13))]


class Inbox(Block):
    def __init__(self):
        super().__init__()
        self.packets = []
        self.listen("in", lambda pdu: self.packets.append(bytes(pmt.to_python(pmt.cdr(pdu)))))


def post(transmitter, message, port="pdus"):
    if isinstance(message, bytes):
        message = pmt.cons(pmt.PMT_NIL, pmt.init_u8vector(len(message), list(message)))
    transmitter._core._post(pmt.intern(port), message)


def join(graph, transmitter, receiver, snr_db=30, antennas=2):
    channel = eqnet.ofdm_channel(antennas, antennas, snr_db, "awgn", carrier_offset=0.3)
    for port in range(antennas):
        graph.connect((transmitter, port), (channel, port))
        graph.connect((channel, port), (receiver, port))
    inbox = Inbox()
    graph.msg_connect(receiver, "pdus", inbox, "in")
    return inbox.packets


def until(condition):
    deadline = time.monotonic() + 150
    return lambda: condition() or time.monotonic() > deadline


@pytest.mark.parametrize("tuning", ["throughput", "latency"])
def test_each_packet_arrives_before_the_next_is_sent(tuning):
    graph, transmitter = gr.top_block(), eqnet.ofdm_transmitter(payload="pdus", tuning=tuning)
    arrived = join(graph, transmitter, eqnet.ofdm_receiver(**QUICK, tuning=tuning))
    wanted, sent = [b"hello"] * 3, []

    def converse():
        if arrived == sent != wanted:
            sent.append(wanted[0])
            post(transmitter, wanted[0])
        return arrived == wanted

    run(graph, until(converse))
    assert arrived == wanted


def test_bad_and_surplus_packets_are_counted_and_the_rest_leave_before_the_end(caplog):
    transmitter = eqnet.ofdm_transmitter(payload="pdus", queue_bytes=100)
    graph, receiver = gr.top_block(), eqnet.ofdm_receiver(**QUICK)
    arrived = join(graph, transmitter, receiver)
    for message in [b"", bytes(65_536), pmt.from_long(7), bytes(60), bytes(61), bytes(62)]:
        post(transmitter, message)
    post(transmitter, pmt.cons(pmt.intern("done"), pmt.from_long(1)), "system")
    run(graph)
    assert arrived == [bytes(60), bytes(61)] and receiver.packets.delivered == 2
    assert transmitter.packets.dropped == 4 and "from 1 to 65" in caplog.text


def test_two_ends_repair_their_packets_with_no_path_but_the_air():
    graph, options = gr.top_block(), {"feedback": True, "max_attempts": 8, "timeout": 1000}
    senders = [eqnet.ofdm_transmitter(payload="pdus", **options) for _ in range(2)]
    receivers = [eqnet.ofdm_receiver(**QUICK) for _ in range(2)]
    arrived = [join(graph, senders[end], receivers[1 - end], 11) for end in range(2)]
    for sender, receiver in zip(senders, receivers, strict=True):
        graph.msg_connect(receiver, "feedback", sender, "answer")
        graph.msg_connect(receiver, "heard", sender, "feedback")
        for packet in PACKETS:
            post(sender, packet)
    run(graph, until(lambda: arrived == [PACKETS] * 2 and all(s.harq.idle for s in senders)))
    assert arrived == [PACKETS] * 2
    assert all(s.harq.retransmissions > 100 and s.harq.idle and not s.harq.lost for s in senders)


def test_the_block_adapts_its_rate_to_the_reports():
    transmitter = eqnet.ofdm_transmitter(1, "auto", feedback=True, max_attempts=8, timeout=1000)
    graph, receiver = gr.top_block(), eqnet.ofdm_receiver(None, 1, **QUICK)
    sink = blocks.vector_sink_b()
    join(graph, transmitter, receiver, 22, antennas=1)
    graph.connect(blocks.vector_source_b(list(PACKETS[2])), transmitter)
    graph.connect(receiver, sink)
    graph.msg_connect(receiver, "feedback", transmitter, "feedback")
    run(graph)
    assert bytes(sink.data()) == PACKETS[2]
    assert 4 < 8 * len(PACKETS[2]) / transmitter.uses < 7.3  # Shannon's limit at 22 dB


@pytest.mark.parametrize("redundancy", [0, 0.2])
def test_a_receiver_that_joins_a_loop_late_still_gets_the_file(tmp_path, redundancy):
    (tmp_path / "in").write_bytes(PACKETS[2])
    graph, writer = gr.top_block(), eqnet.file_receiver(tmp_path / "out", quiet=True)
    transmitter = eqnet.ofdm_transmitter(redundancy=redundancy)
    receiver = eqnet.ofdm_receiver(**QUICK, refill=True)
    graph.connect(eqnet.file_sender(tmp_path / "in", loop=True), transmitter)
    for port in range(2):
        late = blocks.skiphead(gr.sizeof_gr_complex, 100_000)
        graph.connect((transmitter, port), late, (receiver, port))
    graph.connect(receiver, writer)
    run(graph, until((tmp_path / "out").exists))
    assert (tmp_path / "out").read_bytes() == PACKETS[2] and transmitter.rounds >= 1


def test_only_a_radios_backlog_makes_the_receiver_hurry():
    transmitter = Transmitter(eqnet.make_link())
    transmitter.write(bytes(3600))
    (frame,) = transmitter.next_frames()
    for seconds, hurries in [(None, False), (0.01, False), (3.0, True)]:
        backlog = {"offset": 0, "key": pmt.intern("rx_backlog"), "srcid": pmt.PMT_F}
        tags = [gr.python_to_tag(backlog | {"value": pmt.from_double(seconds)})] if seconds else []
        graph, receiver = gr.top_block(), eqnet.ofdm_receiver(**QUICK)
        for port, samples in enumerate(frame.T):
            graph.connect(blocks.vector_source_c(samples, tags=tags), (receiver, port))
        run(graph)
        assert receiver.receiver.hurry == hurries and receiver.harq.delivered == 100
        assert "by antenna" in receiver.status()
