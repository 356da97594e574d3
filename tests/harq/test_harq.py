from collections import deque
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import eqnet
from eqnet.harq import Burst, HarqReceiver, HarqTransmitter
from eqnet.link import Link

LINK = Link()
SIZE = LINK.payload_bytes


def quantizer(link=LINK, bits=3):
    return eqnet.make_quantizer("uniform", link.streams, link.constellation.name, bits)


def heard(bits, sigma, rng):
    """LLRs of BPSK in Gaussian noise. Rate 1/2 needs a sigma below about 0.85."""
    return (2 * (2.0 * bits - 1 + sigma * rng.standard_normal(bits.shape)) / sigma**2).astype("f4")


def loaded(data, link=LINK, **options):
    sender = HarqTransmitter(link, **options)
    sender.write(data)
    sender.close()
    return sender


def transfer(sender, receiver, sigma, lose_bursts=0.0, lose_answers=0.0, eager=True, seed=0):
    """Run to the end. Returns the stream, with -1 for each lost byte."""
    rng, answers, deliveries = np.random.default_rng(seed), deque(), []
    while not sender.idle:
        if due := sender.next_burst():
            if rng.random() >= lose_bursts:
                feedback, delivered = receiver.receive(due[0], heard(due[1], sigma, rng))
                deliveries += delivered
                answers += [feedback] * (rng.random() >= lose_answers)
            if not eager:
                continue
        if answers:
            sender.receive(answers.popleft())
        elif not due:
            sender.time_out()
    deliveries += receiver.finish()
    return [byte for each in deliveries for byte in [-1] * each.gap + each.data.tolist()]


def first_burst(blocks=4, seed=0, **options):
    data = np.random.default_rng(seed).bytes(blocks * SIZE)
    return data, *loaded(data, processes=4 * blocks, **options).next_burst()


def attempt(burst, data, number):
    """The bits of another attempt at the same blocks."""
    payload = np.unpackbits(np.frombuffer(data, np.uint8)).reshape(len(burst), -1)
    again = replace(burst, attempts=np.full(len(burst), number))
    return again, LINK.encode(payload, burst.ids ^ burst.session, number)


@pytest.mark.parametrize("length", [0, 1, SIZE, 10007])
def test_combining_delivers_what_no_single_attempt_could(length):
    data = np.random.default_rng(0).bytes(length)
    sender, receiver = loaded(data, processes=64), HarqReceiver(LINK, quantizer())
    assert transfer(sender, receiver, sigma=1.1) == list(data)
    assert receiver.failures >= sender.blocks == receiver.delivered == -(-length // SIZE)
    assert receiver.store.nbytes == sender.lost == receiver.lost == 0


def test_when_answers_come_changes_nothing():
    def outcome(eager):
        sender = loaded(bytes(9000), processes=32, session=1)
        receiver = HarqReceiver(LINK, quantizer())
        transfer(sender, receiver, sigma=0.88, eager=eager)
        return sender.retransmissions, receiver.store.peak_bytes

    assert outcome(True) == outcome(False) > (20, 0)


@settings(max_examples=40, deadline=None, derandomize=True)
@given(
    st.integers(0, 1500),
    st.integers(1, 20),
    st.integers(1, 5),
    st.booleans(),
    st.sampled_from([0.5, 0.9, 1.2]),
    st.sampled_from([0, 0.3]),
    st.sampled_from([0, 0.3, 1]),
)
def test_whatever_goes_missing_each_byte_is_right_or_marked_lost(
    length, processes, max_attempts, feedback, sigma, lose_bursts, lose_answers
):
    data = np.random.default_rng(length).bytes(length)
    sender = loaded(data, processes=processes, max_attempts=max_attempts, feedback=feedback)
    receiver = HarqReceiver(LINK, quantizer())
    stream = transfer(sender, receiver, sigma, lose_bursts, lose_answers, seed=length)
    assert all(byte in (-1, data[place]) for place, byte in enumerate(stream))
    assert sender.acknowledged <= receiver.delivered <= sender.blocks
    assert receiver.store.nbytes == 0
    if sigma == 0.5 and not lose_bursts:
        assert stream == list(data)


def test_blind_repeats_combine_even_within_one_call():
    data, *_ = first_burst()
    sender, rng = loaded(data, feedback=False, max_attempts=3), np.random.default_rng(0)
    bursts, bits = zip(*iter(sender.next_burst, None), strict=True)
    receiver = HarqReceiver(LINK, quantizer())
    _, (delivery,) = receiver.receive(Burst.join(bursts), heard(np.vstack(bits), 1.2, rng))
    assert len(bursts) == 3 and delivery.data.tobytes() == data and receiver.failures >= 4


def test_nr_sends_new_parity_which_beats_repeating():
    def attempts_a_block(link):
        sender = loaded(bytes(20 * link.payload_bytes), link, max_attempts=8)
        transfer(sender, HarqReceiver(link, quantizer(link, 4)), sigma=0.9)
        assert sender.lost == 0
        return 1 + sender.retransmissions / sender.blocks

    assert attempts_a_block(Link(2, "16qam", "nr-1620-1944")) < 2.3
    assert attempts_a_block(Link(2, "16qam", "wifi-1944-5/6")) > 2.7


@pytest.mark.parametrize(("link", "row"), [(LINK, 243), (Link(1, "1024qam"), 244)])
def test_failed_attempts_are_held_as_packed_bytes_and_nothing_else(link, row):
    rng = np.random.default_rng(0)
    data = rng.bytes(5 * SIZE)
    sender, receiver = loaded(data, link), HarqReceiver(link, quantizer(link))
    burst, bits = sender.next_burst()
    sender.receive(receiver.receive(burst, heard(bits, 1.1, rng))[0])
    arrays = [value for value in vars(receiver.store).values() if isinstance(value, np.ndarray)]
    assert sum(array.nbytes for array in arrays) == receiver.store.nbytes == 5 * (row + 8)
    assert all(array.base is None for array in arrays)
    assert transfer(sender, receiver, sigma=1.0) == list(data)


def test_a_full_buffer_evicts_the_newest_blocks():
    rng, (data, burst, bits) = np.random.default_rng(0), first_burst(10)
    receiver = HarqReceiver(LINK, quantizer(), limit_bytes=4 * 251 + 250)
    receiver.receive(burst, heard(bits, 1.1, rng))
    assert (receiver.store.peak_bytes, receiver.store.evictions) == (4 * 251, 6)
    again, bits = attempt(burst, data, 1)
    feedback, _ = receiver.receive(again, heard(bits, 1.1, rng))
    assert feedback.ok.tolist() == [True] * 4 + [False] * 6


def test_a_repeated_attempt_counts_once_and_a_stale_one_is_only_acknowledged():
    rng, (data, burst, bits) = np.random.default_rng(0), first_burst()
    receiver = HarqReceiver(LINK, quantizer())
    for _ in range(3):
        assert not receiver.receive(burst, heard(bits, 1.1, rng))[0].ok.any()
    assert (len(receiver.store), receiver.ignored) == (4, 8)
    again, bits = attempt(burst, data, 1)
    assert receiver.receive(again, heard(bits, 1.1, rng))[1][0].data.tobytes() == data
    feedback, deliveries = receiver.receive(burst, rng.normal(size=bits.shape))
    assert feedback.ok.all() and not deliveries and not len(receiver.store)


def test_a_new_session_is_not_combined_with_the_old_one_in_either_direction():
    rng = np.random.default_rng(0)
    _, old, old_bits = first_burst(seed=1, session=1)
    data, new, bits = first_burst(seed=2, session=2)
    receiver = HarqReceiver(LINK, quantizer())
    wrong = 100 * rng.normal(size=old_bits.shape)
    receiver.receive(old, wrong)
    receiver.receive(new, heard(bits, 1.1, rng))
    assert receiver.lost == 4
    assert not receiver.receive(replace(old, attempts=old.attempts + 2), wrong)[0].ok.any()
    again, bits = attempt(new, data, 1)
    assert receiver.receive(again, heard(bits, 1.1, rng))[1][0].data.tobytes() == data


def test_a_block_under_another_id_or_a_wild_id_is_never_delivered():
    data, burst, bits = first_burst()
    receiver, llr = HarqReceiver(LINK, quantizer()), 20.0 * bits - 10
    for wrong in (
        replace(burst, ids=burst.ids + 4),
        replace(burst, ids=burst.ids + 10**9),
        replace(burst, ids=burst.ids + 10**9, floor=10**9),
    ):
        feedback, deliveries = receiver.receive(wrong, llr)
        assert not feedback.ok.any() and not deliveries
    assert receiver.ignored == 8 and receiver.lost == 0
    assert receiver.receive(burst, llr)[1][0].data.tobytes() == data


def test_a_receiver_can_join_late_and_follow_ids_past_32_bits():
    receiver, payload = HarqReceiver(LINK, None), np.ones((1, LINK.payload_bits))
    gaps = []
    for block in [step * 2**30 + extra for step in range(3, 8) for extra in (0, 1)]:
        burst = Burst([block % 2**32], [0], floor=block % 2**32)
        _, deliveries = receiver.receive(burst, 20.0 * LINK.encode(payload, block) - 10)
        gaps += [delivery.gap // SIZE for delivery in deliveries]
    assert gaps == [3 * 2**30 + 1] + 4 * [2**30 - 1]


def test_answers_for_another_session_or_an_earlier_attempt_change_nothing():
    sender, receiver = loaded(bytes(SIZE), session=1), HarqReceiver(LINK, None)
    burst, bits = sender.next_burst()
    nack, _ = receiver.receive(burst, 0.0 * bits)
    sender.receive(replace(nack, ok=[True], session=2))
    assert sender.next_burst() is None and not sender.idle
    sender.receive(nack)
    assert sender.next_burst()[0].attempts.tolist() == [1]
    sender.receive(nack)
    assert sender.next_burst() is None


def test_a_nan_erases_its_use_alone_and_is_counted():
    data, burst, bits = first_burst()
    llr = 20.0 * bits - 10
    llr[0, 5], llr[0, 7], llr[2, 100] = np.nan, np.inf, -np.inf
    receiver = HarqReceiver(LINK, quantizer(), threads=2)
    assert receiver.receive(burst, llr)[1][0].data.tobytes() == data
    assert receiver.erasures == 2


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: HarqTransmitter(Link(crc=False)), "needs a link with a CRC"),
        (lambda: HarqTransmitter(LINK, max_attempts=17), "from 1 to 16"),
        (lambda: HarqReceiver(LINK, quantizer(Link(4))), "is for 4 streams"),
        (lambda: HarqReceiver(LINK, None).receive(Burst([0], [0]), np.zeros((2, 648))), "names 1"),
        (lambda: Burst([0, 1], [0]), "for each block"),
        (lambda: Burst([0], [4], max_attempts=4), "from 0 to 3"),
    ],
)
def test_mistakes_are_named(call, message):
    with pytest.raises(ValueError, match=message):
        call()
