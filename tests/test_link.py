import hashlib

import numpy as np
import pytest

import eqnet
from eqnet.channels import Noise, noise_variance
from eqnet.link import Link

LINKS = [
    (2, "64qam", "wifi-648-1/2"),
    (1, "1024qam", "wifi-648-5/6"),
    (3, "16qam", "nr"),
    (1, "256qam", "polar"),
    (2, "256qam", "dvbs2-16200-3/5"),
]


def random_payload(link, blocks, seed=0):
    return np.random.default_rng(seed).integers(0, 2, (blocks, link.payload_bits), np.uint8)


@pytest.mark.parametrize("settings", LINKS)
def test_blocks_survive_on_every_attempt_and_only_under_their_own_id(settings):
    link = Link(*settings)
    payload, ids, attempts = random_payload(link, 4), np.arange(4) + 2**32 - 2, [0, 4, 8, 0]
    llr = 16.0 * link.encode(payload, ids, attempts) - 8
    decoded, ok = link.decode(llr, ids, attempts)
    assert ok.all() and (decoded == payload).all()
    assert not link.decode(llr, ids + 1, attempts)[1].any()
    assert link.transmit(payload).shape == (4 * link.uses, link.streams)


@pytest.mark.parametrize("settings", LINKS)
def test_silence_and_noise_are_never_good_blocks(settings):
    link = Link(*settings)
    noise = np.random.default_rng(1).normal(0, 5, (20_000 // link.bits + 1, link.bits))
    for llr in (noise, 0 * noise, -0.0 * abs(noise), noise * np.nan):
        assert not link.decode(llr, np.arange(len(llr)))[1].any()


def test_a_wrong_codeword_fails_the_crc():
    bare, link = Link(crc=False), Link()
    llr = 16.0 * bare.encode(np.vstack([random_payload(bare, 3000), np.zeros((1, 324))])) - 8
    assert bare.decode(llr)[1].all()
    assert not link.decode(llr)[1].any()
    assert 2.0 ** -(link.code.k - link.payload_bits - 4) < 1e-9


def test_a_file_of_zeros_uses_the_whole_constellation():
    link = Link()
    x = link.transmit(np.zeros((200, link.payload_bits)), np.arange(200))
    assert abs(np.mean(abs(x) ** 2) - 1) < 0.1 and len(np.unique(x)) == 64


def test_the_bits_on_the_air_are_the_same_in_every_release():
    link = Link()
    payload = np.unpackbits(np.arange(72, dtype=np.uint8)).reshape(2, -1)
    bits = link.encode(payload, [7, 8], [0, 1])
    assert hashlib.sha256(bits.tobytes()).hexdigest()[:16] == "e3bce70d877644a8"


@pytest.mark.parametrize(("receiver", "expected"), [("exact", 0.188), ("lmmse", 0.302)])
def test_the_link_matches_the_reference_curve(receiver, expected):
    """The figures are those of the scenario `baselines`, at 15.5 dB."""
    link, blocks = Link(crc=False, decoder="sum-product"), 1500
    payload = random_payload(link, blocks)
    h = eqnet.make_channel("rayleigh", 2, 2).draw(blocks * link.uses)
    noise_var = noise_variance(15.5, 2)
    y = Noise().add((h @ link.transmit(payload)[..., None])[..., 0], noise_var)
    decoded, _ = link.decode(eqnet.make_detector(receiver, 2, "64qam")(y, h, noise_var))
    assert (decoded != payload).any(axis=1).mean() == pytest.approx(expected, abs=0.035)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: Link(0), "streams must be from 1"),
        (lambda: Link(code="polar-21-64"), "k must be 40 or more"),
        (lambda: Link().encode(np.zeros((1, 5))), r"shape \(words, 288\)"),
        (lambda: Link().encode(np.zeros((1, 288)), attempts=16), "from 0 to 15"),
        (lambda: Link().encode(np.zeros((1, 288)), ids=[1, 2]), "ids must be"),
        (lambda: Link().decode(np.zeros((53, 2, 6))), r"shape \(blocks, 648\)"),
    ],
)
def test_mistakes_are_named(call, message):
    with pytest.raises(ValueError, match=message):
        call()
