from itertools import product

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from eqnet.coding import CODES, convolutional
from eqnet.harq import Burst
from eqnet.link import Link
from eqnet.ofdm import Blocks, Deframer, Framer, Mode, Packets
from eqnet.ofdm.frame import header_coding
from eqnet.ofdm.frame.harq_fields import MAX_BLOCKS
from eqnet.ofdm.frame.header import MAX_SYMBOLS, pack, payload_symbols, unpack

MODE = Mode(2, "64qam", "wifi-648-1/2")


def fields(burst):
    return {key: np.asarray(value).tolist() for key, value in vars(burst).items()}


@settings(derandomize=True, max_examples=100, deadline=None)
@given(
    st.lists(st.tuples(st.integers(0, 2**20), st.integers(0, 7)), min_size=1, max_size=60),
    st.booleans(),
    st.integers(0, 2**32 - 1),
    st.none() | st.integers(0, 2**40),
)
def test_any_burst_comes_back(blocks, in_order, number, length):
    ids, attempts = np.array(sorted(blocks) if in_order else blocks).T
    burst = Burst(ids + number, attempts, number, number, 8, length)
    assert fields(unpack(pack(Blocks(MODE, burst))).burst) == fields(burst)


def test_every_code_is_named_by_the_header():
    for code in [*CODES[:-2], "nr-3824-7680", "polar-128-256"]:
        mode = Mode(4, "256qam", code)
        assert unpack(pack(Blocks(mode, Burst([0], [0])))).mode == mode
    for code in ("wifi-1944-5/6", "dvbs2-16200-3/5", "nr", "polar"):
        link = Link(3, "16qam", code)
        assert Mode.of(link).uses == link.uses


def test_scattered_retransmissions_cost_few_bits_each():
    ids = np.sort(np.random.default_rng(0).choice(1000, 100, replace=False))
    assert len(pack(Blocks(MODE, Burst(ids, np.ones_like(ids))))) < 100 + 7 * len(ids)


def test_ids_that_overflow_a_header_go_into_more_frames():
    ids = np.random.default_rng(0).permutation(10**6)[:123]
    frames = Framer().blocks(MODE, Burst(ids, ids % 4), np.ones((123 * 54, 2)))
    heard = Deframer(2).push(np.concatenate(frames))
    assert len(frames) > 1
    assert np.concatenate([frame.header.burst.ids for frame in heard]).tolist() == ids.tolist()


def test_fuzzed_fields_are_refused_or_within_the_limits():
    rng = np.random.default_rng(0)
    ids = np.sort(rng.choice(400, 50, replace=False))
    seeds = [pack(Blocks(MODE, Burst(ids, ids // 200, 7, length=99))), pack(Packets(4, 16, 99))]
    accepted = 0
    for trial in range(6000):
        bits = np.concatenate([seeds[trial % 2], rng.random(200) < rng.choice([0.02, 0.5])])
        bits[rng.integers(0, 140, rng.integers(1, 12))] = rng.integers(0, 2)
        try:
            header = unpack(bits[: rng.integers(len(bits)) if trial % 5 == 0 else None])
        except ValueError:
            continue
        accepted += 1
        assert 1 <= payload_symbols(header) <= MAX_SYMBOLS
        assert not isinstance(header, Blocks) or len(header.burst) <= MAX_BLOCKS
    assert 500 < accepted < 5500


@pytest.mark.parametrize("header", [Packets(1, 2**50, 1), Packets(1, 1, 2**50), Packets(1, 0, 9)])
def test_a_header_that_claims_too_much_is_refused(header):
    with pytest.raises(ValueError, match="symbols"):
        unpack(pack(header))


def test_a_newer_format_is_counted_and_not_misread(monkeypatch):
    encode = header_coding.encode
    monkeypatch.setattr(header_coding, "encode", lambda bits, _: encode(bits, version=3))
    deframer = Deframer(1)
    assert deframer.push(Framer().packets(np.ones((1, 1, 1)))[0]) == []
    assert deframer.skipped == {"newer format": 1}


def test_viterbi_finds_the_most_likely_word():
    words = np.array(list(product((0, 1), repeat=8)), np.uint8)
    signs = 2.0 * np.array([convolutional.encode(word) for word in words]) - 1
    for llr in np.random.default_rng(0).normal(size=(50, signs.shape[1])):
        np.testing.assert_array_equal(convolutional.decode(llr), words[(signs @ llr).argmax()])
