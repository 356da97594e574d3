"""The library's transmitter and receiver, joined by frames that a test may drop."""

import numpy as np
import pytest

from eqnet.channels import Impairments, SampleChannel
from eqnet.link import Link
from eqnet.modem import RateControl, Receiver, ReceiverOptions, Transmitter, TransmitterOptions
from eqnet.ofdm import Mode

RNG = np.random.default_rng(0)
DATA = RNG.bytes(60_000)


def make_receiver(antennas=2, **options):
    return Receiver(antennas, ReceiverOptions("lmmse", "none", passes=1, **options))


def frames_of(data, link=None, **options):
    transmitter, frames = Transmitter(link or Link(), TransmitterOptions(**options)), []
    for part in data if isinstance(data, list) else [data]:
        transmitter.write(part)
    transmitter.close()
    while not transmitter.idle:
        frames += transmitter.next_frames()
    return frames


def noisy(frames):
    samples = np.concatenate(frames)
    return samples + 1e-3 * np.random.default_rng(1).normal(size=samples.shape)


def hear(receiver, frames):
    return receiver.push(noisy(frames)) + receiver.finish()


def stream_of(arrivals):
    """The bytes at their places, with zeros in the gaps."""
    stream = bytearray()
    for piece in (piece for arrival in arrivals for piece in arrival.deliveries):
        stream += bytes(max(0, piece.position + len(piece.data) - len(stream)))
        stream[piece.position : piece.position + len(piece.data)] = piece.data.tobytes()
    return bytes(stream)


def test_one_receiver_follows_transmitters_on_different_links():
    receiver, links = make_receiver(), [Link(), Link(2, "qpsk", "wifi-1944-3/4"), Link()]
    for length, link in zip((1, 997, 5000), links, strict=True):
        assert stream_of(hear(receiver, frames_of(DATA[:length], link))) == DATA[:length]
        assert receiver.mode == Mode.of(link)


def test_frames_that_cannot_be_taken_are_counted_and_the_cause_is_named():
    frames = frames_of(DATA[:100])
    narrow, choosy = make_receiver(1), make_receiver(only=Link(2, "qpsk"))
    assert not hear(narrow, [frame[:, :1] for frame in frames]) and not hear(choosy, frames)
    assert narrow.skipped == {"more streams than antennas": 1}
    assert "2 × 64qam" in choosy.sessions.refusals["another link"]


@pytest.mark.parametrize("lost", [np.s_[:2], np.s_[-2:], np.s_[3::9]])
def test_repair_data_makes_up_for_lost_frames(lost):
    plain, frames = (frames_of(DATA, processes=8192, redundancy=share) for share in (0, 0.2))
    assert 1.19 < sum(map(len, frames)) / sum(map(len, plain)) < 1.24
    del frames[lost]
    receiver = make_receiver()
    # A live receiver has the stream without waiting for the samples to end.
    assert stream_of(receiver.push(noisy(frames))) == DATA


@pytest.mark.parametrize("redundancy", [0, 0.2])
def test_a_receiver_that_joins_a_loop_late_fills_its_gaps(redundancy):
    frames = frames_of(DATA, redundancy=redundancy)
    heard = frames[9:] + frames[:4] + frames[8:] + frames[:8]
    assert stream_of(make_receiver(refill=True).push(noisy(heard + frames[8:9]))) == DATA


PACKETS = [b"\xc0", b"\xdb\xdc", bytes(5), RNG.bytes(65_535), *map(RNG.bytes, range(1, 400, 7))]


def test_packets_arrive_whole_once_and_in_order():
    arrivals = hear(make_receiver(), frames_of(PACKETS, payload="pdus", max_attempts=2))
    assert [packet for arrival in arrivals for packet in arrival.pdus] == PACKETS
    assert stream_of(arrivals) == b""


def test_a_lone_packet_needs_nothing_after_it():
    transmitter = Transmitter(Link(), TransmitterOptions(payload="pdus"))
    receiver = make_receiver()
    for packet in (b"hello", b"again"):
        transmitter.write(packet)
        (arrival,) = receiver.push(noisy(transmitter.next_frames()))
        assert arrival.pdus == [packet] and transmitter.idle


def test_the_packets_of_a_lost_frame_are_counted():
    frames, receiver = frames_of(PACKETS, payload="pdus"), make_receiver()
    del frames[-2], frames[3]
    arrived = [packet for arrival in hear(receiver, frames) for packet in arrival.pdus]
    assert arrived == [packet for packet in PACKETS if packet in arrived]
    assert receiver.sessions.packets.lost == len(PACKETS) - len(arrived) > 2


def test_acks_travel_in_the_frames_that_go_back():
    options = TransmitterOptions(feedback=True, max_attempts=8, payload="pdus")
    ends = [(Transmitter(Link(), options), make_receiver(), []) for _ in range(2)]
    air = [SampleChannel("awgn", 2, 2, 10, seed=seed) for seed in range(2)]
    for transmitter, _, _ in ends:
        for packet in PACKETS[4:]:
            transmitter.write(packet)
    for turn in range(40):
        sender, (transmitter, receiver, packets) = ends[turn % 2][0], ends[1 - turn % 2]
        frames = sender.next_frames()
        for arrival in receiver.push(air[turn % 2](np.concatenate(frames))) if frames else ():
            packets += arrival.pdus
            if arrival.feedback:
                transmitter.answer(arrival.feedback)
            if arrival.heard:
                transmitter.hear(arrival.heard)
    for transmitter, _, packets in ends:
        assert packets == PACKETS[4:] and transmitter.idle
        assert transmitter.harq.retransmissions > 100


def test_the_rate_follows_a_fade_and_the_loss_of_an_antenna_and_no_byte_is_lost():
    transmitter = Transmitter(RateControl(2), TransmitterOptions(True, 8, processes=256, session=1))
    receiver, arrivals, chosen, data = make_receiver(), [], [], DATA * 6
    transmitter.write(data)
    transmitter.close()
    for snr_db, alive in [(30, [1, 1]), (8, [1, 1]), (30, [0, 1]), (30, [1, 1])]:
        air = SampleChannel("awgn", 2, 2, snr_db, Impairments(carrier_offset=0.3))
        for _ in range(12 if len(chosen) < 3 else 200):
            if frames := transmitter.next_frames():
                arrivals += (heard := receiver.push(air(np.concatenate(frames) * alive)))
                for arrival in heard:
                    transmitter.hear(arrival.feedback)
        link = transmitter.harq.link
        chosen.append((transmitter.rate.active, link.payload_bits / link.uses))
    assert stream_of(arrivals) == data and transmitter.idle
    assert [active for active, _ in chosen] == [[0, 1], [0, 1], [1], [0, 1]]
    # Shannon allows 20 bits a use on two streams at 30 dB, 5.7 at 8 dB, and 10 on one at 30 dB.
    assert all(
        0.5 < bits / most < 1 for (_, bits), most in zip(chosen, (20, 5.7, 10, 20), strict=True)
    )
