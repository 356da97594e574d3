import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st

from eqnet.harq import HarqReceiver, HarqTransmitter
from eqnet.link import Link
from eqnet.support.ranges import Ranges

LINK = Link()
DATA = np.random.default_rng(0).bytes(1000)


def bursts(link):
    sender = HarqTransmitter(link, processes=16, max_attempts=1, feedback=False, session=5)
    sender.write(DATA)
    sender.close()
    return [(burst, 8 * (2.0 * bits - 1)) for burst, bits in iter(sender.next_burst, None)]


def hear(receiver, heard):
    return [piece for burst, llr in heard for piece in receiver.receive(burst, llr)[1]]


def test_a_second_round_fills_the_gaps_of_the_first_and_repeats_nothing():
    sent, receiver = bursts(LINK), HarqReceiver(LINK, None, refill=True)
    pieces = hear(receiver, [sent[2], (sent[3][0], -sent[3][1]), sent[5], *sent])
    ordered = sorted(pieces, key=lambda piece: piece.position)
    assert b"".join(piece.data.tobytes() for piece in ordered) == DATA
    assert (receiver.delivered, receiver.lost) == (28, 0)
    assert [piece.gap for piece in pieces[:3]] == [8 * 36, 8 * 36, 0]


def test_without_refill_a_second_round_brings_nothing():
    sent, receiver = bursts(LINK), HarqReceiver(LINK, None)
    hear(receiver, sent[2:])
    assert hear(receiver, sent) == [] and receiver.lost == 8


def test_a_session_goes_on_in_order_on_another_link():
    other, receiver = Link(1, "qpsk"), HarqReceiver(LINK, None)
    pieces = hear(receiver, bursts(LINK)[:3])
    receiver.switch(other, None)
    pieces += hear(receiver, bursts(other)[3:])
    assert b"".join(piece.data.tobytes() for piece in pieces) == DATA


@settings(derandomize=True, max_examples=200, deadline=None)
@given(st.lists(st.tuples(st.booleans(), st.integers(0, 20), st.integers(0, 20))), st.data())
def test_ranges_agree_with_a_plain_set(changes, data):
    ranges, plain = Ranges(), set()
    for adding, start, stop in changes:
        (ranges.add if adding else ranges.remove)(start, stop)
        (plain.update if adding else plain.difference_update)(range(start, stop))
    asked = np.arange(data.draw(st.integers(0, 21)), data.draw(st.integers(0, 21)))
    assert ranges.holds(asked).tolist() == [number in plain for number in asked]
    gaps = list(ranges.gaps(*asked[[0, -1]])) if len(asked) else []
    assert [n for gap in gaps for n in range(*gap)] == [n for n in asked[:-1] if n not in plain]
    assert ranges.stop == max(plain, default=-1) + 1
