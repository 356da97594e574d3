import tracemalloc

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import eqnet
from eqnet.channels import Noise, make_channel, noise_variance
from eqnet.nos import bits_to_bytes, bytes_to_bits
from eqnet.nos.codebook import correlation


def send(nos, packets, snr_db, receivers=None):
    payload = np.random.default_rng(1).integers(0, 2, (packets, nos.payload_bits), np.uint8)
    h = make_channel("rayleigh", receivers or nos.streams, nos.streams, seed=1).draw(packets)
    noise_var = noise_variance(snr_db, nos.streams)
    return payload, Noise(1).add(h @ nos.encode(payload), noise_var), h, noise_var


def error_rate(nos, packets, snr_db, receivers=None):
    payload, *received = send(nos, packets, snr_db, receivers)
    decoded, ok = nos.decode(*received)
    return np.mean((decoded != payload).any(axis=1) | ~ok)


@pytest.fixture(scope="module")
def nos():
    return eqnet.make_nos(32, streams=4)


@pytest.mark.parametrize(("crc", "check_bits"), [("crc11", 11), ("CRC-6", 6), (None, 0)])
@pytest.mark.parametrize(
    ("bits", "streams"), [(32, 2), (32, 4), (48, 3), (48, 4), (64, 2), (64, 4)]
)
def test_packets_have_unit_power_and_arrive(bits, streams, crc, check_bits):
    nos = eqnet.make_nos(bits, streams=streams, crc=crc)
    sent = nos.encode(np.random.default_rng(0).integers(0, 2, (3000, bits - check_bits)))
    assert sent.shape == (3000, streams, bits // streams) and sent.dtype == np.complex64
    assert np.mean(abs(sent) ** 2) == pytest.approx(1, abs=0.01)
    assert error_rate(nos, 30, 20) == 0


@pytest.mark.parametrize(("bits", "target"), [(32, 0.015), (48, 0.025), (64, 0.03)])
def test_the_error_rate_at_4_db(bits, target):
    assert error_rate(eqnet.make_nos(bits), 6000 if bits == 32 else 1500, 4) <= target


@pytest.mark.parametrize(("receivers", "streams", "snr_db"), [(1, 2, 30), (2, 4, 18), (16, 4, 1)])
def test_any_number_of_receive_antennas(receivers, streams, snr_db):
    assert error_rate(eqnet.make_nos(32, streams), 100, snr_db, receivers) <= 0.02


def test_the_list_grows_only_for_packets_in_doubt(nos):
    _, *received = send(nos, 400, 3)
    short = eqnet.make_nos(32, list_size=2).decode_in_detail(*received)
    grown = nos.decode_in_detail(*received)
    assert ((grown.list_size == 2) == (short.ok & (short.confidence > 0.996))).all()
    assert grown.ok.sum() > short.ok.sum()


def test_few_wrong_packets_pass_where_most_fail():
    nos = eqnet.make_nos(32, list_size=16)
    payload, *received = send(nos, 4000, 0)
    decoded = nos.decode_in_detail(*received)
    right = (decoded.payload == payload).all(axis=1)
    assert right.mean() < 0.7 and np.sum(decoded.ok & ~right) <= 4
    assert decoded.confidence[right].mean() > 2 * decoded.confidence[~right].mean()


@pytest.mark.parametrize(("crc", "snr_db"), [("crc6", 2), (None, 4)])
def test_few_wrong_packets_pass_a_weak_crc_at_its_worst_snr(crc, snr_db):
    nos = eqnet.make_nos(32, crc=crc, list_size=32)
    payload, *received = send(nos, 5000, snr_db)
    decoded, ok = nos.decode(*received)
    wrong = (decoded != payload).any(axis=1)
    assert wrong.mean() > 0.05 and ok.mean() > 0.4 and np.sum(ok & wrong) <= 5


@pytest.mark.parametrize("crc", ["crc11", None])
@pytest.mark.parametrize(("power", "noise_var"), [(1.6, 1.6), (5.6, 1.6), (5, 0), (100, 100)])
def test_noise_is_not_a_packet(crc, power, noise_var):
    nos = eqnet.make_nos(32, crc=crc, list_size=4)
    h = make_channel("rayleigh", 4, 4).draw(2000)
    assert nos.decode(Noise(0).draw(2000, 4, 8) * power**0.5, h, noise_var)[1].sum() <= 1


def test_bad_samples_erase_only_their_packet(nos):
    payload, y, h, noise_var = send(nos, 9, 15)
    variances = np.full(9, noise_var)
    y[1, 0, 0], y[2, 1, 1], h[3, 0, 0], variances[4] = np.nan, np.inf, np.nan, np.nan
    y[5], h[6], y[7] = 0, 0, 1e37
    decoded = nos.decode_in_detail(y, h, variances)
    assert decoded.ok.tolist() == [True, *[False] * 7, True]
    assert (decoded.payload[::8] == payload[::8]).all()
    assert np.isfinite([decoded.confidence, decoded.residual]).all()


def test_no_noise_and_a_singular_channel(nos):
    payload, _, h, _ = send(nos, 20, 0)
    h[:, :, 3] = h[:, :, 2]
    decoded, ok = nos.decode(h @ nos.encode(payload), h, 0)
    assert ok.all() and (decoded == payload).all()


def test_a_noise_variance_that_is_too_low_still_decodes(nos):
    payload, y, h, _ = send(nos, 200, 12)
    decoded, ok = nos.decode(y, h, 0)
    assert ok.all() and (decoded == payload).all()


@pytest.mark.parametrize("gain", [1e-6, 1e6])
@pytest.mark.parametrize("options", [{}, {"model": "nos-32-paper", "decoder": "neural"}])
def test_a_common_gain_changes_nothing(gain, options):
    nos = eqnet.make_nos(32, **options)
    _, y, h, noise_var = send(nos, 100, 5)
    plain = nos.decode_in_detail(y, h, noise_var)
    scaled = nos.decode_in_detail(y * gain, h * gain, noise_var * gain**2)
    assert (plain.payload == scaled.payload).all() and (plain.ok == scaled.ok).all()
    np.testing.assert_allclose(plain.confidence, scaled.confidence, atol=1e-3)


def test_the_neural_decoder_works_and_the_search_beats_it():
    neural = eqnet.make_nos(32, model="nos-32-paper", decoder="neural")
    assert error_rate(eqnet.make_nos(32, model="nos-32-paper"), 500, 10) == 0
    assert 0 < error_rate(neural, 500, 10) < 0.2


def test_working_memory_does_not_grow_with_the_packets(nos):
    peaks = []
    for packets in (1100, 8800):
        _, *received = send(nos, packets, 15)
        tracemalloc.start()
        decoded = nos.decode_in_detail(*received)
        peaks.append(tracemalloc.get_traced_memory()[1] - sum(part.nbytes for part in decoded))
        tracemalloc.stop()
    assert peaks[1] < 1.3 * peaks[0]
    assert nos.decode(received[0][:0], received[1][:0], 1)[0].shape == (0, 21)


def test_correlation_of_a_known_codebook():
    codebook = np.array([[[1, 0], [0.5, 0.75**0.5 * 1j]], [[0.1, 0.99**0.5], [0, 1]]], np.complex64)
    figures = correlation(codebook, np.eye(1, dtype=np.complex64)[None])
    assert figures["between_peak"] == -10 and figures["within_peak"] == 0


@settings(deadline=None, derandomize=True, max_examples=30)
@given(st.integers(1, 64), st.data())
def test_bytes_are_the_payload_as_a_number(width, data):
    number = data.draw(st.integers(0, 2**width - 1))
    message = number.to_bytes(-(-width // 8), "big")
    bits = bytes_to_bits(message, width)
    assert "".join(map(str, bits)) == f"{number:0{width}b}" and bits_to_bytes(bits) == message


NEURAL = {"model": "nos-32-paper", "decoder": "neural"}


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda _: eqnet.make_nos(40), "32, 48 or 64"),
        (lambda _: eqnet.make_nos(32, streams=3), "use 1, 2, 4, 8"),
        (lambda _: eqnet.make_nos(48, model="nos-32"), "another link"),
        (lambda _: eqnet.make_nos(32, crc="crc8"), "crc11, crc6, none"),
        (lambda _: eqnet.make_nos(32, decoder="neural"), "no neural decoder"),
        (lambda _: eqnet.make_nos(32, streams=2, **NEURAL), "4 streams"),
        (lambda _: eqnet.make_nos(32, list_size=10**6), "from 1 to 4096"),
        (lambda nos: nos.encode(np.zeros((1, 32))), "21"),
        (lambda nos: nos.decode(np.ones((1, 4, 7)), np.ones((1, 4, 4)), 1), "receive, 8"),
        (lambda nos: nos.decode(np.ones((1, 4, 8)), np.ones((1, 2, 4)), 1), "1, 4, 4"),
        (lambda nos: nos.decode(np.ones((1, 4, 8)), np.ones((1, 4, 4)), -1), "0 or more"),
        (lambda _: bytes_to_bits(b"ab", 21), "3 bytes, the first at most 31, not 2 bytes"),
        (lambda _: bytes_to_bits(b"abc", 21), "first byte of 97"),
    ],
)
def test_a_mistake_is_named(nos, call, message):
    with pytest.raises(ValueError, match=message):
        call(nos)
